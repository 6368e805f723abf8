using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;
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
        var x = new double[set.Fit.N];
        Coding[] codings = [.. Enumerable.Range(0, set.Count).Select(j => Coding.Of(set, j, x))];
        int[] all = [.. Enumerable.Range(0, set.Count)],
            rare = [.. all.Where(j => codings[j].IsRare)],
            singles = [.. all.Except(rare)];
        var columns = new PooledColumns(set, singles, rare.Select(j => (j, set.Variables[j].Mean > 1 ? -1.0 : 1.0)));
        if (columns.Names.Count == 0)
            return BurdenTest.Cancelled(set, method);
        PreparedSet tested = rare.Length == 0 ? set : columns.Prepare(context, method, workers);

        double WeightOf(params int[] members) =>
            Math.Pow(members.Average(j => Math.Abs(set.Variables[j].Factor)), 2)
            * members.Average(j => codings[j].Variance);
        double[] weights =
            rare.Length == 0
                ? [.. all.Select(j => WeightOf(j))]
                :
                [
                    .. tested.Variables.Select(variable =>
                        variable.Column < singles.Length ? WeightOf(singles[variable.Column]) : WeightOf(rare)
                    ),
                ];
        TensorPrimitives.Divide(weights, weights.Sum(), weights);
        double[] logPs =
        [
            .. ScaledScores(tested)
                .Zip(tested.Variables, (score, variable) =>
                    LogProbability.TwoSidedNormalTail(score / Math.Sqrt(variable.ModelVariance))
                ),
        ];
        double logP = CauchyCombination.LogP(logPs, weights);
        TailEstimate tails =
            method == PValueMethod.Asymptotic
                ? Finding.Exact(logP, logP)
                : Resample(context, tested, method, workers, inverse => new AcatVStatistic(weights, inverse));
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
        public static Coding Of(PreparedSet set, int j, double[] x)
        {
            PreparedSet.Variable variable = set.Variables[j];
            set.Read(j, x, adjusted: false);
            TensorPrimitives.Divide(x, variable.Factor, x);
            double mean = variable.Mean;
            return TensorPrimitives.Min<double>(x) + mean > -1e-9 && TensorPrimitives.Max<double>(x) + mean < 2 + 1e-9
                ? new(mean * (1 - (mean / 2)), x.Length * Math.Min(mean, 2 - mean) < MostCopiesPooled + 1e-6)
                : new(TensorPrimitives.SumOfSquares<double>(x) / x.Length, IsRare: false);
        }
    }
}
