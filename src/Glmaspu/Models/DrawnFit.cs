using System.Numerics.Tensors;
using Glmaspu.Data;

namespace Glmaspu.Models;

/// <summary>A <see cref="GlmFit.Working"/> fit to draw outcomes from, whose columns explain next to nothing of its slopes.</summary>
/// <remarks>
/// What they do explain is taken out of the residuals, which then lie beside the values that a draw can take. Where the model
/// fits imperfectly, that would put a rare variant's score beyond every draw.
/// </remarks>
internal static class DrawnFit
{
    private const int MostSteps = 12;

    /// <summary>The length of the explained part, in standard deviations.</summary>
    private const double Settled = 1;

    /// <summary>In the linear predictor.</summary>
    private const double LongestStep = 1;

    /// <summary>Moves the linear predictor along the columns by Fisher's scoring, if it must.</summary>
    public static GlmFit Of(
        Response response,
        double[] eta,
        IReadOnlyList<DesignColumn> design,
        double[][] further,
        RowMap? map = null
    )
    {
        for (int steps = 0; ; steps++)
        {
            var at = Linearization.Of(response.Distribution, response.Y, eta);
            GlmFit fit = GlmFit.Working(response, at, design, further, map);
            double[] explained =
            [
                .. fit.Basis.Columns.Select(column => TensorPrimitives.Dot<double>(column, at.Slopes)),
            ];
            if (steps == MostSteps || TensorPrimitives.Norm<double>(explained) <= Settled)
                return fit;
            double[] step = ScaledDesign.Predictor([.. fit.Basis.Columns], new double[eta.Length], explained);
            eta = [.. eta.Zip(step, (own, change) => own + Math.Clamp(change, -LongestStep, LongestStep))];
        }
    }
}
