using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>Each subject's residual standard deviation in a Gaussian fit, which may depend on the covariates.</summary>
internal static class ResidualSpread
{
    private const double WidestFactor = 10;

    /// <summary>σ over its pooled value, within a factor of 10, from a gamma regression (log link) of r² / (1 − leverage) on the covariates.</summary>
    /// <param name="fit">A Gaussian fit.</param>
    /// <param name="covariates">The columns that the variance may depend on.</param>
    public static double[] RelativeToPooled(GlmFit fit, IEnumerable<double[]> covariates)
    {
        double[] leverage = fit.Basis.Leverage();
        int[] rows = [.. Enumerable.Range(0, fit.N).Where(i => leverage[i] < 1 - 1e-8)];
        // The floor keeps the fit finite for a group whose residuals are all 0; the clamp below would override such a group anyway.
        double[] squares =
        [
            .. rows.Select(i =>
                Math.Max(1e-8, fit.Residuals[i] * fit.Residuals[i] / (1 - leverage[i]) / fit.Dispersion)
            ),
        ];
        double[] ones = [.. Enumerable.Repeat(1.0, rows.Length)];
        WeightedBasis span = WeightedBasis.Of(
            covariates.Select(column => rows.Select(i => column[i]).ToArray()).Prepend(ones),
            ones
        );
        var solver = new GlmSolver(Distribution.Gamma, span, rows.Length);
        solver.Fit(squares, new double[rows.Length]);

        double[] sigma = [.. Enumerable.Repeat(1.0, fit.N)];
        for (int k = 0; k < rows.Length; k++)
            sigma[rows[k]] = double.IsNaN(solver.Mean[k])
                ? 1
                : Math.Clamp(Math.Sqrt(solver.Mean[k]), 1 / WidestFactor, WidestFactor);
        return sigma;
    }
}
