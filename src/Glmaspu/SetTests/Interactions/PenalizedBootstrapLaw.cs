using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The parametric bootstrap with a penalised refit: e is the residuals of a fit, at the chosen tuning, to a drawn outcome.</summary>
/// <param name="truth">The fit that outcomes are drawn from.</param>
/// <param name="model">The fit that is repeated. Draws are in units of its √φ̂.</param>
internal sealed class PenalizedBootstrapLaw(GlmFit truth, PenalizedModel model) : NullLaw(truth.N, null)
{
    public static NullDraws Draws(PenalizedModel truth, PenalizedModel model, long seed, long keptBytes = 0)
    {
        GlmFit fit = model.AtEstimates.Glm;
        return new(new PenalizedBootstrapLaw(truth.AtEstimates.Glm, model), fit.ScaledResiduals(), seed, keptBytes);
    }

    public override void Fill(DrawBlock block, long seed, long firstDraw)
    {
        Func<double[], double[]> refit = model.Regression.Refitter();
        (double[] y, float[] e) = (new double[Subjects], new float[Subjects]);
        double unit = Math.Sqrt(model.AtEstimates.Glm.Dispersion);
        for (int draw = 0; draw < DrawBlock.Width; draw++)
        {
            var random = new RandomStream(seed, Purpose.Bootstrap, firstDraw + draw);
            truth.Distribution.DrawOutcome(truth.Mean, truth.Residuals, ref random, y);
            TensorPrimitives.Divide(refit(y), unit, y);
            TensorPrimitives.ConvertTruncating<double, float>(y, e);
            block.SetDraws(draw, e);
        }
    }
}
