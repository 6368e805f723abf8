using Glmaspu.Data;
using Glmaspu.Scores;

namespace Glmaspu.SetTests;

/// <summary>Notices a small p-value that one or two subjects account for.</summary>
internal static class FewSubjects
{
    /// <summary>Larger p-values are not examined, so a scan pays for few of its sets.</summary>
    private const double Level = 0.01;

    /// <summary>Without this much of its scores, a p-value of 1e-6 is one of 0.05.</summary>
    private const double MostShare = 0.6;

    /// <summary>The warning, or null.</summary>
    public static string? Of(Finding finding, Subjects subjects)
    {
        // A test with scores of its own does not use the set's.
        if (finding.Tails.Overall.LogP >= Math.Log(Level) || finding.Scores is not null)
            return null;
        double[] shares = SharesOf(finding.Set, finding.SharePower);
        int[] leading = [.. Enumerable.Range(0, shares.Length).OrderByDescending(i => shares[i]).Take(2)];
        int[] few = shares[leading[0]] > MostShare ? leading[..1] : leading;
        double share = few.Sum(i => shares[i]);
        return share > MostShare
            ? FormattableString.Invariant(
                $"This result rests on {(few.Length == 1 ? "one subject" : "two subjects")}, {subjects.Describe(few)}, with {100 * Math.Min(share, 1):0}% of the signal. Check their data."
            )
            : null;
    }

    /// <summary>Each subject's part of the scores, along the direction in which the statistic grows. They sum to 1.</summary>
    private static double[] SharesOf(PreparedSet set, double power)
    {
        var x = new double[set.Fit.N];
        set.Summary.Read(Steepest(set, power), part: 0, adjusted: true, x);
        double[] parts = [.. x.Zip(set.Summary.Model.Residuals, (value, r) => value * r)];
        double total = parts.Sum();
        return Array.ConvertAll(parts, part => total == 0 ? 0 : part / total);
    }

    private static Combination Steepest(PreparedSet set, double power)
    {
        if (double.IsInfinity(power))
        {
            PreparedSet.Variable top = set.Variables.MaxBy(one => one.Score * one.Score / one.ModelVariance)!;
            return Combination.Of(top.Column, top.Factor);
        }
        double largest = set.Variables.Max(variable => Math.Abs(variable.Score));
        return set.Sum(set.Variables.Select((variable, j) => (j, Math.Pow(variable.Score / largest, power - 1))));
    }
}
