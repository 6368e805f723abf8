using System.Text.Json.Nodes;
using Glmaspu.Commands;
using Glmaspu.Plots;
using Glmaspu.SetTests;
using Glmaspu.Tests.Scans;
using MathNet.Numerics.Statistics;
using Microsoft.Data.Analysis;
using Plotly.NET.CSharp;
using GenericChart = Plotly.NET.GenericChart;

namespace Glmaspu.Tests.Plots;

public class DiagnosticTests
{
    [Fact]
    public void LeavingOneOutEqualsRefittingALinearModel()
    {
        TestOptions options = new() { Powers = [2], Draws = 10 };
        TestResult whole = NullModel.Fit(Reference.Data, "y ~ age + sex").Aspu("x1..x9", options);
        double[] shares = LeaveOneOut.Shares(whole);
        foreach (int row in new[] { 0, 17, 239 })
        {
            DataFrame data = Reference.Data;
            data["y"][row] = null;
            TestResult without = NullModel.Fit(data, "y ~ age + sex").Aspu("x1..x9", options);
            Expect.Close(without["2"].Statistic * 239 * 239 / (whole["2"].Statistic * 240 * 240), shares[row]);
        }
    }

    [Fact]
    public void OneOutlierIsNamedAndItsFindingUndone()
    {
        DataFrame data = Frames.Of(
            ("y", Frames.Make(100, i => i == 41 ? 12 : Math.Sin(i))),
            ("a", Frames.Make(100, i => i == 41 ? 15 : Math.Cos(3 * i))),
            ("b", Frames.Make(100, i => i % 3))
        );
        TestResult result = NullModel
            .Fit(data, "y ~ 1")
            .Test("a,b", "skat", new() { PValue = PValueMethod.Asymptotic });
        Assert.True(result.PValue < 1e-8);
        Assert.Matches(
            @"Without row 42, p = 0\.[1-9]",
            Figure(result.Plot("influence"))["layout"]["title"]["text"].ToString()
        );
    }

    [Fact]
    public void TheHeatMapHoldsPearsonsCorrelations()
    {
        JsonNode z = Figure(
            Reference
                .Model("binomial")
                .Aspu("x1..x3", new() { Weights = Weights.InOrder([1, -2, 3]) })
                .Plot("correlation")
        )["data"][0]["z"];
        Assert.Equal(
            Correlation.Pearson(Reference.Data.Numbers("x1"), Reference.Data.Numbers("x2")),
            (double)z[0][1],
            0.0051
        );
    }

    [Fact]
    public void TheNullChartsTailIsThePValue()
    {
        TestResult result = Reference.Model("binomial").Test("x40..x60", "skat", new() { Draws = 4000 });
        JsonNode data = Figure(result.Plot("null"))["data"];
        double beyond = data[0]
            ["x"]
            .AsArray()
            .Zip(data[0]["y"].AsArray())
            .Where(bar => (double)bar.First > (double)data[1]["x"][0])
            .Sum(bar => (double)bar.Second);
        Assert.Equal(result.PValue, beyond / 4000, 0.04);
    }

    [Theory]
    [InlineData(Family.Binomial)]
    [InlineData(Family.Poisson)]
    public void QuantileResidualsOfARightModelAreNormal(Family family)
    {
        JsonNode points = Figure(
            new SimulationDesign
            {
                Subjects = 4000,
                Variables = 1,
                Family = family,
            }
                .Example(0)
                .Model.Plot("qq")
        )["data"][1];
        Assert.All(
            points["x"].AsArray().Zip(points["y"].AsArray()).Where(point => Math.Abs((double)point.First) < 2),
            point => Assert.Equal((double)point.First, (double)point.Second, 0.15)
        );
    }

