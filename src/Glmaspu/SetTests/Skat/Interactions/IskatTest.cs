using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>iSKAT (Lin et al. 2016): SKAT-O on the products, after a ridge fit of the main effects.</summary>
internal sealed class IskatTest : RidgeScoreTest
{
    /// <summary>The grid of the R package iSKAT.</summary>
    private static readonly double[] Rhos = [.. Enumerable.Range(0, 11).Select(tenths => tenths / 10.0)];

    public override string Name => "iskat";

    public override string Title => "iSKAT";

    public override string Citation => "the interaction sequence kernel association test (iSKAT; Lin et al. 2016)";

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => SkatOTest.NamesOf(Rhos);

    protected override Finding Test(
        Interaction interaction,
        PreparedSet set,
        double[][] columns,
        double[] scores,
        Workers workers
    ) =>
        SkatOTest.Describe(
            set,
            PValueMethod.Asymptotic,
            SkatOLaw.Tails(new(columns, workers.Cancellation), scores, Rhos),
            Rhos,
            scores
        );
}
