using System.Text.Json;

namespace Glmaspu.Tests.Interactions;

public class InteractionCommandTests
{
    private static readonly string[] Model = ["--data", Reference.TablePath, "--formula", "case ~ age + sex + site"];

    [Fact]
    public void FitPrintsThePenalizedCoefficients()
    {
        JsonElement fit = Shell
            .Glmaspu(["fit", .. Model, "--penalize", "x*", "--lambda", "0.02", "--tau", "0.15", "--format", "json"])
            .Json;
        JsonElement x11 = fit.GetProperty("coefficients")
            .EnumerateArray()
            .Single(coefficient => coefficient.GetProperty("name").GetString() == "x11");
        Expect.Close(
            Reference.Number("binomial", "penalised", "tlp", "x11"),
            x11.GetProperty("estimate").GetDouble(),
            1e-4
        );
        Assert.Equal(2, Shell.Glmaspu(["fit", .. Model, "--lambda", "0.02"]).Exit);
    }

    [Fact]
    public void ThePenaltysOptionsApplyToMainEffects()
    {
        TestResult expected = Reference
            .Model("binomial")
            .Test(
                "x1..x9",
                options: new()
                {
                    Environment = "env",
                    Seed = 4,
                    Penalty = new()
                    {
                        Penalty = Penalty.Mcp,
                        Concavity = 5,
                        Folds = 4,
                    },
                }
            );
        JsonElement test = Shell
            .Glmaspu([
                "test",
                .. Model,
                "--set",
                "x1..x9",
                "--environment",
                "env",
                "--penalty",
                "mcp",
                "--concavity",
                "5",
                "--folds",
                "4",
                "--seed",
                "4",
                "--format",
                "json",
            ])
            .Json;
        Assert.Equal(
            ("aispu", expected.PValue),
            (test.GetProperty("test").GetString(), test.GetProperty("pValue").GetDouble())
        );
    }

    [Fact]
    public void TheSecondSetMayBeAGene()
    {
        JsonElement test = Shell
            .Glmaspu(
                "test",
                "--data",
                Repository.PathOf("data/traits.tsv"),
                "--formula",
                "noise ~ age",
                "--genotypes",
                Repository.PathOf("data/eur.bed"),
                "--genes",
                Repository.PathOf("data/genes.loc"),
                "--set",
                "KCTD15",
                "--interact-with",
                "FOXRED2",
                "--format",
                "json"
            )
            .Json;
        Assert.Equal(3, test.GetProperty("variables").GetInt32());
    }

    [Fact]
    public void ChartsShowThePathAndTheCurve()
    {
        NullModel plain = Reference.Model("gaussian");
        PenalizedModel model = plain.Penalize("x1..x12");
        Assert.Contains("\"name\":\"x3\"", model.Plot().ToOfflineHtml());
        Assert.Contains("10-fold cross-validation", model.Plot("cv").ToOfflineHtml());
        Expect.Refused(() => plain.Penalize("x1..x12", new() { Lambda = 0.04, Tau = 0.15 }).Plot("cv"), "path");
    }
}
