namespace Glmaspu.Models;

/// <summary>How often each count was seen, and how often a fit expects it.</summary>
internal static class CountFrequencies
{
    private const int MostCounts = 200;

    /// <summary>0 to the 99.5th percentile of the counts, or to 200.</summary>
    public static int[] Shown(ZeroInflatedDesign design) =>
        [
            .. Enumerable.Range(
                0,
                1 + (int)Math.Clamp(design.Y.Order().ElementAt((int)(0.995 * design.N)), 2, MostCounts)
            ),
        ];

    public static double Observed(ZeroInflatedDesign design, int count) =>
        design.Y.Zip(design.Weights, (y, w) => y == count ? w : 0).Sum();

    public static double Expected(ZeroInflatedFit fit, int count) =>
        fit.Laws.Zip(fit.Design.Weights, (law, w) => w * law.Probability(count)).Sum();
}
