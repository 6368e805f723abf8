using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.SetTests;

/// <summary>A fit at which the strata's residuals vary as their draws do, so that the covariates are taken out of the other subjects alone.</summary>
/// <remarks>
/// Taking them out of the strata too would blur every draw. A few cases have a steep tail, which that makes several times too heavy.
/// </remarks>
internal sealed class StratifiedFit
{
    /// <summary>With a smaller share of the information outside the strata, a slope stays as it was fitted, which is conservative.</summary>
    private const double LeastShareOutside = 0.01;

    /// <summary>The most that any slope may move a linear predictor. More would be far past what one Newton step can tell.</summary>
    private const double LongestStep = 2;

    /// <param name="fit">The logistic or Poisson fit to everyone.</param>
    /// <param name="strata">The strata, whose variants keep any effect that the fit gave them.</param>
    public StratifiedFit(GlmFit fit, CarrierStrata strata)
    {
        var variants = new CenteredColumns([.. strata.Carriers.Keys], [], []);
        DesignColumn[] covariates =
        [
            .. fit.Design.Where(column => variants.Find(new(column.Name, 0, 0, column.Values)) is null),
        ];
        Given = new(fit, MovedEta(new(fit, fit.Eta, strata.Strata), covariates), strata.Strata);
        Covariates = Given.BasisOf(covariates);

        // Counts that vary more than Poisson's are shrunk. None is stretched, which could put it beyond every draw.
        double dispersion = TensorPrimitives.SumOfSquares<double>(fit.Residuals) / fit.Variance.Sum();
        double spread = fit.Distribution.IsBinary ? 1 : Math.Sqrt(Math.Max(1, dispersion));
        var everyone = new DesignColumn(DesignColumn.Intercept, [.. Enumerable.Repeat(1.0, fit.N)]);
        Fit = GlmFit.Working(
            fit,
            new(Given.Eta, Given.Mean, Array.ConvertAll(Given.Residuals, r => r / spread), Given.Weights),
            [everyone, .. covariates.Select(Outside)]
        );
    }

    public GivenTotals Given { get; }

    /// <summary>Of all the subjects.</summary>
    public WeightedBasis Covariates { get; }

    /// <summary>For variables that are centred within the strata.</summary>
    public GlmFit Fit { get; }

    /// <summary>One Newton step, about halfway to the slopes of the subjects outside the strata.</summary>
    /// <remarks>
    /// Take a direction with unit information, a share h of it in the strata, and the scores a inside and b outside. The step is
    /// a / (1 + √(1 − h)) + b / √(1 − h). It undoes any error of the slope, and leaves the strata's score with the variance h.
    /// </remarks>
    private static double[] MovedEta(GivenTotals given, DesignColumn[] covariates)
    {
        WeightedBasis basis = given.BasisOf(covariates);
        double[] eta = [.. given.Eta];
        int count = basis.Columns.Count;
        if (count == 0)
            return eta;
        var inside = Matrix<double>
            .Build.Dense(count, count, (j, k) =>
                given.Members.Sum(i => given.Weights[i] * (basis.Columns[j][i] * basis.Columns[k][i]))
            )
            .Evd(Symmetricity.Symmetric);
        for (int k = 0; k < count; k++)
        {
            double outside = 1 - inside.EigenValues[k].Real;
            if (outside < LeastShareOutside)
                continue;
            double[] direction = ScaledDesign.Predictor(
                [.. basis.Columns],
                new double[eta.Length],
                inside.EigenVectors.Column(k).ToArray()
            );
            double a = given.Members.Sum(i => direction[i] * given.Residuals[i]);
            double b = TensorPrimitives.Dot<double>(direction, given.Residuals) - a;
            double step = (a / (1 + Math.Sqrt(outside))) + (b / Math.Sqrt(outside));
            double longest = LongestStep / Math.Abs(TensorPrimitives.MaxMagnitude<double>(direction));
            TensorPrimitives.MultiplyAdd<double>(direction, Math.Clamp(step, -longest, longest), eta, eta);
        }
        return eta;
    }

    private DesignColumn Outside(DesignColumn covariate)
    {
        double[] values = [.. covariate.Values];
        Array.ForEach(Given.Members, i => values[i] = 0);
        return covariate with { Values = values };
    }
}
