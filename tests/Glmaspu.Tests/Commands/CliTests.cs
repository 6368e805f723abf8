using System.Globalization;
using System.Text.Json;

namespace Glmaspu.Tests.Commands;

public class CliTests
{
    private static readonly string[] Model = ["--data", Reference.TablePath, "--formula", "case ~ age + sex + site"];

    [Fact]
    public void FitPrintsTheContractsFields()
    {
        JsonElement fit = Shell.Glmaspu(["fit", .. Model, "--format", "json"]).Json;
        Assert.Equal(
            ("binomial", 240, 0),
            (
                fit.GetProperty("family").GetString(),
                fit.GetProperty("n").GetInt32(),
                fit.GetProperty("warnings").GetArrayLength()
            )
        );
        Expect.Close(Reference.Number("binomial", "deviance"), fit.GetProperty("deviance").GetDouble());
        Expect.Close(-0.5 * Reference.Number("binomial", "deviance"), fit.GetProperty("logLikelihood").GetDouble());
        JsonElement sex = fit.GetProperty("coefficients")[2];
        Assert.Equal("sexM", sex.GetProperty("name").GetString());
        Expect.Close(Reference.Number("binomial", "coefficients", "sexM"), sex.GetProperty("estimate").GetDouble());
        Expect.Close(
            Reference.Number("binomial", "standardErrors", "sexM"),
            sex.GetProperty("standardError").GetDouble()
        );
    }

    [Fact]
    public void TestGivesTheLibrarysNumbersInAnyCulture()
    {
        TestResult expected = Reference
            .Model("binomial")
            .Aspu(
                Reference.Set,
                new()
                {
                    Seed = 5,
                    Precision = 0.15,
                    Powers = [1, 2, double.PositiveInfinity],
                    Beta0 = [-0.01],
                }
            );
        CultureInfo.CurrentCulture = new("de-DE");
        JsonElement test = Shell
            .Glmaspu([
                "test",
                .. Model,
                "--set",
                "x*",
                "--seed=5",
                "--precision",
                "0.15",
                "--powers",
                "1,2,inf",
                "--beta0",
                "-0.01",
                "--threads",
                "1",
                "--format",
                "json",
            ])
            .Json;
        Assert.Equal(
            ("aspu", "calibrated", 240, 60),
            (
                test.GetProperty("test").GetString(),
                test.GetProperty("method").GetString(),
                test.GetProperty("n").GetInt32(),
                test.GetProperty("variables").GetInt32()
            )
        );
        Assert.Equal(
            (expected.PValue, expected.Log10P, expected.RelativeError),
            (
                test.GetProperty("pValue").GetDouble(),
                test.GetProperty("log10P").GetDouble(),
                test.GetProperty("relativeError").GetDouble()
            )
        );
        Assert.Equal(
            expected.Components.Select(c => (c.Name, c.Statistic, c.PValue, c.Log10P)),
            test.GetProperty("components")
                .EnumerateArray()
                .Select(c =>
                    (
                        c.GetProperty("name").GetString(),
                        c.GetProperty("statistic").GetDouble(),
                        c.GetProperty("pValue").GetDouble(),
                        c.GetProperty("log10P").GetDouble()
                    )
                )
        );
    }

    [Fact]
    public void WarningsGoToStandardError()
    {
        CommandResult run = Shell.Glmaspu(["test", .. Model, "--set", "x1..x20", "--pvalue", "banded"]);
        Assert.Matches("^.+ and .+, by aSPU: p = ", run.Output);
        Assert.DoesNotContain("Warning", run.Output);
        Assert.Matches("^Warning: .*calibrated", run.Error);
    }

    [Fact]
    public void AListOfTestsGivesOneTable() =>
        Assert.Equal(
            ["goeman", "aspu"],
            Shell
                .Glmaspu(["test", .. Model, "--set", "x1..x9", "--test", "goeman,aspu", "--format", "json"])
                .Json.EnumerateArray()
                .Select(test => test.GetProperty("test").GetString())
        );

