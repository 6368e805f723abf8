using Glmaspu.Models;
using Glmaspu.SetTests;
using Glmaspu.Simulation;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Interactions;

public class AispuTests
{
    private const string Set = "x1..x20";

    private static readonly TestOptions WithEnv = new() { Environment = "env", Threads = 1 };

    [Theory]
    [InlineData("y", Family.Gaussian, "aispu", PValueMethod.Calibrated)]
    [InlineData("case", Family.Binomial, "aispu", PValueMethod.Calibrated)]
    [InlineData("count", Family.Poisson, "aispu", PValueMethod.Calibrated)]
    [InlineData("case", Family.Binomial, "aispu", PValueMethod.Bootstrap)]
    [InlineData("y", Family.Gaussian, "aispu", PValueMethod.Asymptotic)]
    [InlineData("count", Family.Poisson, "aispu", PValueMethod.Banded)]
    [InlineData("case", Family.Binomial, "gesat", PValueMethod.Asymptotic)]
    [InlineData("y", Family.Gaussian, "gesat-sim", PValueMethod.Bootstrap)]
    [InlineData("case", Family.Binomial, "uminp", PValueMethod.Asymptotic)]
    [InlineData("y", Family.Gaussian, "nst", PValueMethod.Bootstrap)]
    [InlineData("y", Family.Gaussian, "st", PValueMethod.Bootstrap)]
    public void RecodingTheEnvironmentOrTheAllelesChangesNothing(
        string outcome,
        Family family,
        string test,
        PValueMethod method
    )
    {
        TestOptions options = WithEnv with
        {
            PValue = method,
            Draws = method == PValueMethod.Banded || test is "gesat" or "uminp" ? null : 256,
        };
        double PValue(DataFrame data, int threads = 1) =>
            NullModel.Fit(data, $"{outcome} ~ age", family).Test(Set, test, options with { Threads = threads }).PValue;
        DataFrame original = Reference.Data,
            flipped = Reference.Data;
        double[] e = original.Numbers("env");
        for (int j = 1; j <= 20; j++)
            flipped.With($"x{j}", original.Numbers($"x{j}").Select(g => 2 - g));
        double expected = PValue(original);
        Assert.Equal(expected, PValue(original, threads: 3));
        Expect.Close(expected, PValue(flipped), 1e-5, "alleles");
        Expect.Close(expected, PValue(original.With("env", e.Select(x => x + 1))), 1e-5, "1/2");
        Expect.Close(expected, PValue(original.With("env", e.Select(x => 1 - (2 * x)))), 1e-5, "±1");
        Expect.Close(expected, PValue(original.With("env", e.Select(x => x > 0 ? "current" : "never"))), 1e-5, "words");
    }

    [Theory]
    [InlineData("case", PValueMethod.Calibrated)]
    [InlineData("case", PValueMethod.Bootstrap)]
    [InlineData("y", PValueMethod.Bootstrap)]
    [InlineData("y", PValueMethod.Asymptotic)]
    [InlineData("case", PValueMethod.Banded)]
    public void WithoutAPenaltyItIsAspuOfTheProducts(string outcome, PValueMethod method)
    {
        DataFrame data = Reference.Data;
        double[] Centered(string name) => [.. data.Numbers(name).Select(value => value - data.Numbers(name).Average())];
        Matrix<double> products = Matrix<double>.Build.DenseOfColumns(
            new[] { "x1", "x5", "x9" }.Select(name => Centered(name).Zip(Centered("env"), (g, e) => g * e))
        );
        var options = new TestOptions { PValue = method, Draws = method == PValueMethod.Banded ? null : 500 };
        TestResult expected = NullModel.Fit(data, $"{outcome} ~ age + env + x1 + x5 + x9").Aspu(products, options);
        TestResult actual = NullModel
            .Fit(data, $"{outcome} ~ age")
            .Test(
                "x1,x5,x9",
                options: options with
                {
                    Environment = "env",
                    Penalty = new() { Penalty = Penalty.None },
                }
            );
        Assert.Equal(
            ("aispu", $"{outcome} ~ age + env", "x5:env"),
            (actual.Test, actual.Model.Formula, actual.Scores[1].Name)
        );
        foreach ((TestComponent want, TestComponent got) in expected.Components.Zip(actual.Components))
        {
            Expect.Close(want.Statistic, got.Statistic, 1e-5, want.Name);
            // The draws are the same, but a bootstrap refit's tolerance can move one across the data.
            Assert.Equal(want.PValue, got.PValue, 2.5 / 500);
        }
    }

