using System.Text.Json;
using Glmaspu.Numerics;
using Glmaspu.SetTests;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Polygenic;

public class PolygenicTests
{
    private static readonly TestOptions Paper = new() { PValue = PValueMethod.Asymptotic };
    private static readonly TestOptions Few = Paper with { Splits = 5 };

    [Fact]
    public void SideInformationMatchesTheReference()
    {
        JsonElement expected = Reference.At("doubleCauchy", "sideInformation_y_x1_to_x10");
        foreach (double scale in new[] { 1, -1e30, 1e-30 })
        {
            var weights = Weights.InOrder(expected.GetProperty("weights").Numbers().Select(weight => weight * scale));
            TestResult result = NullModel
                .Fit(Reference.Data, "y ~ 1")
                .Test("x1..x10", "side-information", Paper with { Weights = weights });
            foreach (JsonProperty p in expected.GetProperty("p").EnumerateObject())
                Expect.Close(
                    p.Value.GetDouble(),
                    p.Name == "cauchy" ? result.PValue : result[p.Name["gamma".Length..]].PValue,
                    what: p.Name
                );
        }
    }

    [Theory]
    [InlineData("gaussian")]
    [InlineData("binomial")]
    [InlineData("poisson")]
    public void ASplitIsWhatTheOtherTestsGiveOnItsHalves(string family)
    {
        NullModel model = Reference.Model(family);
        var options = Paper with { Splits = 1, Screening = Screening.Sis, Keep = 8, TrainingShare = 0.4 };
        TestResult result = model.Test(Reference.Set, "double-cauchy", options);
        SampleSplit split = SampleSplit.Of(new(model, options), model.Glm, 0);
        Assert.Equal(96, split.Training.Rows.Length);
        Assert.Equal(Enumerable.Range(0, 240), split.Training.Rows.Concat(split.Testing.Rows).Order());

        DataFrame data = Reference.Data;
        foreach (string name in result.Scores.Select(score => score.Name))
        {
            double[] x = data.Numbers(name);
            double deviation = x.StandardDeviation();
            data.With(name, x.Select(value => value / deviation));
        }
        NullModel training = NullModel.Fit(data[split.Training.Rows], model.Formula, model.Family),
            testing = NullModel.Fit(data[split.Testing.Rows], model.Formula, model.Family);
        VariableScore[] kept =
        [
            .. training.Test(Reference.Set, "skat", Paper).Scores.OrderByDescending(score => Math.Abs(score.Z)).Take(8),
        ];
        Assert.Equal(
            kept.Select(score => score.Name).Order(),
            result.SelectionToDataFrame().Rows.Where(row => (double)row[1] == 1).Select(row => (string)row[0]).Order()
        );

        // An effect is the score over its variance, which is in proportion to z² / U.
        double P(string test, int power) =>
            testing
                .Test(
                    string.Join(',', kept.Select(score => score.Name)),
                    test,
                    Paper with
                    {
                        Weights = Weights.InOrder(
                            kept.Select(score => Math.Pow(score.Z * score.Z / score.Score / 100, power))
                        ),
                    }
                )
                .PValue;
        double[] expected = [P("burden", 1), P("skat", 0), P("skat", 1), P("skat", 2), P("skat", 20)];
        Assert.All(expected.Zip(result.Components), pair =>
            Expect.Close(pair.First, pair.Second.PValue, what: pair.Second.Name)
        );
        Expect.Close(Cauchy(expected), result.PValue);
        Expect.Close(expected[0], model.Test(Reference.Set, "prs", options with { Splits = null }).PValue);
    }

    [Fact]
    public void TheSplitsCombineToTheResultOnAnyNumberOfThreads()
    {
        NullModel model = Reference.Model("binomial");
        TestResult result = model.Test(Reference.Set, "double-cauchy", Paper with { Keep = 10, Threads = 1 });
        DataFrame splits = result.SplitsToDataFrame();
        Assert.Equal(50, splits.Numbers("pValue").Distinct().Count());
        Expect.Close(Cauchy(splits.Numbers("pValue")), result.PValue);
        Expect.Close(Cauchy(splits.Numbers("p42")), result["42"].PValue);
        Expect.Close(10, result.SelectionToDataFrame().Numbers("selected").Sum());
        Assert.Empty(result.Warnings);
        Assert.Equal(
            result.ToString(),
            model.Test(Reference.Set, "double-cauchy", Paper with { Keep = 10, Threads = 3 }).ToString()
        );
        Assert.NotEqual(
            result.PValue,
            model.Test(Reference.Set, "double-cauchy", Paper with { Keep = 10, Seed = 2 }).PValue
        );
        Assert.Contains(model.Test("x1,x2", "double-cauchy", Paper with { Splits = 57 }).Warnings, warning =>
            warning.Contains("56")
        );
    }

