using Glmaspu.Models;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>The law that calibrated draws take from a fit.</summary>
internal static class FittedLaw
{
    /// <summary>With fewer subjects, or fewer for each covariate, fitting changes ‖r*‖ by too much for its mean to stand in.</summary>
    private const int FewestSubjects = 500;
    private const int FewestPerCovariate = 40;

    /// <summary>Events are rare if the cumulative hazard, averaged over the expected events, is no more.</summary>
    private const double RareHazard = 0.1;

    /// <summary>The law, and each subject's variance under it up to one factor.</summary>
    public static (MovableLaw Law, double[] Variances) Of(TamedFit tamed)
    {
        GlmFit fit = tamed.Fit;
        if (fit.IsExchangeable)
            return (PermutationLaw.Of(fit.ScaledResiduals()), fit.Variance);
        if (tamed.Robust is { } robust)
        {
            double pooled = Math.Sqrt(robust.Deviations.Average(sigma => sigma * sigma));
            double[] relative = Array.ConvertAll(robust.Deviations, sigma => sigma / pooled);
            return (PermutationLaw.Of(robust.Residuals, relative), Array.ConvertAll(relative, sigma => sigma * sigma));
        }
        if (fit.Distribution is ProportionalHazards cox)
            return OfEvents(cox.DrawnMeans(fit));
        MovableLaw law = fit.Distribution switch
        {
            BinomialLogit => new BernoulliLaw(fit.Mean),
            PoissonLog => new PoissonLaw(fit.Mean),
            NegativeBinomialLog => new DiscreteLaw([
                .. fit.Mean.Zip(fit.Variance, (mean, variance) => new NegativeBinomialSubject(mean, variance)),
            ]),
            ProportionalOdds odds => new DiscreteLaw([.. fit.Eta.Select(eta => new GradedSubject(odds, eta))]),
            _ => throw new InvalidOperationException($"The family {fit.Family} has no law of draws."),
        };
        return (law, fit.Variance);
    }

    /// <summary>Null for a study that is always drawn whole.</summary>
    public static LawShape? ShapeOf(MovableLaw law, int covariates) =>
        law.Subjects / law.RowsPerSubject >= Math.Max(FewestSubjects, FewestPerCovariate * covariates)
            ? law.Shape()
            : null;

    /// <summary>
    /// A Poisson count lets one subject have two events, which makes a rare variant's tail far too heavy. So where events are
    /// rare each has at most one, at the chance that keeps its variance. Where they are not, a long survival needs the count's range.
    /// </summary>
    private static (MovableLaw Law, double[] Variances) OfEvents(double[] hazards)
    {
        const double LargestBinaryVariance = 0.25;
        double atEvents = hazards.Sum(hazard => hazard * hazard) / hazards.Sum();
        if (atEvents > RareHazard || hazards.Max() > 1)
            return (new PoissonLaw(hazards), hazards);
        double[] variances = Array.ConvertAll(hazards, hazard => Math.Min(hazard, LargestBinaryVariance));
        double[] chances = Array.ConvertAll(variances, variance => 2 * variance / (1 + Math.Sqrt(1 - (4 * variance))));
        return (new BernoulliLaw(chances), variances);
    }
}