    [Fact]
    public void ABootstrapRefitIsTheFitOfTheDrawnOutcome()
    {
        var options = new PenaltyOptions { Lambda = 0.02, Tau = 0.15 };
        DataFrame data = Reference.Data;
        Func<double[], double[]> refit = NullModel
            .Fit(data, "case ~ age")
            .Penalize(Reference.Set, options)
            .Regression.Refitter();
        foreach (int shift in new[] { 1, 50 })
        {
            double[] y = [.. data.Numbers("case").Select((value, i) => i % 7 == shift % 7 ? 1 - value : value)];
            PenalizedModel exact = NullModel
                .Fit(Reference.Data.With("case", y), "case ~ age")
                .Penalize(Reference.Set, options);
            // Each coefficient may be off by the solver's tolerance, in standard errors, and a residual's deviation is at most a half.
            double distance = Math.Sqrt(
                exact.AtEstimates.Glm.Residuals.Zip(refit(y), (a, b) => (a - b) * (a - b)).Sum()
            );
            Assert.InRange(distance, 0, 0.5 * PenalizedSolver.Rough * Math.Sqrt(exact.Coefficients.Count));
        }
    }

    [Fact]
    public void TheBootstrapStepsUpTenfold()
    {
        NullModel model = NullModel
            .Fit(Reference.Data, "y ~ age + sex")
            .Penalize("x50..x60", new() { Lambda = 0.04, Tau = 0.15 });
        Assert.Equal(1000, model.Test("x30..x32", options: new() { PValue = PValueMethod.Bootstrap }).Draws);
        Assert.Equal([1000, 10_000, 100_000], DrawsFor(1e-4));
        Assert.Equal([1000], DrawsFor(0.005));
        Assert.Equal(1_000_000, DrawsFor(1e-30)[^1]);

        static List<int> DrawsFor(double p)
        {
            List<int> tried = [];
            StepUp.Run(new(), draws =>
            {
                tried.Add(draws);
                return new(null, PValueMethod.Bootstrap, Finding.Exact(Math.Log(p)), []);
            });
            return tried;
        }
    }

    [Fact]
    public void APenalizedModelGivesTheSameAsPenalizingInTheTest()
    {
        NullModel plain = NullModel.Fit(Reference.Data, "case ~ age + env");
        PenalizedModel model = plain.Penalize(Set);
        TestResult result = model.Test(Set, options: WithEnv);
        Assert.Same(model, result.Model);
        Assert.Equal(plain.Test(Set, options: WithEnv).PValue, result.PValue);
        Assert.Equal(
            result.PValue,
            NullModel.Fit(Reference.Data, "case ~ age").Penalize("x1..x10").Test(Set, options: WithEnv).PValue
        );
    }

    [Fact]
    public void ASetIsTestedBeyondTheNuisanceColumns()
    {
        DataFrame data = Reference.Data;
        data.With("proxy", data.Numbers("x3").Zip(data.Numbers("x40"), (a, b) => a + (0.3 * b)))
            .With("y", data.Numbers("y").Zip(data.Numbers("x3"), (y, g) => y + g));
        NullModel plain = NullModel.Fit(data, "y ~ age + sex");
        Assert.True(plain.Test("proxy", options: new() { Draws = 999 }).IsBound);
        PenalizedModel model = plain.Penalize("x1..x30");
        TestResult result = model.Test("x30,proxy", options: new() { Weights = Weights.InOrder([5, 1]) });
        Assert.True(result.PValue > 0.01);
        Assert.Equal("x30 (among the penalized columns)", result.Dropped.Single().ToString());
        Assert.True(model.Test("proxy", options: new() { Beta0 = [3], Draws = 999 }).PValue < 0.01);
        Expect.Refused(() => model.Test("x1"), "among the penalized columns");
    }

    [Fact]
    public void RowsWithoutTheEnvironmentAreDropped()
    {
        DataFrame data = Reference.Data;
        TestResult gaps = NullModel
            .Fit(data.With("env", data.Numbers("env").Select((e, i) => i % 10 == 0 ? double.NaN : e)), "y ~ age")
            .Test(Set, options: WithEnv);
        TestResult complete = NullModel
            .Fit(data[Enumerable.Range(0, 240).Where(i => i % 10 != 0)], "y ~ age")
            .Test(Set, options: WithEnv);
        Assert.Equal((216, 24, complete.PValue), (gaps.N, gaps.Model.DroppedRows, gaps.PValue));
    }

