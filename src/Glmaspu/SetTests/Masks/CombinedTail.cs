using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The p-value of the best of a set's masks.</summary>
internal static class CombinedTail
{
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
        // A mask that was not drawn may have a statistic that never varies, and then it is never the best of a draw.
        TailEstimate[] drawn =
        [
            .. masks
                .Select(mask => mask.Finding.Tails)
                .Where(tails => tails.Overall is not { LogP: 0, RelativeError: 0 } || tails.Joinable is not null),
        ];
        if (!best.Definition.SharesDraws(best.Options) || drawn.Any(tails => tails.Joinable is null))
            return Bonferroni(least, masks.Length);
        if (drawn.Length < 2)
            return least;
        TailProblem joined = JoinableProblem.Join([.. drawn.Select(tails => tails.Joinable!)], LeaderOf(drawn));
        TailEstimate combined = best.Context.Resample(joined, best.Method, workers);

        // Only simulation error could put it below its best mask.
        return combined.Overall.LogP < least.Overall.LogP ? combined with { Overall = least.Overall } : combined;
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
