using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Interactions;

/// <summary>aiSPU given the number of cases or events among each rare variant's carriers.</summary>
public class RareVariantTests
{
    private const int Carriers = 24;

    private static readonly TestOptions Options = new()
    {
        Environment = "e",
        Penalty = new() { Penalty = Penalty.Lasso, Lambda = 10 },
        Threads = 1,
    };

    /// <summary>The environment has no main effect, so every choice of carriers is equally likely. They are counted.</summary>
    [Theory]
    [InlineData(Family.Binomial, 1, new[] { 20, 22, 23 })] // 4e-3
    [InlineData(Family.Binomial, 2, new[] { 17, 20, 22, 23 })] // 9e-6
    [InlineData(Family.Binomial, 3, new[] { 0, 1, 2, 4 })] // 1e-11
    [InlineData(Family.Poisson, 3, new[] { 19, 21, 23 })] // 2e-6
    public void ThePValueIsTheShareOfChoicesOfCasesThatAreAsExtreme(Family family, int variants, int[] cases)
    {
        (DataFrame data, Matrix<double> genotypes) = Ladders(variants, cases);
        TestResult result = NullModel
            .Fit(data, "y ~ e", family)
            .Test(genotypes, options: Options with { Powers = [1], Precision = 0.03 });

        double[] ofOne = ChancesOfSums(cases.Length, repeats: family == Family.Poisson);
        double[] ofAll = Enumerable.Repeat(ofOne, variants).Aggregate(Convolve);
        double centre = variants * cases.Length * (Carriers - 1) / 2.0;
        double distance = Math.Abs((variants * cases.Sum()) - centre);
        double Tail(double beyond) => ofAll.Where((_, sum) => Math.Abs(sum - centre) >= distance + beyond).Sum();
        // The fitted slope is not quite 0. That can break the tie with the far side, and makes the data a little likelier.
        Assert.InRange(result.PValue, 0.9 * (Tail(0) + Tail(1)) / 2, 1.3 * Tail(0));
        Assert.Contains($"among the carriers of {variants} rare variant", result.ToString());
    }

    /// <summary>
    /// One carrier in 24 is exposed, and is the only case: z is 4.8, and the most that it can be. As counts these outcomes vary less
    /// than Poisson's, so draws that were rescaled to the data would all fall short of it.
    /// </summary>
    [Theory]
    [InlineData(Family.Binomial, false)]
    [InlineData(Family.Binomial, true)]
    [InlineData(Family.Poisson, false)]
    [InlineData(Family.Poisson, true)]
    public void DataAtTheEndOfTheirRangeKeepTheirChance(Family family, bool withCommon)
    {
        (DataFrame data, Matrix<double> genotypes) = Ladders(variants: 1, cases: [Carriers - 1]);
        data = data.With("e", data.Numbers("e").Select(e => e == Carriers - 1 ? 1.0 : 0));
        if (withCommon)
            genotypes = genotypes.Append(Matrix<double>.Build.Dense(genotypes.RowCount, 1, (i, _) => i / Carriers % 2));
        TestResult result = NullModel
            .Fit(data, "y ~ e", family)
            .Test(genotypes, options: Options with { Powers = [double.PositiveInfinity], Precision = 0.05 });
        // Rescaling blurs the last value, of which about half then counts.
        Assert.InRange(result.PValue * Carriers, withCommon ? 0.4 : 0.8, 1.2);
    }

    /// <summary>Under the covariates' fit, these carriers' outcomes are as surprising as any interaction.</summary>
    [Fact]
    public void AVariantWhoseCarriersAreAllCasesShowsNoInteraction()
    {
        (DataFrame data, Matrix<double> genotypes) = Ladders(variants: 1, cases: [.. Enumerable.Range(0, Carriers)]);
        TestResult result = NullModel.Fit(data, "y ~ e").Test(genotypes, options: Options);
        Assert.Equal(1, result.PValue);
        Assert.Contains("nothing can show an interaction", result.ToString());
    }

    [Fact]
    public void AVariantWithoutACaseIsDroppedWithItsReason()
    {
        (DataFrame data, Matrix<double> genotypes) = Ladders(variants: 2, cases: [20, 23]);
        data = data.With("y", data.Numbers("y").Select((y, i) => i < Carriers ? 0 : y));
        TestResult result = NullModel.Fit(data, "y ~ e").Test(genotypes, options: Options);
        Assert.Equal("V1:e (no contrast in the outcome among the carriers)", Assert.Single(result.Dropped).ToString());
    }

    /// <summary>Half of the cases are carriers, so a slope fitted to everyone leaves their summed score half of its variance.</summary>
    [Fact]
    public void TheSizeHoldsWhenTheCarriersDecideMuchOfTheEnvironmentsSlope()
    {
        const int DataSets = 300;
        double[] pValues = Frames.Make(DataSets, seed =>
        {
            (DataFrame data, Matrix<double> genotypes) = Awkward(seed, mainEffect: 2, common: 0);
            return NullModel
                .Fit(data, "y ~ e")
                .Test(genotypes, options: Options with { Powers = [1], Draws = 255 })
                .PValue;
        });
        Assert.Equal(0.5, pValues.Mean(), 3.5 * Math.Sqrt(1.0 / 12 / DataSets));
    }