    [Fact]
    public void NeitherAFactorsLabelsNorAColumnsUnitsMatter()
    {
        DataFrame data = Reference.Data;
        TestResult Run(string environment) =>
            NullModel
                .Fit(data, "y ~ sex")
                .Test("x1..x5", options: WithEnv with { Environment = environment, Draws = 500 });
        TestResult before = Run("site,age");
        Assert.Equal(15, before.Variables);
        data.With("site", ((StringDataFrameColumn)data["site"]).Select(site => (double)(site[0] % 7)).ToArray())
            .With("age", data.Numbers("age").Select(age => 12 * age));
        Assert.Equal(before.PValue, Run("factor(site),age").PValue);
    }

    [Fact]
    public void TwoSetsInteractThroughEachPairOnce()
    {
        DataFrame data = Reference.Data;
        data.With(
            "y",
            data.Numbers("y")
                .Zip(data.Numbers("x3").Zip(data.Numbers("x40"), (a, b) => a * b), (y, product) => y + (1.5 * product))
        );
        NullModel model = NullModel.Fit(data, "y ~ age");
        TestResult result = model.Test("x1..x5", options: new() { InteractWith = "x38..x41", Draws = 999 });
        Assert.Equal((20, "x3:x40", true), (result.Variables, result.Top.Name, result.PValue < 0.01));
        Assert.Equal(
            ["x1:x2", "x1:x3", "x1:x4", "x2:x3", "x2:x4", "x3:x4"],
            model.Test("x1..x3", options: new() { InteractWith = "x2..x4" }).Scores.Select(score => score.Name)
        );
    }

    [Fact]
    public void WeightsGoToEachVariablesProducts()
    {
        NullModel model = NullModel.Fit(Reference.Data, "y ~ age");
        TestResult flat = model.Test("x1..x3", options: WithEnv);
        TestResult weighted = model.Test(
            "x1..x3",
            options: WithEnv with
            {
                Weights = Weights.ByName(new Dictionary<string, double> { ["x1"] = 1, ["x3"] = 4 }),
            }
        );
        Assert.Equal("x2:env", weighted.Dropped.Single().Name);
        Expect.Close(4 * flat.Scores[2].Score, weighted.Scores[1].Score);
    }

    /// <summary>Cross-validation cannot see the effect of a variant with one carrier, and that variant's product is its main effect.</summary>
    [Fact]
    public void AMainEffectThatWasNotSelectedIsNoInteraction()
    {
        DataFrame data = Reference.Data;
        data.With("single", Frames.Make(240, i => i == 0 ? 1 : 0))
            .With("y", data.Numbers("y").Select((y, i) => i == 0 ? y + 6 : y));
        TestResult result = NullModel
            .Fit(data, "y ~ age")
            .Test(
                "single,x30",
                options: WithEnv with
                {
                    Penalty = new() { Lambda = 1, Tau = 1 },
                }
            );
        Assert.Equal("single:env", result.Dropped.Single().Name);
    }

    [Fact]
    public void ARefitThatSeparatesFallsBackToTheBootstrap()
    {
        DataFrame data = Reference.Data;
        data.With("marker", data.Numbers("case").Select((y, i) => i % 3 == 0 ? y : 0));
        TestResult result = NullModel
            .Fit(data, "case ~ age")
            .Test(
                "marker,x1..x5",
                options: WithEnv with
                {
                    Penalty = new() { Penalty = Penalty.Lasso, Lambda = 0.02 },
                }
            );
        Assert.Equal(PValueMethod.Bootstrap, result.Method);
        Assert.Contains("separation", result.Warnings.Single());
    }

    [Theory]
    [InlineData(1, PValueMethod.Bootstrap, false)]
    [InlineData(2, PValueMethod.Bootstrap, true)]
    [InlineData(2, PValueMethod.Calibrated, false)]
    public void AMethodThatAssumesEqualVarianceWarnsWhenItIsNot(double deviation, PValueMethod method, bool warns)
    {
        (DataFrame data, Matrix<double> genotypes) = new InteractionDesign(400, 5)
        {
            Exposed = 0.25,
            ExposedDeviation = deviation,
        }.Draw(1, 0);
        TestResult result = NullModel
            .Fit(data, InteractionDesign.Formula)
            .Test(
                genotypes,
                options: new()
                {
                    Environment = "e",
                    PValue = method,
                    Draws = 64,
                }
            );
        Assert.Equal(warns, result.Warnings.Any(warning => warning.Contains("variance differs")));
    }

