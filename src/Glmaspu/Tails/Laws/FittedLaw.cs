using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>The law that calibrated draws take from a plain fit.</summary>
internal static class FittedLaw
{
    /// <summary>With fewer subjects, or fewer for each covariate, fitting changes ‖r*‖ by too much for its mean to stand in.</summary>
    private const int FewestSubjects = 500;
    private const int FewestPerCovariate = 40;

    /// <summary>The law, and each subject's variance under it up to one factor.</summary>
    public static (MovableLaw Law, double[] Variances) Of(GlmFit fit, IEnumerable<DesignColumn> ofVariance)
    {
        if (fit.IsExchangeable)
            return (PermutationLaw.Of(fit.ScaledResiduals()), fit.Variance);
        if (fit.Family != Family.Gaussian)
            return (
                fit.Family == Family.Binomial ? new BernoulliLaw(fit.Mean) : new PoissonLaw(fit.Mean),
                fit.Variance
            );
        double[] sigma = ResidualSpread.RelativeToPooled(fit, ofVariance.Select(column => column.Values));
        return (PermutationLaw.Of(fit.ScaledResiduals(), sigma), Array.ConvertAll(sigma, s => s * s));
    }

    /// <summary>Null for a study that is always drawn whole.</summary>
    public static LawShape? ShapeOf(MovableLaw law, int covariates) =>
        law.Subjects / law.RowsPerSubject >= Math.Max(FewestSubjects, FewestPerCovariate * covariates)
            ? law.Shape()
            : null;
}