    [Fact]
    public void SplitsOfABinaryOutcomeAreStratified()
    {
        var context = new TestContext(NullModel.Fit(Reference.Data, "rare_case ~ 1"), new());
        double cases = context.Model.Glm.Y.Sum();
        Assert.All(Enumerable.Range(0, 20), index =>
            Assert.InRange(
                SampleSplit.Of(context, context.Model.Glm, index).Training.Fit.Y.Sum(),
                Math.Floor(cases / 2),
                Math.Ceiling(cases / 2)
            )
        );
    }

    [Fact]
    public void ByDefaultAsManyAreKeptAsTheTestingHalfHasSubjects()
    {
        NullModel model = NullModel.Fit(Reference.Data.Head(71), "y ~ 1");
        Assert.Contains(
            "35 to train and 36 to test, seed 1; screening (dc-sis) kept 36 variables",
            model.Test(Reference.Set, "double-cauchy", Few).ToString()
        );
        Assert.Contains("kept 20 variables", model.Test("x1..x20", "double-cauchy", Few).ToString());
        Assert.Contains(
            "kept 60 variables",
            model.Test(Reference.Set, "double-cauchy", Few with { Screening = Screening.None }).ToString()
        );
    }

    [Fact]
    public void DistanceCorrelationSeesACurveAndNeitherScreenPicksACovariatesProxy()
    {
        var random = new RandomStream(1, Purpose.Simulation, 0);
        var x = Matrix<double>.Build.Dense(600, 40, (_, _) => random.NextNormal());
        double[] z = Frames.Make(600, i => x[i, 2] + (0.3 * random.NextNormal()));
        NullModel model = NullModel.Fit(
            Frames.Of(
                (
                    "y",
                    Frames.Make(600, i =>
                        Math.Cos(2 * x[i, 0]) + (0.5 * x[i, 1]) + (3 * z[i]) + (0.3 * random.NextNormal())
                    )
                ),
                ("z", z)
            ),
            "y ~ z"
        );
        double[] Selected(Screening screening) =>
            model
                .Test(x, "double-cauchy", Paper with { Splits = 10, Keep = 2, Screening = screening })
                .SelectionToDataFrame()
                .Numbers("selected");
        Assert.Equal([1, 1, 0], Selected(Screening.DcSis)[..3]);
        double[] linear = Selected(Screening.Sis);
        Assert.True(linear is [< 0.5, 1, < 0.5, ..]);
    }

    [Theory]
    [InlineData(Family.Gaussian)]
    [InlineData(Family.Binomial)]
    [InlineData(Family.Poisson)]
    public void TheElasticNetFindsAnEffectThatIsHiddenMarginally(Family family)
    {
        // The effects of the first two variables cancel in the second one's correlation with the outcome.
        var random = new RandomStream(1, Purpose.Simulation, 0);
        var x = Matrix<double>.Build.Dense(800, 25, (_, _) => random.NextNormal());
        x.SetColumn(1, (0.6 * x.Column(0)) + (0.8 * x.Column(1)));
        double Outcome(double eta) =>
            family switch
            {
                Family.Gaussian => eta + random.NextNormal(),
                Family.Binomial => random.NextUniform() < SpecialFunctions.Logistic(2 * eta) ? 1 : 0,
                _ => random.NextPoisson(Math.Exp(eta), Math.Exp(-Math.Exp(eta))),
            };
        NullModel model = NullModel.Fit(
            Frames.Of(
                ("y", Frames.Make(800, i => Outcome(x[i, 0] - (0.6 * x[i, 1])))),
                ("z", Frames.Make(800, _ => random.NextNormal()))
            ),
            "y ~ z",
            family
        );
        double[] Selected(Screening screening) =>
            model
                .Test(x, "double-cauchy", Paper with { Splits = 3, Keep = 2, Screening = screening })
                .SelectionToDataFrame()
                .Numbers("selected");
        Assert.Equal([1, 1], Selected(Screening.ElasticNet)[..2]);
        Assert.True(Selected(Screening.Sis)[1] < 1);
    }

    [Fact]
    public void AnElasticNetThatSelectsNothingStillTestsItsSplit()
    {
        DataFrame splits = NullModel
            .Fit(Reference.Data, "age ~ sex")
            .Test("x1..x20", "double-cauchy", Paper with { Splits = 10, Screening = Screening.ElasticNet })
            .SplitsToDataFrame();
        Assert.All(splits["status"].Cast<string>(), status => Assert.Equal("ok", status));
        Assert.Equal(1, splits["kept"].Cast<int>().Min());
    }

    [Fact]
    public void SplitsThatCannotBeFittedAreCountedAndLeftOut()
    {
        // Two cases and two controls share a level, so a half often holds only one kind of them.
        DataFrame data = Reference.Data;
        double[] y = data.Numbers("case");
        int[] rare = [.. Enumerable.Range(0, 240).GroupBy(i => y[i]).SelectMany(same => same.Take(2))];
        data.With("ward", y.Select((_, i) => rare.Contains(i) ? "small" : "large"));
        TestResult result = NullModel.Fit(data, "case ~ ward").Test("x1..x10", "double-cauchy", Paper);
        double[] usable = [.. result.SplitsToDataFrame().Numbers("pValue").Where(double.IsFinite)];
        Assert.InRange(usable.Length, 5, 45);
        Expect.Close(Cauchy(usable), result.PValue);
        Assert.Contains(result.Warnings, warning =>
            warning.StartsWith($"{50 - usable.Length} of 50 splits were left out", StringComparison.Ordinal)
            && warning.Contains("wardsmall")
        );

        data.With("y", y.Select((_, i) => i == 0 ? 1.0 : 0));
        Expect.Refused(() => NullModel.Fit(data, "y ~ 1").Test("x1..x10", "double-cauchy"), "No split");
    }