    [Fact]
    public void ItFindsASparseInteractionAmongMoreVariantsThanSubjects()
    {
        (DataFrame data, Matrix<double> genotypes) = new InteractionDesign(200, 400, 2, 2)
        {
            Sparsity = 0.0125,
            Strength = 5,
            Centered = true,
        }.Draw(1, 0);
        Assert.Equal(100, data.Numbers("y").Sum());
        Assert.True(
            NullModel
                .Fit(data, InteractionDesign.Formula)
                .Test(genotypes, options: new() { Environment = "e", Draws = 999 })
                .PValue < 0.05
        );
    }

    [Fact]
    public void AScanFindsThePlantedInteractionAndNotThePlantedMainEffect()
    {
        using var genotypes = Genotypes.Open(Repository.PathOf("data/eur.bed"));
        using var scratch = new ScratchFolder();
        string[] lines =
        [
            .. File.ReadLines(Repository.PathOf("data/genes.loc"))
                .Where(line => line.Split('\t', ' ')[0] is "SYN3" or "PLCB1" or "APP"),
        ];
        SetCollection genes = Sets.Genes(scratch.Write("genes.loc", string.Join('\n', lines)));
        DataFrame traits = Table.Read(Repository.PathOf("data/traits.tsv"));
        var options = new TestOptions { Environment = "smoker", Draws = 2000 };
        foreach ((string trait, string[] expected) in new (string, string[])[] { ("sbp", ["SYN3"]), ("ldl", []) })
        {
            NullModel model = NullModel.Fit(traits, $"{trait} ~ age + sex");
            ScanResult scan = model.Scan(genotypes, genes, new() { TestOptions = options });
            Assert.Equal(expected, scan.Tested.Where(row => row.PValue < 0.005).Select(row => row.Set));
            Expect.Close(
                model.Test(genotypes.Select(genes["APP"]), options: options).PValue,
                scan.Tested.Single(row => row.Set == "APP").PValue.Value,
                1e-7,
                "a scan keeps eight digits"
            );
        }
    }

    [Fact]
    public void OptionsThatWouldBeIgnoredAreRefused()
    {
        NullModel model = NullModel.Fit(Reference.Data.With("flat", new double[240]), "case ~ age");
        Expect.Refused(() => model.Test(Set, "aispu"), "needs an environment");
        Expect.Refused(() => model.Test(Set, "aspu", WithEnv), "'aspu' does not test interactions");
        Expect.Refused(() => model.Penalize("x50").Aspu(Set), "aispu");
        Expect.Refused(() => model.Test(Set, "st", WithEnv), "gaussian");
        Expect.Refused(() => model.Test(Set, options: WithEnv with { InteractWith = "x30" }), "not both");
        Expect.Refused(() => model.Test(Set, options: WithEnv with { Beta0 = [1] }), "beta0");
        Expect.Refused(() => model.Test(Set, options: new() { Penalty = new() }), "environment");
        Expect.Refused(() => model.Test(Set, "gesat", WithEnv with { Penalty = new() }), "its own way");
        Expect.Refused(() => model.Test(Set, "uminp", WithEnv with { Weights = Weights.Beta() }), "no weights");
        Expect.Refused(
            () => model.Penalize("x50").Test(Set, options: WithEnv with { Penalty = new() }),
            "already penalized"
        );
        Expect.Refused(() => model.Test("env..x3", options: WithEnv), "includes the environment");
        Expect.Refused(() => model.Test("flat", options: WithEnv), "constant");
        Expect.Refused(() => model.Test(Set, options: new() { Environment = "case" }), "outcome");
        Expect.Refused(() => model.Test(Set, options: new() { Environment = "flat" }), "same in every");
        Expect.Refused(() => model.Test(Set, options: new() { Environment = "id" }), "240 levels");
        Expect.Refused(() => model.Test(Set, options: new() { Environment = "evn" }), "Did you mean 'env'");
        Expect.Refused(() => NullModel.Fit(Reference.Data, "y ~ 0 + age").Test(Set, options: WithEnv), "intercept");
    }
}
