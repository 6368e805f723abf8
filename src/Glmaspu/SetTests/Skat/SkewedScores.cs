using Glmaspu.Models;
using Glmaspu.Scores;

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

        (int j, PreparedSet.Variable top) = set
            .Variables.Index()
            .MaxBy(variable => Math.Abs(variable.Item.Score) / Math.Sqrt(variable.Item.ModelVariance));
        double deviation = Math.Sqrt(top.ModelVariance);
        (double third, double fourth) = CumulantsOf(set, j);
        double skewness = third / Math.Pow(deviation, 3);
        double kurtosis = fourth / Math.Pow(deviation, 4);
        double z = set.N * top.Score / Math.Sqrt(set.Dispersion) / deviation;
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

    private static (double Third, double Fourth) CumulantsOf(PreparedSet set, int j)
    {
        if (!set.HasSubjects)
        {
            PreparedSet.Variable variable = set.Variables[j];
            PowerSums powers = set.Summary[variable.Column].Powers;
            return (Math.Pow(variable.Factor, 3) * powers.Third, Math.Pow(variable.Factor, 4) * powers.Fourth);
        }
        GlmFit fit = set.Fit;
        var x = new double[fit.N];
        set.Read(j, x, adjusted: true);
        Func<int, (double Third, double Fourth)> cumulants = fit.Distribution.Cumulants(fit);
        return (
            x.Select((value, i) => Math.Pow(value, 3) * cumulants(i).Third).Sum(),
            x.Select((value, i) => Math.Pow(value, 4) * cumulants(i).Fourth).Sum()
        );
    }
}
