using System.Text.Json;
using Glmaspu.Numerics;
using Glmaspu.Tests.Scans;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Simulation;

public class SimulationTests
{
    /// <summary>One normal variable and a linear model: the score test's z is near √n × ρ, for the correlation ρ = c / √(1 + c²).</summary>
    private static readonly SimulationDesign OneVariable = new()
    {
        Name = "double-cauchy",
        Variables = 1,
        Subjects = 400,
        Family = Family.Gaussian,
    };

    private static readonly SimulationOptions Score = new()
    {
        Test = "burden",
        TestOptions = new() { PValue = PValueMethod.Asymptotic },
    };

    [Theory]
    [InlineData(PValueMethod.Asymptotic)]
    [InlineData(PValueMethod.Calibrated)]
    public void PowerMatchesTheNormalLaw(PValueMethod method)
    {
        SimulationResult result = OneVariable.Simulate(
            Score with
            {
                Effects = [0, 0.05, 0.12],
                Replicates = 600,
                TestOptions = new() { PValue = method },
            }
        );
        foreach (SimulationRow row in result["burden"])
        {
            double shift = 20 * row.Effect / Math.Sqrt(1 + (row.Effect * row.Effect)),
                power = Normal.CDF(0, 1, shift - 1.96) + Normal.CDF(0, 1, -shift - 1.96);
            Assert.Equal(power, row.Power, 3.5 * Math.Sqrt(power * (1 - power) / 600));
        }
    }

    [Fact]
    public void AGenomeWideLevelIsDecidedAsTheExactLawDecidesIt()
    {
        var pairs = new System.Collections.Concurrent.ConcurrentBag<(double Drawn, double Exact)>();
        (OneVariable with { Subjects = 100 }).Simulate(
            new()
            {
                Alpha = 1e-7,
                Effects = [0.6],
                Replicates = 12,
                Analyses = new Dictionary<string, Func<SimulatedData, TestResult>>
                {
                    ["aspu"] = d =>
                    {
                        TestResult result = d.Model.Aspu(d.Set, d.Options);
                        double r = Correlation.Pearson(d.ToDataFrame().Numbers("y"), d.ToDataFrame().Numbers("x1"));
                        pairs.Add(
                            (result.PValue, 2 * StudentT.CDF(0, 1, 98, -Math.Abs(r) * Math.Sqrt(98 / (1 - (r * r)))))
                        );
                        return result;
                    },
                },
            }
        );
        (double Drawn, double Exact)[] clear = [.. pairs.Where(pair => Math.Abs(Math.Log10(pair.Exact) + 7) > 0.5)];
        Assert.Equal(2, clear.DistinctBy(pair => pair.Exact < 1e-7).Count());
        Assert.All(clear, pair => Assert.Equal(pair.Exact < 1e-7, pair.Drawn < 1e-7));
    }

    [Theory]
    [InlineData(40)]
    [InlineData(3000)]
    public void TheSampleSizeMatchesTheTextbookFormula(int start)
    {
        // n = ((z₀.₉₇₅ + z₀.₈) / atanh ρ)² + 3 for a correlation (Fisher's z).
        double expected = Math.Pow((1.95996 + 0.84162) / Math.Atanh(0.15 / Math.Sqrt(1.0225)), 2) + 3;
        SampleSize size = Assert.Single(
            (OneVariable with { Subjects = start })
                .Simulate(Score with { Effects = [0.15], TargetPower = 0.8, Replicates = 600 })
                .SampleSizes
        );
        Expect.Close(expected, size.Subjects.Value, 0.12);
        Assert.True(size.Lower < size.Subjects && size.Subjects < size.Upper);
    }

    [Fact]
    public void AnUnreachablePowerIsSaidToBeSo()
    {
        SimulationResult result = (OneVariable with { Subjects = 20 }).Simulate(
            Score with
            {
                Effects = [1e-6],
                TargetPower = 0.9,
                Replicates = 20,
            }
        );
        Assert.Null(result.SampleSizes[0].Subjects);
        Assert.Contains("more than 5,120 subjects", result.ToString());
    }

    [Fact]
    public void IntervalsAreThoseOfRsBinomTest()
    {
        // binom.test(7, 100)$conf.int
        Expect.Close(0.02860529, Proportion.Interval(7, 100).Lower);
        Expect.Close(0.13891973, Proportion.Interval(7, 100).Upper);
    }

    [Fact]
    public void TheCommandGivesTheLibrarysRowsOnAnyThreads()
    {
        using var genotypes = Genotypes.Open(ExampleData.Bed);
        SimulationResult expected = new SimulationDesign
        {
            Set = genotypes.Select(Sets.Genes(ExampleData.GeneFile)["APP"]),
            Sparsity = 0.2,
            Signs = EffectSigns.Positive,
            Subjects = 200,
        }.Simulate(
            new()
            {
                Test = "aspu,skat",
                Components = ["inf"],
                Effects = [0, 1],
                Replicates = 30,
                TestOptions = new() { Seed = 3, Threads = 2 },
            }
        );
        JsonElement printed = Shell
            .Glmaspu(
                "simulate",
                "--genotypes",
                ExampleData.Bed,
                "--genes",
                ExampleData.GeneFile,
                "--set",
                "APP",
                "--sparsity",
                "0.2",
                "--signs",
                "positive",
                "--subjects",
                "200",
                "--test",
                "aspu,skat",
                "--components",
                "inf",
                "--effects",
                "0,1",
                "--replicates",
                "30",
                "--seed",
                "3",
                "--threads",
                "1",
                "--format",
                "json"
            )
            .Json;
        Assert.Equal(["aspu", "aspu:inf", "skat"], expected.Rows.Take(3).Select(row => row.Test));
        Assert.Equal(
            expected.Rows.Select(row => (row.Test, row.Rejections)),
            printed
                .GetProperty("rows")
                .EnumerateArray()
                .Select(row => (row.GetProperty("test").GetString(), row.GetProperty("rejections").GetInt32()))
        );
        Assert.True(expected["aspu"][1].Lower > expected["aspu"][0].Upper);
    }

