namespace Glmaspu.Tails;

/// <summary>How the subjects are drawn at some depth. Those who are neither exact nor bent are one normal term.</summary>
/// <param name="Exact">The subjects who are drawn one by one, ascending.</param>
/// <param name="Smooth">The columns that have other carriers too.</param>
/// <param name="Bent">Those of them whose other carriers are normal only about their tilted mean.</param>
/// <param name="BendsEveryone">Whether that holds of subjects who carry none of them, too.</param>
internal sealed record DrawPlan(int[] Exact, int[] Smooth, int[] Bent, bool BendsEveryone)
{
    public bool Bends => Bent.Length > 0 || BendsEveryone;
}
