using Glmaspu.Data;

namespace Glmaspu.Models;

/// <summary>What a user should hear about an outcome that does not suit its family.</summary>
internal static class OutcomeChecks
{
    /// <summary>The excess kurtosis of a Laplace law.</summary>
    private const double HeavyKurtosis = 3;

    /// <summary>With this share of zeros, counts are nothing like a measurement.</summary>
    private const double ManyZeros = 0.3;

    public static IEnumerable<string> Warnings(GlmFit fit, string outcome, Subjects subjects) =>
        OfTaming(fit.Tamed, fit.Y, outcome, subjects).Append(fit.Distribution.Misfit(fit, outcome)).OfType<string>();

    /// <summary>What calibrated p-values change of the outcome y.</summary>
    public static IEnumerable<string> OfTaming(TamedFit tamed, double[] y, string outcome, Subjects subjects)
    {
        if (tamed.Contradicted.Length > 0)
            yield return WildCovariates(outcome, subjects, tamed.Contradicted);
        if (tamed.Outliers.Length > 0)
            yield return WildValues(outcome, subjects, tamed.Outliers, y, tamed.Fit.Y);
    }

    public static string WildCovariates(string outcome, Subjects subjects, int[] contradicted) =>
        $"The covariates make the value of '{outcome}' all but impossible in {subjects.Describe(contradicted)}. Calibrated p-values set aside the covariates there, while effects and other methods use the data as they are. Check for an error.";

    public static string WildValues(string outcome, Subjects subjects, int[] outliers, double[] y, double[] tamed)
    {
        string Shown(double[] values) => string.Join(", ", outliers.Take(5).Select(i => Summary.Number(values[i])));
        return $"'{outcome}' is far beyond the other values in {subjects.Describe(outliers)}: {Shown(y)}. Calibrated p-values use {Shown(tamed)} instead, while effects and other methods use the data as they are. Check for an error.";
    }

    /// <summary>Null unless an outcome that was taken for a measurement is a count with many zeros.</summary>
    public static string? CountsAsGaussian(string outcome, double[] y)
    {
        double zeros = (double)y.AsSpan().Count(0) / y.Length;
        return zeros >= ManyZeros && y.All(value => value >= 0 && double.IsInteger(value))
            ? FormattableString.Invariant(
                $"'{outcome}' looks like a count, with {100 * zeros:0}% zeros, and was fitted as a measurement. Choose the family zip or zinb, or poisson, or else gaussian to confirm."
            )
            : null;
    }

    /// <summary>Null unless a measurement has tails heavy enough to cost power.</summary>
    public static string? HeavyTails(GlmFit fit, string outcome)
    {
        if (!fit.Distribution.IsLinear || CountsAsGaussian(outcome, fit.Y) is not null)
            return null;
        double second = fit.Residuals.Average(r => r * r / fit.Dispersion);
        double fourth = fit.Residuals.Average(r => Math.Pow(r * r / fit.Dispersion, 2));
        double kurtosis = (fourth / (second * second)) - 3;
        return kurtosis > HeavyKurtosis
            ? FormattableString.Invariant(
                $"'{outcome}' has heavy tails (excess kurtosis {kurtosis:0}), which costs power. Consider rank_normal({outcome}) in the formula."
            )
            : null;
    }
}
