using Glmaspu.Numerics;
using Glmaspu.SetTests;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Skat;

public class SkatFamilyTests
{
    private const string Family = "burden,skat,skat-o,acat-v";
    private static readonly TestOptions Asymptotic = new() { PValue = PValueMethod.Asymptotic },
        Beta = Asymptotic with { Weights = Weights.Beta() };

    [Theory]
    [InlineData("gaussian")]
    [InlineData("binomial")]
    public void SkatAndBurdenMatchTheRPackage(string family)
    {
        NullModel model = Reference.Model(family);
        Expect.Close(
            Reference.Number(family, "skat", "flatWeightsP"),
            model.Test(Reference.Set, "skat", Asymptotic).PValue,
            1e-4
        );
        Expect.Close(
            Reference.Number(family, "skat", "beta1_25P"),
            model.Test(Reference.Set, "skat", Beta).PValue,
            1e-4
        );
        Expect.Close(
            Reference.Number(family, "skat", "burdenFlatP"),
            model.Test(Reference.Set, "burden", Asymptotic).PValue,
            1e-4
        );
    }

    [Fact]
    public void BetaWeightsUseTheMinorAlleleWhicheverIsCounted()
    {
        DataFrame data = Reference.Data;
        foreach (string name in new[] { "x1", "x2", "x3", "x4", "x5" })
            data.With(name, data.Numbers(name).Select(x => 2 - x));
        NullModel flipped = NullModel.Fit(data, "case ~ age + sex + site");
        Expect.Close(
            Reference.Number("binomial", "skat", "beta1_25P"),
            flipped.Test(Reference.Set, "skat", Beta).PValue,
            1e-4
        );
        Expect.Close(0.001592576378, flipped.Test(Reference.Set, "acat-v", Beta).PValue, 1e-5);
    }

    // R SKAT 2.2.5: SKAT(G, SKAT_Null_Model(..., Adjustment = FALSE), weights.beta, method = "SKATO").
    // Its quantiles come from matching moments, so the whole test agrees less closely than its parts.
    [Theory]
    [InlineData(
        "gaussian",
        false,
        0.005560191826,
        new[] { 0.002730965528, 0.004521268286, 0.01981872386, 0.06150083958, 0.1672906632, 0.2454754981 }
    )]
    [InlineData(
        "gaussian",
        true,
        0.008246663917,
        new[] { 0.004431298838, 0.004891607146, 0.006912771359, 0.01354118919, 0.07297228028, 0.2458715211 }
    )]
    [InlineData(
        "binomial",
        false,
        0.1871316987,
        new[] { 0.1069430986, 0.1330487561, 0.2177924332, 0.3309953809, 0.5189999631, 0.6406420523 }
    )]
    [InlineData(
        "binomial",
        true,
        0.273658208,
        new[] { 0.2122853026, 0.2085331154, 0.198569997, 0.1852413818, 0.1625232329, 0.1610925612 }
    )]
    public void SkatOMatchesTheRPackage(string family, bool beta, double whole, double[] parts)
    {
        TestResult result = Reference.Model(family).Test(Reference.Set, "skat-o", beta ? Beta : Asymptotic);
        Assert.All(parts.Index(), part => Expect.Close(part.Item, result.Components[part.Index].PValue, 1e-3));
        Expect.Close(whole, result.PValue, 0.1);
    }

    // R ACAT: ACAT_V(G, NULL_Model(case, Z), weights.beta), with the shapes (1, 1) and (1, 25).
    [Fact]
    public void AcatVMatchesTheRPackage()
    {
        Expect.Close(
            0.003495371059,
            Reference.Model("binomial").Test(Reference.Set, "acat-v", Asymptotic).PValue,
            1e-5
        );
        DataFrame data = Reference.Data;
        foreach (string name in Enumerable.Range(1, 20).Select(j => $"x{j}"))
            data.With(name, data.Numbers(name).Select((x, i) => i < 12 ? x : 0));
        NullModel model = NullModel.Fit(data, "case ~ age + sex + site");
        // R weighs the pool at its mean frequency, not by its mean weight.
        TestResult pooled = model.Test(Reference.Set, "acat-v", Asymptotic);
        Expect.Close(0.5039258847, pooled.PValue, 1e-3);
        Expect.Close(0.738283323, model.Test(Reference.Set, "acat-v", Beta).PValue, 1e-2);
        Assert.Contains(pooled.Notes, note => note.Contains("19 variants"));
    }

    [Theory]
    [InlineData("gaussian")]
    [InlineData("binomial")]
    [InlineData("poisson")]
    public void CalibratedSkatAndBurdenAreSpu2AndSpu1InNumPy(string family)
    {
        TestComparison results = Reference
            .Model(family)
            .Compare(Reference.Set, "burden,skat,skat-o", new() { Draws = 100_000 });
        double draws = Reference.Number(family, "calibrated", "draws");
        foreach ((string power, string test, string rho) in new[] { ("1", "burden", "rho1"), ("2", "skat", "rho0") })
        {
            double p = Reference.Number(family, "calibrated", "p", power);
            Expect.WithinError(
                p,
                Expect.CountingError(p, draws),
                results[test].PValue,
                results[test].RelativeError,
                test
            );
            Expect.Close(results[test].PValue, results["skat-o"][rho].PValue, 0.01);
            Assert.Equal(PValueMethod.Calibrated, results[test].Method);
        }
    }

