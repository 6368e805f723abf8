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

    /// <summary>The subjects whose covariates were set aside.</summary>
    public int[] Contradicted { get; private init; } = [];

    /// <summary>Null unless the outcome is Gaussian.</summary>
    public RobustResiduals? Robust { get; init; }

    /// <param name="plain">The plain fit.</param>
    /// <param name="ofVariance">How many of its first columns a Gaussian outcome's variance may depend on.</param>
    public static TamedFit Of(GlmFit plain, int ofVariance)
    {
        (GlmFit fit, int[] contradicted) = WildCovariates.SetAside(plain);
        return fit.Distribution.Tame(fit, ofVariance) with { Contradicted = contradicted };
    }
}
