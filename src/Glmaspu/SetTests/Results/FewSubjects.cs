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
    public static string? Of(Finding finding, IReadOnlyList<VariableScore> scores, Subjects subjects)
    {
        // Scores that a test finds in its own way cannot be traced to subjects.
        if (finding.Tails.Overall.LogP >= Math.Log(Level) || finding is { Scores: not null, ScoredBy: null })
            return null;
        (SetSummary summary, int part) = finding.ScoredBy ?? (finding.Set.Summary, 0);
        double[] shares = SharesOf(summary, part, Steepest(finding.Set, scores, finding.SharePower));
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
    private static double[] SharesOf(SetSummary summary, int part, Combination direction)
    {
        ScoreModel model = summary.Model;
        var x = new double[model.Rows];
        summary.Read(direction, part, adjusted: true, x);
        var shares = new double[model.Subjects];
        for (int row = 0; row < x.Length; row++)
            shares[row / model.Parts] += x[row] * model.Residuals[row];
        double total = shares.Sum();
        return Array.ConvertAll(shares, share => total == 0 ? 0 : share / total);
    }

    private static Combination Steepest(PreparedSet set, IReadOnlyList<VariableScore> scores, double power)
    {
        if (double.IsInfinity(power))
            return set.Sum([(Enumerable.Range(0, set.Count).MaxBy(j => Math.Abs(scores[j].Z)), 1)]);
        double largest = scores.Max(variable => Math.Abs(variable.Score));
        return set.Sum(scores.Select((variable, j) => (j, Math.Pow(variable.Score / largest, power - 1))));
    }
}