    [Fact]
    public void ThePlantedDesignHasItsPrevalenceAndItsCoefficients()
    {
        SimulatedData data = new SimulationDesign
        {
            Subjects = 40_000,
            Variables = 20,
            Sparsity = 0.2,
            Prevalence = 0.1,
        }.Example(0.5);
        DataFrame table = data.ToDataFrame();
        Assert.Equal(0.1, table.Numbers("y").Average(), 0.006);
        Coefficient[] fitted =
        [
            .. NullModel
                .Fit(table, $"y ~ z1 + {string.Join(" + ", Enumerable.Range(1, 20).Select(j => $"x{j}"))}")
                .Coefficients.Skip(2),
        ];
        Assert.All(fitted, c =>
            Assert.Equal(data.Causal.Contains(c.Name) ? 0.5 : 0, Math.Abs(c.Estimate), 4 * c.StandardError)
        );
        Assert.Equal((2, 2), (fitted.Count(c => c.Estimate > 0.3), fitted.Count(c => c.Estimate < -0.3)));
    }

    [Fact]
    public void AdjacentCausalVariablesAreOneRun()
    {
        int[] places =
        [
            .. new SimulationDesign { Adjacent = true }
                .Example()
                .Causal.Select(name => int.Parse(name[1..], System.Globalization.CultureInfo.InvariantCulture)),
        ];
        Assert.Equal(Enumerable.Range(places[0], 5), places);
    }

    [Fact]
    public void TheAspuDesignHasThePapersCorrelations()
    {
        DataFrame table = new SimulationDesign
        {
            Name = "aspu",
            Subjects = 30_001,
            Variables = 8,
        }
            .Example()
            .ToDataFrame();
        Assert.Equal(1, table.Numbers("x5").Variance(), 0.04);
        Assert.Equal(0, table.Numbers("x1").Kurtosis(), 0.12);
        Assert.All([1, 2, 3, 4], lag =>
            Assert.Equal(
                lag > 3 ? 0 : Math.Pow(0.4, lag),
                Correlation.Pearson(table.Numbers("x3"), table.Numbers($"x{3 + lag}")),
                0.025
            )
        );
    }

    [Theory]
    [InlineData("planted")]
    [InlineData("aspu")]
    [InlineData("aispu")]
    [InlineData("aispu-linear")]
    [InlineData("double-cauchy")]
    [InlineData("zip-vc")]
    public void EachDesignsOwnTestUsuallyFindsItsLargestEffect(string name)
    {
        double effect = Glmaspu.Simulation.Recipe.All.Single(recipe => recipe.Name == name).Effects[^1];
        SimulationRow row = Assert.Single(
            new SimulationDesign { Name = name }
                .Simulate(
                    new()
                    {
                        Effects = [effect],
                        Replicates = 6,
                        TestOptions = new() { Splits = name == "double-cauchy" ? 4 : null },
                    }
                )
                .Rows
        );
        Assert.InRange(row.Rejections, 3, 6);
    }

    [Fact]
    public void DataSetsThatCannotBeFittedAreCountedAndNamed()
    {
        SimulationResult result = new SimulationDesign
        {
            Subjects = 30,
            Variables = 3,
            Prevalence = 0.05,
        }.Simulate(new() { Effects = [0], Replicates = 60 });
        Assert.Equal(60, result.Rows[0].Replicates + result.Rows[0].Failed);
        Assert.Contains($"could not run on {result.Rows[0].Failed} data sets", Assert.Single(result.Warnings));
    }

    [Fact]
    public void ARunCanBeCancelled()
    {
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            OneVariable.Simulate(
                Score with
                {
                    Replicates = 10_000_000,
                },
                new ProgressCallback(_ => stop.Cancel()),
                stop.Token
            )
        );
    }

    [Theory]
    [InlineData("Did you mean 'aspu'?", "--design", "apsu")]
    [InlineData("no setting confounding", "--confounding", "0.5")]
    [InlineData("subjects must be from 20", "--subjects", "2e9")]
    [InlineData("sparsity is the share", "--sparsity", "5")]
    [InlineData("exactly one effect", "--target-power", "0.8")]
    [InlineData("needs a zero-inflated", "--test", "zip-vc")]
    [InlineData("has a component '9'", "--components", "9")]
    [InlineData("needs --data", "--set", "x1")]
    public void BadSettingsAreRefusedAtOnce(string message, params string[] words)
    {
        CommandResult run = Shell.Glmaspu(["simulate", "--replicates", "1e6", .. words]);
        Assert.Equal(2, run.Exit);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void AnExampleNeverReplacesAnotherFile()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("study.csv", "precious");
        Assert.Equal((2, "precious"), (Shell.Glmaspu("example", "--out", path).Exit, File.ReadAllText(path)));
        Assert.Equal(
            (0, 0),
            (Shell.Glmaspu("example", "--out", path, "--force").Exit, Shell.Glmaspu("example", "--out", path).Exit)
        );
        Assert.Equal(new SimulationDesign().Example().ToDataFrame().Numbers("z1"), Table.Read(path).Numbers("z1"));
    }
}