    [Theory]
    [InlineData(Family.Binomial, 0)]
    [InlineData(Family.Binomial, 2)]
    [InlineData(Family.Poisson, 2)]
    public void RecodingTheEnvironmentOrTheAllelesChangesNothing(Family family, int common)
    {
        (DataFrame data, Matrix<double> genotypes) = Awkward(seed: 1, mainEffect: 1, common);
        TestResult Test(Matrix<double> set, int threads = 1) =>
            NullModel.Fit(data, "y ~ e", family).Test(set, options: Options with { Draws = 2000, Threads = threads });
        TestResult expected = Test(genotypes);
        Assert.Contains("The p-value is conditional", expected.ToString());
        Assert.Equal(expected.PValue, Test(genotypes, threads: 3).PValue);
        Assert.Equal(expected.PValue, Test(2 - genotypes).PValue, 1e-3);
        data = data.With("e", data.Numbers("e").Select(e => 50 - (10 * e)));
        Assert.Equal(expected.PValue, Test(genotypes).PValue, 1e-3);
    }

    [Fact]
    public void ItDoesNotMatterWhetherTheRareSetIsTheFirstOrTheSecond()
    {
        (DataFrame data, Matrix<double> genotypes) = Awkward(seed: 2, mainEffect: 2, common: 2);
        Matrix<double> rare = genotypes.SubMatrix(0, genotypes.RowCount, 0, 8);
        Matrix<double> common = genotypes.SubMatrix(0, genotypes.RowCount, 8, 2);
        TestResult Test(Matrix<double> first, Matrix<double> second) =>
            NullModel
                .Fit(data, "y ~ e")
                .Test(first, options: Options with { Environment = null, InteractWith = second, Draws = 2000 });
        Assert.Contains("The p-value is conditional", Test(common, rare).ToString());
        Assert.Equal(Test(rare, common).PValue, Test(common, rare).PValue, 1e-3);
    }

    [Fact]
    public void AMeasurementWithTwoWildValuesIsNoRareVariant()
    {
        (DataFrame data, _) = Awkward(seed: 3, mainEffect: 0, common: 0);
        data = data.With("probe", Frames.Make((int)data.Rows.Count, i => i < 2 ? 100 + i : Math.Sin(i)));
        TestResult result = NullModel.Fit(data, "y ~ e").Test("probe", options: Options);
        Assert.DoesNotContain("carriers", result.ToString());
    }

    /// <summary>The subjects who carry both are nearly all cases. Strata of either variant would hide that.</summary>
    [Fact]
    public void TwoRareVariantsCanInteract()
    {
        const int Subjects = 3000;
        DataFrame data = Frames.Of(
            ("y", Frames.Make(Subjects, i => i % 20 == 0 || i is > 100 and < 115 ? 1 : 0)),
            ("a", Frames.Make(Subjects, i => i < 116 ? 1 : 0)),
            ("b", Frames.Make(Subjects, i => i is >= 100 and < 216 ? 1 : 0))
        );
        TestResult result = NullModel.Fit(data, "y ~ 1").Test("a", options: new() { InteractWith = "b", Threads = 1 });
        Assert.True(result.PValue < 1e-3);
        Assert.DoesNotContain("conditional", result.ToString());
    }

    /// <summary>Each variant's carriers stand on a ladder of environments. So do 800 groups of others, and every fifth of those is all cases.</summary>
    private static (DataFrame Data, Matrix<double> Genotypes) Ladders(int variants, int[] cases)
    {
        int subjects = (variants + 800) * Carriers;
        bool IsCase(int ladder, int rung) => ladder < variants ? cases.Contains(rung) : (ladder - variants) % 5 == 0;
        return (
            Frames.Of(
                ("y", Frames.Make(subjects, i => IsCase(i / Carriers, i % Carriers) ? 1 : 0)),
                ("e", Frames.Make(subjects, i => i % Carriers))
            ),
            Matrix<double>.Build.Dense(subjects, variants, (i, j) => i / Carriers == j ? 1 : 0)
        );
    }

    /// <summary>Eight rare variants of about 12 carriers, some shared and some homozygous, with missing calls and a skewed environment.</summary>
    private static (DataFrame Data, Matrix<double> Genotypes) Awkward(int seed, double mainEffect, int common)
    {
        const int Subjects = 600;
        const int Rare = 8;
        var random = new Random(seed);
        Matrix<double> genotypes = Matrix<double>.Build.Dense(Subjects, Rare + common, (_, j) =>
            Binomial.Sample(random, j < Rare ? 0.01 : 0.3, 2)
        );
        double[] e = Frames.Make(Subjects, _ => LogNormal.Sample(random, 0, 0.4));
        double[] y = Frames.Make(Subjects, i =>
            Bernoulli.Sample(
                random,
                SpecialFunctions.Logistic(-3.5 + (0.5 * e[i]) + (mainEffect * genotypes.Row(i, 0, Rare).Sum()))
            )
        );
        genotypes.MapInplace(call => random.NextDouble() < 0.01 ? double.NaN : call, Zeros.Include);
        return (Frames.Of(("y", y), ("e", e)), genotypes);
    }

    /// <summary>By the sum of the rungs that so many cases stand on.</summary>
    private static double[] ChancesOfSums(int cases, bool repeats)
    {
        IEnumerable<int[]> choices =
        [
            [],
        ];
        for (int k = 0; k < cases; k++)
        {
            choices = choices.SelectMany(taken =>
                Enumerable.Range(0, Carriers).Except(repeats ? [] : taken).Select(rung => (int[])[.. taken, rung])
            );
        }
        var counts = choices.CountBy(rungs => rungs.Sum()).ToDictionary();
        return Frames.Make(cases * Carriers, sum => (double)counts.GetValueOrDefault(sum) / counts.Values.Sum());
    }

    private static double[] Convolve(double[] left, double[] right) =>
        Frames.Make(left.Length + right.Length, sum =>
            left.Select((chance, k) => chance * right.ElementAtOrDefault(sum - k)).Sum()
        );
}
