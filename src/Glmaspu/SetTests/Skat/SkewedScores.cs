using Glmaspu.Models;

namespace Glmaspu.SetTests;

/// <summary>Notices when a small p-value rests on a normal law that does not hold, as with a rare variant and few cases.</summary>
internal static class SkewedScores
{
    /// <summary>
    /// Warns if skewness at least doubles the tail of the strongest score. By Cramér's series the factor is about exp(skewness × z³ / 6),
    /// less what the light tails of a balanced binary outcome take back.
    /// </summary>
    public static Finding Warn(Finding finding, string remedy)
    {
        if (finding.Tails.Overall.LogP >= Math.Log(0.05))
            return finding;
        PreparedSet set = finding.Set;
        GlmFit fit = set.Fit;
        (int j, PreparedSet.Variable top) = set
            .Variables.Index()
            .MaxBy(variable => Math.Abs(variable.Item.Score) / Math.Sqrt(variable.Item.ModelVariance));
        var x = new double[fit.N];
        set.Read(j, x, adjusted: true);
        Func<int, (double Third, double Fourth)> cumulants = fit.Distribution.Cumulants(fit);
        double deviation = Math.Sqrt(top.ModelVariance);
        double skewness = x.Select((value, i) => Math.Pow(value / deviation, 3) * cumulants(i).Third).Sum();
        double kurtosis = x.Select((value, i) => Math.Pow(value / deviation, 4) * cumulants(i).Fourth).Sum();
        double z = fit.N * top.Score / Math.Sqrt(fit.Dispersion) / deviation;
        return (skewness * Math.Pow(z, 3) / 6) + (Math.Min(0, kurtosis) * Math.Pow(z, 4) / 24) < Math.Log(2)
            ? finding
            : finding with
            {
                Tails = finding.Tails with
                {
                    Warnings =
                    [
                        .. finding.Tails.Warnings,
                        $"The score of '{top.Name}' is skewed, as with a rare variant or few cases, so the asymptotic p-value may be much too small. {remedy}",
                    ],
                },
            };
    }
}
