using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>
/// ACAT-V: the Cauchy combination of each variable's p-value, weighted by w² × its variance, which is its weight in SKAT.
/// Variants too rare to have a p-value of their own enter as one burden.
/// </summary>
internal sealed class AcatVTest : SkatFamilyTest
{
    private const double MostCopiesPooled = 10;

    public override string Name => "acat-v";

    public override string Title => "ACAT-V";

    public override string Citation => "the aggregated Cauchy association test (ACAT-V; Liu et al. 2019)";

    protected override Finding Test(TestContext context, PreparedSet set, PValueMethod method, Workers workers)
    {
        Coding[] codings =
        [
            .. set.Variables.Select(variable =>
                Coding.Of(set.Summary.Facts[variable.Column], context.StandIn?.Subjects ?? set.N)
            ),
        ];
        int[] rare = [.. Enumerable.Range(0, set.Count).Where(j => codings[j].IsRare)];
        int[] singles = [.. Enumerable.Range(0, set.Count).Except(rare)];
        Combination[] all = set.Weighted();
        Combination? pool = set.Pool(rare.Select(j => (j, set.Variables[j].Mean > 1 ? -1.0 : 1.0)));
        Combination[] tested = [.. singles.Select(j => all[j]), .. pool is null ? [] : new[] { pool }];
        if (tested.Length == 0)
            return BurdenTest.Cancelled(set, method);

        double WeightOf(params int[] members) =>
            Math.Pow(members.Average(j => Math.Abs(set.Variables[j].Factor)), 2)
            * members.Average(j => codings[j].Variance);
        double[] weights =
        [
            .. tested.Select((variable, k) => k < singles.Length ? WeightOf(singles[k]) : WeightOf(rare)),
        ];
        TensorPrimitives.Divide(weights, weights.Sum(), weights);
        double[] logPs =
        [
            .. tested.Select(variable =>
                LogProbability.TwoSidedNormalTail(
                    set.Summary.ScoreOf(variable) / Math.Sqrt(set.Summary.VarianceOf(variable))
                )
            ),
        ];
        double logP = CauchyCombination.LogP(logPs, weights);
        TailEstimate tails =
            method == PValueMethod.Asymptotic
                ? Finding.Exact(logP, logP)
                : Resample(context, set, tested, method, workers, inverse => new AcatVStatistic(weights, inverse));
        return new(set, method, tails, [CauchyCombination.Transform(logP)])
        {
            SharePower = double.PositiveInfinity,
            Notes =
                rare.Length < 2
                    ? []
                    :
                    [
                        $"ACAT-V pooled {Summary.Count(rare.Length, "variant")} with at most {MostCopiesPooled} copies of the minor allele into one burden.",
                    ],
        };
    }

    /// <summary>A variable as coded. One that lies from 0 to 2 counts alleles, and its variance is taken as 2f(1 − f).</summary>
    private readonly record struct Coding(double Variance, bool IsRare)
    {
        public static Coding Of(ColumnFacts facts, int subjects) =>
            facts.CountsAlleles
                ? new(
                    facts.Mean * (1 - (facts.Mean / 2)),
                    subjects > 0 && subjects * Math.Min(facts.Mean, 2 - facts.Mean) < MostCopiesPooled + 1e-6
                )
                : new(facts.Deviation * facts.Deviation * (subjects - 1) / subjects, IsRare: false);
    }
}
