using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>The fit that calibrated p-values use. No one subject's outcome is stranger under it than about one in n.</summary>
/// <remarks>Otherwise a variant that only such a subject carries would be significant, and the subject's weight would hide true signals.</remarks>
/// <param name="Fit">The fit with any wild outcome pulled in.</param>
/// <param name="Outliers">The subjects whose outcome was pulled in.</param>
internal sealed record TamedFit(GlmFit Fit, int[] Outliers)
{
    /// <summary>More values than this far out are a feature of the outcome.</summary>
    public const int MostOutliers = 3;

    /// <summary>An outcome is wild if the fit gives one as unlikely in this share of studies.</summary>
    public const double Surprise = 0.01;

    /// <summary>A measurement has no law to judge it by. It is wild if it is this many times as far out as any other, and this many standard deviations.</summary>
    private const double Gap = 2;
    private const double LeastDeviations = 5;

    /// <summary>The subjects whose covariates were set aside.</summary>
    public int[] Contradicted { get; private init; } = [];

    /// <summary>Null unless the outcome is Gaussian.</summary>
    public RobustResiduals? Robust { get; private init; }

    /// <param name="plain">The plain fit.</param>
    /// <param name="ofVariance">How many of its first columns a Gaussian outcome's variance may depend on.</param>
    public static TamedFit Of(GlmFit plain, int ofVariance)
    {
        (GlmFit fit, int[] contradicted) = WildCovariates.SetAside(plain);
        TamedFit tamed = fit.Family switch
        {
            Family.Gaussian => OfMeasurements(fit, VarianceBasis(fit, ofVariance)),
            Family.Poisson => OfCounts(fit),
            _ => new(fit, []),
        };
        return tamed with { Contradicted = contradicted };
    }

    private static WeightedBasis VarianceBasis(GlmFit fit, int columns)
    {
        if (columns == fit.Design.Count && fit.Design is [{ Name: DesignColumn.Intercept }, ..])
            return fit.Span;
        double[] ones = [.. Enumerable.Repeat(1.0, fit.N)];
        return WeightedBasis.Of(fit.Design.Take(columns).Select(column => column.Values).Prepend(ones), ones);
    }

    private static TamedFit OfMeasurements(GlmFit fit, WeightedBasis ofVariance)
    {
        var robust = new RobustResiduals(fit, ofVariance);
        double[] distances = [.. robust.Residuals.Zip(robust.Deviations, (r, sigma) => Math.Abs(r) / sigma)];
        double limit = LimitOf(distances, LeastDeviations * robust.Reach);
        int[] outliers = [.. Enumerable.Range(0, fit.N).Where(i => distances[i] > limit)];

        double[] y = [.. fit.Y];
        foreach (int i in outliers)
            y[i] -= Math.Sqrt(fit.Dispersion) * robust.Residuals[i] * (1 - (limit / distances[i]));
        return outliers.Length > 0 && fit.Refit(y) is { } tamed
            ? new(tamed, outliers) { Robust = new(tamed, ofVariance) }
            : new(fit, []) { Robust = robust };
    }

    private static double LimitOf(double[] distances, double least)
    {
        double[] largest = [.. distances.OrderDescending().Take(MostOutliers + 1)];
        for (int wild = largest.Length - 1; wild > 0; wild--)
        {
            double limit = Math.Max(least, Gap * largest[wild]);
            if (largest[wild - 1] > limit)
                return limit;
        }
        return double.PositiveInfinity;
    }

    private static TamedFit OfCounts(GlmFit fit)
    {
        GlmFit tamed = WildCounts.PullIn(
            fit,
            fit.Y,
            (current, i) => new(current.Eta[i], zeta: double.PositiveInfinity, theta: double.PositiveInfinity),
            y => fit.Refit(y)
        );
        return new(tamed, [.. Enumerable.Range(0, fit.N).Where(i => tamed.Y[i] != fit.Y[i])]);
    }
}
