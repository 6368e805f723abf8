using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>What <see cref="TamedFit"/> is to a plain fit, for a zero-inflated one.</summary>
internal static class TamedMixture
{
    /// <summary>The fit that calibrated p-values use, and the subjects whose covariates it sets aside.</summary>
    /// <param name="mixture">The fit to the data as they are.</param>
    /// <param name="rate">A Poisson fit of the rate's covariates.</param>
    /// <param name="zeros">A logistic fit of the susceptible part's, to whether the count is above 0.</param>
    public static (ZeroInflatedFit Fit, int[] Contradicted) Of(ZeroInflatedFit mixture, GlmFit rate, GlmFit zeros)
    {
        int[] contradicted = [.. ContradictedCounts(rate).Union(WildCovariates.SetAside(zeros).Subjects)];
        ZeroInflatedFit? without = contradicted.Length > 0 ? Without(mixture, [rate, zeros], contradicted) : null;
        ZeroInflatedFit fit = without ?? mixture;
        ZeroInflatedFit? Refit(double[] y) => Converged(new(fit.Design with { Y = y }, fit.Point));
        return (WildCounts.PullIn(fit, rate.Y, (each, i) => each.Laws[i], Refit), without is null ? [] : contradicted);
    }

    /// <summary>A zero says little of the rate. The other counts are judged by their logarithms, which any dispersion suits.</summary>
    private static IEnumerable<int> ContradictedCounts(GlmFit rate)
    {
        int[] positive = [.. Enumerable.Range(0, rate.N).Where(i => rate.Y[i] > 0)];
        double[] logs = Array.ConvertAll(rate.Y, Math.Log);
        try
        {
            GlmFit ofLogs = rate.On(positive, "the outcome", Family.Gaussian, logs);
            return WildCovariates.SetAside(ofLogs).Subjects.Select(place => positive[place]);
        }
        catch (GlmaspuException)
        {
            // Too few of them, or all alike.
            return [];
        }
    }

    private static ZeroInflatedFit? Without(ZeroInflatedFit mixture, GlmFit[] parts, int[] subjects)
    {
        double[] ones = [.. mixture.Design.Y.Select(_ => 1.0)];
        WeightedBasis SpanOf(GlmFit part)
        {
            IReadOnlyList<DesignColumn> design = subjects.Aggregate(part.Design, (columns, subject) =>
                WildCovariates.AtMeans(columns, ones, subject)
            );
            return WeightedBasis.Of(design.Select(column => column.Values), ones);
        }
        ZeroInflatedDesign moved = mixture.Design with { Spans = Array.ConvertAll(parts, SpanOf) };
        return Converged(mixture.Refit(moved, mixture.Theta));
    }

    private static ZeroInflatedFit? Converged(ZeroInflatedFit fit) => fit.Status == FitStatus.Converged ? fit : null;
}
