using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>The sequence kernel association test with a linear kernel: Q = Σⱼ (wⱼXⱼᵀr)² / φ̂.</summary>
internal sealed class SkatTest : SkatFamilyTest
{
    public override string Name => "skat";

    public override string Title => "SKAT";

    public override string Citation => "the sequence kernel association test (SKAT; Wu et al. 2011)";

    protected override Finding Test(TestContext context, PreparedSet set, PValueMethod method, Workers workers)
    {
        double statistic = ScaledScores(set).Sum(score => score * score);
        if (method != PValueMethod.Asymptotic)
            return new(
                set,
                method,
                Resample(context, set, set.Weighted(), method, workers, inverse => new SkatStatistic([0], inverse)),
                [statistic]
            );
        double logP = WeightedChiSquare.LogTail(ScoreCovariance.Of(set, workers).Weights(_ => 1), statistic);
        return new(set, method, Finding.Exact(logP, logP), [statistic]);
    }
}
