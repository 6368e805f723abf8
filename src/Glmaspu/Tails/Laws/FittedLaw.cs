using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>The law that calibrated draws take from a fit.</summary>
internal static class FittedLaw
{
    /// <summary>With fewer subjects, or fewer for each covariate, fitting changes ‖r*‖ by too much for its mean to stand in.</summary>
    private const int FewestSubjects = 500;
    private const int FewestPerCovariate = 40;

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
            return (
                PermutationLaw.Of(robust.Residuals, relative, fit.ScaledResiduals()),
                Array.ConvertAll(relative, sigma => sigma * sigma)
            );
        }
        if (fit.Distribution is ProportionalHazards cox)
            return OfEvents(cox.DrawnMeans(fit.Mean, fit.Y), fit);
        MovableLaw law = fit.Distribution switch
        {
            BinomialLogit => new BernoulliLaw(fit.Mean),
            PoissonLog => new PoissonLaw(fit.Mean),
            NegativeBinomialLog => new DiscreteLaw([
                .. fit.Mean.Zip(fit.Variance, (mean, variance) => new NegativeBinomialSubject(mean, variance)),
            ]),
            ProportionalOdds odds => new DiscreteLaw([.. fit.Eta.Select(eta => TabledSubject.OfGrade(odds, eta))]),
            _ => throw new InvalidOperationException($"The family {fit.Family} has no law of draws."),
        };
        return (law, fit.Variance);
    }

    /// <summary>Null for a study that is always drawn whole.</summary>
    public static LawShape? ShapeOf(MovableLaw law, int covariates) =>
        law.Subjects / law.RowsPerSubject >= Math.Max(FewestSubjects, FewestPerCovariate * covariates)
            ? law.Shape()
            : null;

    /// <summary>A Poisson count would allow a subject several events, which makes a rare variant's tail far too heavy.</summary>
    private static (MovableLaw Law, double[] Variances) OfEvents(double[] means, GlmFit fit)
    {
        // Were the draws' norm larger than the data's, as with many ties, rescaling would leave the data beyond every draw.
        double share = Math.Min(1, TensorPrimitives.SumOfSquares<double>(fit.Residuals) / means.Sum());
        double[] variances = Array.ConvertAll(means, mean => share * mean);
        // So would an end that fell short of a survivor's own Λ̂.
        IEnumerable<double> hazards = means.Zip(fit.Mean, Math.Max);
        return (new DiscreteLaw([.. hazards.Zip(variances, TabledSubject.OfEvent)]), variances);
    }
}
