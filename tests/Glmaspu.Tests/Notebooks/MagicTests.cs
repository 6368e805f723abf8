using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Events;

namespace Glmaspu.Tests.Notebooks;

public class MagicTests(KernelFixture notebook) : IClassFixture<KernelFixture>
{
    [Fact]
    public async Task VariablesPassToAndFromCSharp()
    {
        await notebook.Succeed(
            "var own = NullModel.Fit(table, \"case ~ age\"); var three = new Microsoft.Data.Analysis.DataFrame(table[\"x1\"], table[\"x2\"], table[\"x3\"]); double[] w = [1, 2, 3];"
        );
        await notebook.Succeed("#!glmaspu test --model own --set three --weights w --beta0 -0.1 --name result");
        Assert.Equal(
            NullModel
                .Fit(Reference.Data, "case ~ age")
                .Aspu("x1..x3", new() { Weights = Weights.InOrder([1, 2, 3]), Beta0 = [-0.1] })
                .PValue,
            (await notebook.Succeed("result.PValue")).OfType<ReturnValueProduced>().Single().Value
        );
    }

    [Fact]
    public async Task AResultShowsItsPValueAMeaningAndAChart()
    {
        IReadOnlyList<KernelEvent> events = await notebook.Succeed(
            "#!glmaspu test --model model --set x1..x60 --powers 1,2,inf --standardize"
        );
        Dictionary<string, string> shown = events
            .OfType<DisplayedValueProduced>()
            .Last()
            .FormattedValues.ToDictionary(value => value.MimeType, value => value.Value);
        Assert.Matches("(?s)^x1..x60 and case, by aSPU: p = 0.00.*sparse signal", shown["text/plain"]);
        Assert.Matches("(?s)aSPU: p = 0.00.*sparse signal.*<table>.*<details>.*Plotly.newPlot", shown["text/html"]);
    }

    [Theory]
    [InlineData("help", "plot ")]
    [InlineData("help test", "Example: #!glmaspu test")]
    [InlineData("fit --help", "--formula")]
    [InlineData("fit --data table --formula \"y ~ age:sex + log(age) - 1\" --format json", "\"age:sexM\"")]
    [InlineData("plot model", "(a chart)")]
    [InlineData("example --design zip-vc", "1,000 rows × 14 columns")]
    [InlineData("export model --format latex", @"\begin{tabular}")]
    [InlineData("simulate --data table --set x1..x5 --effects 0 --replicates 5", "variables 5")]
    public async Task CommandsPrint(string line, string expected) =>
        Assert.Contains(
            (await notebook.Succeed($"#!glmaspu {line}"))
                .OfType<DisplayedValueProduced>()
                .SelectMany(shown => shown.FormattedValues),
            value => value.MimeType == "text/plain" && value.Value.Contains(expected)
        );

    [Theory]
    [InlineData("test --model model --set xx1", "Did you mean 'x1'?")]
    [InlineData("test --model model --set \"\"", "empty")]
    [InlineData("test --model model --set case,x1", "includes the outcome")]
    [InlineData("test --model model --set x1 --drwas 5", "Did you mean '--draws'?")]
    [InlineData("test --model model --set x1 --pvalue exact", "one of calibrated")]
    [InlineData("test --model table --set x1", "is a DataFrame")]
    [InlineData("fit --data tabel --formula \"y ~ 1\"", "no variable 'tabel'")]
    [InlineData("fit --data table --formula y ~ age", "Put quotes")]
    [InlineData("plot model --kind scores", "Its kinds are")]
    public async Task BadInputFailsTheCellWithAShortMessage(string line, string expected)
    {
        CommandFailed failure = (await notebook.Kernel.SendAsync(new SubmitCode($"#!glmaspu {line}")))
            .Events.OfType<CommandFailed>()
            .Single();
        Assert.Contains(expected, failure.Message);
        Assert.DoesNotContain("\n", failure.Message.TrimEnd());
    }