    [Fact]
    public void EveryKindDrawsWithTitledAxesForEveryKindOfResult()
    {
        SimulatedData plaques = new SimulationDesign { Name = "zip-vc", Subjects = 200 }.Example();
        NullModel binary = Reference.Model("binomial"),
            counts = plaques.Model;
        using var genotypes = Genotypes.Open(ExampleData.Bed);
        using var folder = new ScratchFolder();
        using var exome = new Exome.ExomeStudy(300);
        Masks masks = exome.NineMasks();
        var followUp = Table.Read(Repository.PathOf("data/followup.tsv"));
        var gwas = Gwas.Read(Repository.PathOf("data/ldl-gwas.tsv.gz"), genotypes);
        string saved = Repository.PathOf("tests/Glmaspu.Tests/Release/Fixtures/summaries-v1");
        var cohorts = Cohorts.Open([Path.Combine(saved, "north.gsum"), Path.Combine(saved, "south.gsum")]);
        TestOptions few = new() { Draws = 200 },
            interaction = new() { Environment = "env" };
        object[] values =
        [
            binary,
            counts,
            binary.Penalize("x1..x9"),
            binary.Test("x1..x9", "double-cauchy", new() { Splits = 3, Keep = 4 }),
            binary.Compare("x1", "aspu,burden", few),
            .. binary.Compare("x1..x9", "aispu,gesat,uminp,misti", interaction).Results,
            Reference.Model("gaussian").Test("x1..x9", "nst", interaction),
            .. counts.Compare(plaques.Set, "zip-vc,aspu,wald", few).Results,
            ExampleData.Model("noise").Aspu(genotypes.Region("21:27252861-27543446")),
            ExampleData.Model("noise").Scan(genotypes, Sets.Genes(ExampleData.SomeGenes(folder, 20))),
            exome.Model("level").TestMasks(exome.Genotypes.Select(masks.Genes[0]), masks, options: few),
            Outcomes
                .Fit(exome.Data, "illness,level", "~ 1")
                .Scan(exome.Genotypes, masks.Genes, new() { Masks = masks, TestOptions = few }),
            new SimulationDesign().Simulate(new() { Replicates = 2 }),
            NullModel.Fit(followUp, "Surv(years, dementia) ~ age"),
            NullModel.Fit(followUp, "years ~ age + (1 | site)"),
            new SimulationDesign { Family = Family.Negbin }
                .Example()
                .Model,
            new SimulationDesign { Family = Family.Ordinal }
                .Example()
                .Model,
            gwas,
            gwas.Aspu(genotypes.Region("21:27252861-27543446"), few),
            cohorts.Aspu(cohorts["APP"], few),
        ];
        HashSet<string> drawn = [];
        foreach (object value in values)
        {
            foreach (ChartKind kind in ChartKind.For(value))
            {
                JsonNode figure = Figure(ChartKind.Draw(value, kind.Name));
                Assert.NotEmpty(figure["layout"]["xaxis"]["title"]["text"].ToString());
                Assert.DoesNotContain("NaN", figure.ToJsonString());
                drawn.Add(kind.Name);
            }
        }
        Assert.Equal(ChartKind.Names, drawn.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void PlotlysOwnFunctionsRestyleAChart()
    {
        JsonNode layout = Figure(
            Reference
                .Model("binomial")
                .Plot("leverage")
                .WithXAxisStyle<double, double, string>(TitleText: "Mine")
                .WithSize(500, 300)
        )["layout"];
        Assert.Equal(
            ("Mine", 500, true),
            (layout["xaxis"]["title"]["text"].ToString(), (int)layout["width"], (bool)layout["xaxis"]["automargin"])
        );
    }

    [Fact]
    public void AHugeTableIsPreviewedFromItsCorner()
    {
        var table = new DataFrame(Enumerable.Range(0, 2000).Select(j => new BooleanDataFrameColumn($"c{j}", 100_000)));
        string html = Views.HtmlOf(table, ChartHtml.Of);
        Assert.Contains("100,000 rows &#215; 2,000 columns", html);
        Assert.InRange(html.Length, 1, 10_000);
    }

    [Fact]
    public void ClosedGenotypesAreNamedAsTheCause()
    {
        TestResult result;
        using (var genotypes = Genotypes.Open(ExampleData.Bed))
            result = ExampleData.Model("noise").Aspu(genotypes.Region("21:27252861-27543446"));
        Expect.Refused(() => result.Plot("influence"), "have been closed");
    }

    private static JsonNode Figure(GenericChart chart) => JsonNode.Parse(GenericChart.toFigureJson(chart));
}