    [Fact]
    public void ALevelOrAVariantThatAHalfLacksDoesNoHarm()
    {
        DataFrame data = Reference
            .Data.With("ward", Enumerable.Range(0, 240).Select(i => i == 0 ? "alone" : "main"))
            .With("single", Frames.Make(240, i => i == 7 ? 1 : 0));
        NullModel model = NullModel.Fit(data, "y ~ ward");
        TestResult result = model.Test("x1,x2,single", "double-cauchy", Paper);
        Assert.All(result.SplitsToDataFrame()["status"].Cast<string>(), status => Assert.Equal("ok", status));
        Assert.InRange(result.SelectionToDataFrame().Numbers("selected")[2], 0.25, 0.75);
        Assert.Contains(model.Test("single", "double-cauchy", Paper).Warnings, warning =>
            warning.Contains("no kept variable varies")
        );
    }

    [Theory]
    [InlineData(Screening.DcSis)]
    [InlineData(Screening.ElasticNet)]
    public void UnitsDoNotMatter(Screening screening)
    {
        DataFrame data = Reference.Data;
        var options = Few with { Keep = 4, Screening = screening };
        double P(TestOptions chosen) => NullModel.Fit(data, "y ~ age").Test("x1..x10", "double-cauchy", chosen).PValue;
        double plain = P(options);
        data.With("x3", data.Numbers("x3").Select(x => 5 - (1e9 * x)))
            .With("y", data.Numbers("y").Select(y => 1e-9 * y));
        Expect.Close(plain, P(options));
        Expect.Close(plain, P(options with { Weights = Weights.InOrder(Enumerable.Repeat(-7.0, 10)) }));
    }

    [Fact]
    public void AUsersWeightsMultiplyTheTestedColumns()
    {
        // A variable of almost no weight is as good as absent from T₁ and T₂.
        NullModel model = Reference.Model("gaussian");
        TestResult weighted = model.Test(
                "x1..x4",
                "double-cauchy",
                Few with
                {
                    Weights = Weights.InOrder([1, 1, 1e-9, 1]),
                }
            ),
            without = model.Test("x1,x2,x4", "double-cauchy", Few);
        Expect.Close(without["1"].PValue, weighted["1"].PValue);
        Expect.Close(without["2"].PValue, weighted["2"].PValue);
    }

    [Fact]
    public void RothmansEstimateChangesOnlyTheQuadraticTails()
    {
        NullModel model = Reference.Model("gaussian");
        TestResult plain = model.Test("x1..x12", "double-cauchy", Few),
            sparse = model.Test("x1..x12", "double-cauchy", Few with { Rothman = true });
        Assert.Equal(plain["1"].PValue, sparse["1"].PValue);
        Assert.Equal(plain["2"].Statistic, sparse["2"].Statistic);
        // Shrinking the correlations thins the tail.
        Assert.InRange(sparse["2"].Log10P - plain["2"].Log10P, -1, -1e-3);
    }

    [Fact]
    public void OptionsThatAreWrongOrWouldBeIgnoredAreRefused()
    {
        NullModel model = Reference.Model("gaussian");
        void Refused(string test, TestOptions options, params string[] fragments) =>
            Expect.Refused(() => model.Test("x1..x5", test, options), fragments);
        Refused("double-cauchy", new() { Splits = 0 }, "splits");
        Refused("double-cauchy", new() { TrainingShare = double.NaN }, "training-share");
        Refused("double-cauchy", new() { TrainingShare = 0.01 }, "2 subjects to train");
        Refused("double-cauchy", new() { Keep = 0 }, "keep");
        Refused("double-cauchy", new() { Keep = 3, Screening = Screening.None }, "keep");
        Refused("double-cauchy", new() { PValue = PValueMethod.Bootstrap }, "calibrated, asymptotic");
        Refused("double-cauchy", new() { PValue = PValueMethod.Calibrated, Rothman = true }, "rothman");
        Refused("prs", Few, "double-cauchy");
        Refused("prs", new() { Rothman = true }, "rothman");
        Refused("skat", new() { Screening = Screening.Sis }, "screening");
        Refused("side-information", new(), "needs weights");
        Expect.Refused(() => model.Test("x1..x5", "burden").SplitsToDataFrame(), "does not split");
    }

    private static double Cauchy(double[] ps) =>
        0.5 - (Math.Atan(ps.Average(p => Trig.Cot(Math.PI * Math.Min(p, 0.999)))) / Math.PI);
}