    [Theory]
    [InlineData("#!glmaspu ", "simulate", "install-kernel")]
    [InlineData("#!glmaspu fit --", "--formula", "--pvalue")]
    [InlineData("#!glmaspu test --draws 5 --d", "--data", "--draws")]
    [InlineData("#!glmaspu scan --", "--genes", "--kernel")]
    [InlineData("#!glmaspu scan --k", "--kernel", "--genes")]
    [InlineData("#!glmaspu test --pvalue ", "bootstrap", "--set")]
    [InlineData("#!glmaspu test --test aspu,sk", "skat-o", "burden")]
    [InlineData("#!glmaspu fit --family ", "poisson", "skat")]
    [InlineData("#!glmaspu plot ", "model", "table")]
    [InlineData("#!glmaspu plot model --kind ", "leverage", "influence")]
    [InlineData("#!glmaspu test --model ", "model", "table")]
    [InlineData("#!glmaspu test --model model --set x1,x2", "x25", "x1")]
    [InlineData("var a = 1;\n#!glmaspu fit --data table --formula \"y ~ age + s", "site", "age")]
    public async Task OnlyWhatCanComeNextIsOffered(string typed, string offered, string withheld)
    {
        string[] lines = typed.Split('\n');
        KernelCommandResult result = await notebook.Kernel.SendAsync(
            new RequestCompletions(typed, new(lines.Length - 1, lines[^1].Length))
        );
        CompletionsProduced produced = result.Events.OfType<CompletionsProduced>().Single();
        string[] texts = [.. produced.Completions.Select(completion => completion.InsertText)];
        Assert.Contains(offered, texts);
        Assert.DoesNotContain(withheld, texts);
        Assert.Equal(lines.Length - 1, produced.LinePositionSpan.Start.Line);
        Assert.Matches("[ ,]$", lines[^1][..produced.LinePositionSpan.Start.Character]);
    }

    [Fact]
    public async Task CSharpIsStillCompletedByItsOwnKernel() =>
        Assert.Contains(
            (await notebook.Kernel.SendAsync(new RequestCompletions("model.Dev", new(0, 9))))
                .Events.OfType<CompletionsProduced>()
                .Single()
                .Completions,
            item => item.InsertText == "Deviance"
        );

    [Fact]
    public void HelpIsGroupedWithAFewCommonOptionsFirst()
    {
        string[] sections = Shell.Glmaspu("help", "scan").Output.Split("\n\n");
        Assert.Matches("(?s)^Common options:.*--data.*--formula.*--genotypes", sections[2]);
        Assert.All(sections[2..], section => Assert.InRange(section.Split("\n  --").Length - 1, 1, 14));
    }

    [Fact]
    public Task EveryResultPlotsAndIsLabelledInTheSameWay() =>
        notebook.Succeed(
            $$"""
            var quick = new TestOptions { Draws = 100 };
            var scanned = NullModel.Fit(Table.Read(@"{{Scans.ExampleData.Traits}}"), "noise ~ 1")
                .Scan(Genotypes.Open(@"{{Scans.ExampleData.Bed}}"), Sets.Pathways(@"{{Repository.PathOf(
                "data/pathways.gmt"
            )}}", Sets.Genes(@"{{Scans.ExampleData.GeneFile}}")), new() { MaxVariables = 300, TestOptions = quick });
            foreach (var chart in new[] { scanned.Plot(), scanned.Plot("qq"), model.Plot(), model.Compare("x1,x2", "skat,burden", quick).Plot("comparison") })
                chart.WithTitle("A").WithAxisLabels("b", "c").WithSize(600, 400);
            """
        );

    [Fact]
    public async Task ChartsOfAGeneReadItsGenotypesAfterTheCommandHasEnded()
    {
        await notebook.Succeed(
            $"#!glmaspu test --data \"{Scans.ExampleData.Traits}\" --formula \"noise ~ 1\" --genotypes \"{Scans.ExampleData.Bed}\" --region 21:27252861-27543446 --name gene"
        );
        Assert.Contains(
            (await notebook.Succeed("#!glmaspu plot gene --kind influence"))
                .OfType<DisplayedValueProduced>()
                .SelectMany(shown => shown.FormattedValues),
            value => value.Value.Contains("Without row")
        );
    }

    [Fact]
    public async Task ALongRunShowsProgressAndCanBeCancelled()
    {
        var barShown = new TaskCompletionSource();
        using IDisposable listening = notebook.Kernel.KernelEvents.Subscribe(raised =>
        {
            if (raised is DisplayedValueProduced { Value: string text } && text.Contains("100,000,000 draws"))
                barShown.TrySetResult();
        });
        Task<KernelCommandResult> running = Task.Run(() =>
            notebook.Kernel.SendAsync(
                new SubmitCode("#!glmaspu test --model model --set x* --pvalue bootstrap --powers 2 --draws 1e8")
            )
        );
        Assert.Same(barShown.Task, await Task.WhenAny(barShown.Task, running));
        await notebook.Kernel.SendAsync(new Cancel());
        Assert.Single((await running).Events.OfType<CommandFailed>());
    }
}
