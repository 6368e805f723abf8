using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>The burden test: SKAT on the single column Xw.</summary>
internal sealed class BurdenTest : SkatFamilyTest
{
    public override string Name => "burden";

    public override string Title => "Burden test";

    public override string Citation => "a burden score test (Morgenthaler and Thilly 2007)";

    /// <summary>The result for columns whose sum is the same in everyone, so that no outcome could give evidence.</summary>
    public static Finding Cancelled(PreparedSet set, PValueMethod method) =>
        new(
            set,
            method,
            Finding.Exact(0, 0) with
            {
                Warnings =
                [
                    "The weighted sum of the variables is constant or explained by the covariates, so its p-value is 1. Use skat, or check how the variables are coded.",
                ],
            },
            [0]
        );

    protected override Finding Test(TestContext context, PreparedSet set, PValueMethod method, Workers workers)
    {
        if (set.Pool(Enumerable.Range(0, set.Count).Select(j => (j, 1.0))) is not { } burden)
            return Cancelled(set, method);
        double score = set.Summary.ScoreOf(burden);
        double logP = LogProbability.TwoSidedNormalTail(score / Math.Sqrt(set.Summary.VarianceOf(burden)));
        var tails =
            method == PValueMethod.Asymptotic
                ? Finding.Exact(logP, logP)
                : Resample(context, set, [burden], method, workers, inverse => new SkatStatistic([0], inverse));
        return new(set, method, tails, [score * score])
        {
            SharePower = 1,
            Pattern =
                $"A larger weighted sum of the variables goes with a {(score > 0 ? "larger" : "smaller")} {(context.Model.Family == Family.Cox ? "hazard" : "expected outcome")}.",
        };
    }
}
