using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The p-value of the best of a set's masks.</summary>
internal static class CombinedTail
{
    /// <summary>How the masks are combined, to follow "by".</summary>
    public static string Describe() => "Bonferroni's correction for its distinct masks";

    /// <param name="masks">The results of the masks, no two with the same variants.</param>
    public static TailEstimate Of(TestResult[] masks)
    {
        TailEstimate best = masks.MinBy(mask => mask.Log10P)!.Finding.Tails;
        double logP = Math.Min(0, best.Overall.LogP + Math.Log(masks.Length));
        return best with { Overall = best.Overall with { LogP = logP } };
    }
}
