using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The p-value of the best of a set's masks.</summary>
internal static class CombinedTail
{
    /// <summary>Rescaling breaks the ties of an outcome, so its p-value can be this share of its chance.</summary>
    private const double LeastShareOfTies = 0.1;

    /// <summary>A variant with more carriers can reach any p-value that matters.</summary>
    private const int MostCarriers = 200;

    /// <summary>How the masks are combined, to follow "by".</summary>
    public static string Describe(SetTest test, TestOptions options) =>
        test.SharesDraws(options)
            ? "ranking the best of its masks among the best of each shared null draw"
            : "Bonferroni's correction for its distinct masks";

    /// <param name="masks">The results of the masks, no two with the same variants.</param>
    /// <param name="workers">The threads.</param>
    public static TailEstimate Of(TestResult[] masks, Workers workers)
    {
        TestResult best = masks.MinBy(mask => mask.Log10P)!;
        TailEstimate least = best.Finding.Tails;
        if (!best.Definition.SharesDraws(best.Options))
            return Bonferroni(least, masks.Length);

        double leading = masks.Min(mask => mask.Components.Append(mask.Overall).Min(component => component.PValue));
        TailEstimate[] drawn =
        [
            .. masks.Where(mask => mask == best || CanReach(mask, leading)).Select(mask => mask.Finding.Tails),
        ];
        if (drawn.Any(tails => tails.Joinable is null))
            return Bonferroni(least, masks.Length);
        if (drawn.Length < 2)
            return least;
        TailProblem joined = JoinableProblem.Join([.. drawn.Select(tails => tails.Joinable!)], LeaderOf(drawn));
        TailEstimate combined = best.Context.Resample(joined, best.Method, workers);

        // Only simulation error could put it below its best mask.
        return combined.Overall.LogP < least.Overall.LogP ? combined with { Overall = least.Overall } : combined;
    }

    /// <summary>False for a mask that no outcome could make this significant, and which therefore costs nothing (Tarone 1990).</summary>
    private static bool CanReach(TestResult mask, double pValue)
    {
        // Without draws, a p-value of 1 is that of a statistic that never varies.
        if (mask.Finding.Tails is { Joinable: null, Overall.LogP: 0 })
            return false;
        PreparedSet set = mask.Finding.Set;
        if (
            !set.HasSubjects
            || !set.Fit.Distribution.IsBinary
            || mask.Components.Min(component => component.PValue) <= pValue
        )
            return true;

        HashSet<int> carriers = [];
        foreach (PreparedSet.Variable variable in set.Variables)
        {
            if (set.Source.Compact(variable.Column) is not SparseColumn { Rows.Length: <= MostCarriers } column)
                return true;
            carriers.UnionWith(column.Rows);
        }
        double rarest = carriers.Sum(i => Math.Log(Math.Min(set.Fit.Mean[i], 1 - set.Fit.Mean[i])));
        return rarest + Math.Log(LeastShareOfTies) <= Math.Log(pValue);
    }

    /// <summary>The masks' own runs have found which component is furthest out, so the shared run need not.</summary>
    private static int LeaderOf(TailEstimate[] masks) =>
        masks
            .SelectMany(tails => tails.Joinable!.Statistic.Components == 1 ? [tails.Overall] : tails.Components)
            .Index()
            .MinBy(component => component.Item.LogP)
            .Index;

    private static TailEstimate Bonferroni(TailEstimate best, int masks) =>
        best with
        {
            Overall = best.Overall with { LogP = Math.Min(0, best.Overall.LogP + Math.Log(masks)) },
        };
}
