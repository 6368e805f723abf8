using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The classical polygenic score test: T₁ on one split, which is Double Cauchy's first.</summary>
internal sealed class PrsTest : SampleSplittingTest
{
    public override string Name => "prs";

    public override string Title => "Polygenic score test";

    public override string Citation =>
        "a polygenic score test on one random split of the sample (as described by Zhao and Sun 2022)";

    protected override int[] Gammas => [];

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => [Name];

    protected override int SplitCount(TestOptions options) => 1;

    protected override TailEstimate Combine(IReadOnlyList<PolygenicScores> splits) => splits[0].Tails;
}
