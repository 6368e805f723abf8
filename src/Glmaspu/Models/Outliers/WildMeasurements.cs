using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>Pulls in the few values of a continuous outcome that stand far apart from all the others.</summary>
internal static class WildMeasurements
{
    /// <summary>A measurement has no law to judge it by. It is wild if it is this many times as far out as any other, and this many standard deviations.</summary>
    private const double Gap = 2;
    private const double LeastDeviations = 5;

    public static TamedFit PullIn(GlmFit fit, int varianceColumns)
    {
        WeightedBasis ofVariance = VarianceBasis(fit, varianceColumns);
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
        double[] largest = [.. distances.OrderDescending().Take(TamedFit.MostOutliers + 1)];
        for (int wild = largest.Length - 1; wild > 0; wild--)
        {
            double limit = Math.Max(least, Gap * largest[wild]);
            if (largest[wild - 1] > limit)
                return limit;
        }
        return double.PositiveInfinity;
    }

    private static WeightedBasis VarianceBasis(GlmFit fit, int columns)
    {
        if (columns == fit.Design.Count && fit.Design is [{ Name: DesignColumn.Intercept }, ..])
            return fit.Span;
        double[] ones = [.. Enumerable.Repeat(1.0, fit.N)];
        return WeightedBasis.Of(fit.Design.Take(columns).Select(column => column.Values).Prepend(ones), ones);
    }
}