    [Fact]
    public void TablesAreJoinedByIdAndMayBeTransposed()
    {
        using var folder = new ScratchFolder();
        string[][] rows = [.. File.ReadLines(Reference.TablePath).Select(line => line.Split(','))];
        string traits = folder.Write("traits.csv", string.Join('\n', rows.Select(row => string.Join(',', row[..10]))));
        string[][] shuffled = [rows[0], .. rows[1..].Reverse()];
        string genes = folder.Write(
            "genes.tsv",
            string.Join(
                '\n',
                Enumerable.Range(10, 60).Prepend(0).Select(j => string.Join('\t', shuffled.Select(row => row[j])))
            )
        );
        CommandResult run = Shell.Glmaspu(
            "test",
            "--data",
            traits,
            "--data",
            genes,
            "--transpose",
            "--formula",
            Model[3],
            "--set",
            "x*",
            "--format",
            "json"
        );
        Expect.Close(
            Reference.Number("binomial", "spuStatistics", "2"),
            run.Json.GetProperty("components")[1].GetProperty("statistic").GetDouble()
        );
    }

    [Fact]
    public void AGeneARegionAndAListNameTheSameVariants()
    {
        JsonElement Test(params string[] set) =>
            Shell
                .Glmaspu([
                    "test",
                    "--data",
                    Repository.PathOf("data/traits.tsv"),
                    "--formula",
                    "noise ~ age",
                    "--genotypes",
                    Repository.PathOf("data/eur.bed"),
                    "--format",
                    "json",
                    .. set,
                ])
                .Json;
        JsonElement gene = Test("--genes", Repository.PathOf("data/genes.loc"), "--set", "APP");
        string[] place = File.ReadLines(Repository.PathOf("data/genes.loc"))
            .Select(line => line.Split('\t'))
            .Single(fields => fields[0] == "APP");
        string[] ids =
        [
            .. gene.GetProperty("scores").EnumerateArray().Select(score => score.GetProperty("name").GetString()),
        ];
        Assert.Contains("rs380417", ids);
        Assert.Matches("^[ACGT]$", gene.GetProperty("scores")[0].GetProperty("countedAllele").GetString());
        Assert.Equal(gene.ToString(), Test("--region", $"chr{place[1]}:{place[2]}-{place[3]}").ToString());
        Assert.Equal(gene.ToString(), Test("--set", string.Join(',', ids)).ToString());
    }

    [Theory]
    [InlineData("Did you mean 'x1'?", "--set", "xx1")]
    [InlineData("No column matches 'probe*'", "--set", "probe*")]
    [InlineData("selection of columns is empty", "--set", "")]
    [InlineData("includes the outcome 'case'", "--set", "c*")]
    [InlineData("Did you mean '--draws'?", "--set", "x1", "--drwas", "100")]
    [InlineData("Did you mean 'bootstrap'?", "--set", "x1", "--pvalue", "bootstap")]
    [InlineData("--draws cannot be 'many'", "--set", "x1", "--draws", "many")]
    [InlineData("--draws needs a value", "--draws", "--set", "x1")]
    [InlineData("--set is given twice", "--set", "x1", "--set", "x2")]
    [InlineData("'x2' belongs to no option", "--set", "x1", "x2")]
    [InlineData("--maf has no effect", "--set", "x1", "--maf", "0.01")]
    [InlineData("no-such-file", "--set", "x1", "--weights", "no-such-file")]
    [InlineData("test needs --set")]
    public void BadInputGetsOneLineAndExitCodeTwo(string message, params string[] words)
    {
        CommandResult run = Shell.Glmaspu(["test", .. Model, .. words]);
        Assert.Equal((2, ""), (run.Exit, run.Output));
        Assert.Contains(message, Assert.Single(run.Error.TrimEnd().Split('\n')));
    }

    [Fact]
    public void TheRealProcessHasTheSameExitCodes()
    {
        Assert.Contains("Example: glmaspu scan", Shell.Spawn("dotnet", Shell.CliAssembly, "scan", "--help").Output);
        CommandResult wrong = Shell.Spawn("dotnet", Shell.CliAssembly, "tset");
        Assert.Equal(2, wrong.Exit);
        Assert.Contains("Did you mean 'test'?", wrong.Error);
    }
}