    [Fact]
    public void WithManyGaussianSubjectsTheLawsAndTheFarTailAgree()
    {
        const int N = 1500;
        var random = new RandomStream(1, Purpose.Simulation, 0);
        double[] common = Frames.Make(N, _ => random.NextNormal());
        double[][] x =
        [
            .. Enumerable.Range(0, 6).Select(_ => Frames.Make(N, i => (0.5 * common[i]) + random.NextNormal())),
        ];
        DataFrame data = Frames.Of([
            ("y", Frames.Make(N, i => (0.08 * (x[0][i] + x[1][i])) + random.NextNormal())),
            .. x.Select((column, j) => ($"x{j}", (IEnumerable<double>)column)),
        ]);
        NullModel model = NullModel.Fit(data, "y ~ 1");
        foreach (
            (TestResult law, TestResult drawn) in model
                .Compare("x*", Family, Asymptotic)
                .Results.Zip(model.Compare("x*", Family, new() { Precision = 0.2 }).Results)
        )
        {
            Assert.InRange(law.Log10P, -15, -3);
            Expect.WithinError(law.PValue, 0.05, drawn.PValue, drawn.RelativeError, law.Test);
        }
    }

    [Fact]
    public void OneVariableGivesOnePValueInEveryTest()
    {
        NullModel model = Reference.Model("gaussian");
        TestComparison laws = model.Compare("x3", Family, Asymptotic),
            drawn = model.Compare("x3", Family, new() { Draws = 20_000 });
        double z = laws["skat"].Scores[0].Z;
        Assert.All(laws.Results, result =>
            Expect.Close(MathNet.Numerics.SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2)), result.PValue)
        );
        Assert.All(drawn.Results, result => Expect.Close(drawn["skat"].PValue, result.PValue, 1e-9));
    }

    [Theory]
    [InlineData(PValueMethod.Asymptotic)]
    [InlineData(PValueMethod.Calibrated)]
    public void ColumnsThatCancelLeaveNoBurden(PValueMethod method)
    {
        DataFrame data = Reference.Data;
        data.With("other", data.Numbers("x3").Select(x => 2 - x));
        TestComparison results = NullModel.Fit(data, "y ~ age").Compare("x3,other", Family, new() { PValue = method });
        Assert.Equal(1, results["burden"].PValue);
        Assert.Contains(results["burden"].Warnings, warning => warning.Contains("constant"));
        Assert.InRange(results["skat-o"].Log10P - results["skat"].Log10P, -0.2, 0.2);
    }

    [Fact]
    public void AHugeEffectKeepsItsLogarithm()
    {
        const int N = 4000;
        var random = new RandomStream(2, Purpose.Simulation, 0);
        double[] a = Frames.Make(N, _ => random.NextNormal());
        NullModel model = NullModel.Fit(
            Frames.Of(
                ("y", a.Select(x => x + (0.1 * random.NextNormal()))),
                ("a", a),
                ("b", Frames.Make(N, _ => random.NextNormal()))
            ),
            "y ~ 1"
        );
        TestComparison results = model.Compare("a,b", Family, Asymptotic);
        Assert.All(results.Results, result => Assert.InRange(result.Log10P, -900, -400));
        Assert.InRange(
            results["skat-o"].Log10P - results["skat-o"].Components.Min(part => part.Log10P),
            0,
            Math.Log10(7) + 1e-9
        );
    }

    [Fact]
    public void AnAsymptoticPValueFromARareVariantAndFewCasesWarns()
    {
        NullModel model = NullModel.Fit(
            Frames.Of(
                ("y", Frames.Make(500, i => i < 25 ? 1 : 0)),
                ("x", Frames.Make(500, i => i is 0 or 1 or 100 ? 1 : 0))
            ),
            "y ~ 1"
        );
        Assert.All(model.Compare("x", Family, Asymptotic).Results, result =>
            Assert.Contains(result.Warnings, warning => warning.Contains("skewed") && warning.Contains("calibrated"))
        );
        // At least two of three carriers among 25 cases in 500: a hypergeometric tail.
        const double Exact = ((300.0 * 475) + 2300) / 20_708_500;
        Assert.All(model.Compare("x", Family).Results, result =>
            Expect.WithinError(Exact, 0, result.PValue, result.RelativeError)
        );
        Assert.Empty(Reference.Model("gaussian").Test(Reference.Set, "skat", Asymptotic).Warnings);
    }

    [Fact]
    public void TheDrawsTableOfCotangentsMatchesTheFormula() =>
        Assert.All(Frames.Make(5000, k => (k - 2500) * 0.002137).Concat([0, 1e-3, 4, 30]), z =>
        {
            double expected =
                1
                / Math.Tan(
                    Math.PI * Math.Min(0.999, MathNet.Numerics.SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2)))
                );
            Assert.Equal(expected, AcatVStatistic.Cotangent(z), 1e-5 * Math.Max(1, Math.Abs(expected)));
        });

    [Theory]
    [InlineData(30, 8)]
    [InlineData(8, 30)]
    public void EitherGramMatrixGivesTheWeightsOfTheTransformedColumns(int subjects, int count)
    {
        var random = new RandomStream(3, Purpose.Simulation, 0);
        double[][] columns =
        [
            .. Enumerable.Range(0, count).Select(_ => Frames.Make(subjects, _ => random.NextNormal())),
        ];
        double[][] transformed =
        [
            .. columns.Select(
                (column, j) =>
                    Frames.Make(subjects, i => ((1 + j) * column[i]) + (Math.Sin(j) * columns.Sum(other => other[i])))
            ),
        ];
        double[] actual = new ScoreCovariance(columns, default).Weights(j => 1 + j, j => Math.Sin(j));
        Assert.Equal(8, actual.Length);
        Assert.All(Gram.Eigenvalues(Gram.Of(transformed)).Order().Zip(actual.Order()), pair =>
            Expect.Close(pair.First, pair.Second, 1e-9)
        );
    }
}
