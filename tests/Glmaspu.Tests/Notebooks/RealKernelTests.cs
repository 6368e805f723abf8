namespace Glmaspu.Tests.Notebooks;

/// <summary>Packs the packages and runs every guide in the real kernel. run.cs fails if an output does not show what its text says.</summary>
public sealed class ExecutedNotebooks
{
    public ExecutedNotebooks() =>
        Run = Shell.Spawn(
            "dotnet",
            [
                "run",
                "notebooks/run.cs",
                .. Directory.GetFiles(Repository.PathOf("notebooks"), "*.ipynb"),
                "--size",
                "quick",
            ]
        );

    internal CommandResult Run { get; }

    public static string Page(string name) => Repository.PathOf($"artifacts/notebooks/{name}.html");
}

public class RealKernelTests(ExecutedNotebooks notebooks) : IClassFixture<ExecutedNotebooks>
{
    [Fact]
    public void TheQuickStartGivesTheLibrarysAnswer()
    {
        Assert.True(notebooks.Run.Exit == 0, notebooks.Run.Error);
        TestResult expected = NullModel
            .Fit(Table.Read(Repository.PathOf("data/leukemia.csv")), "bcr_abl ~ age + sex")
            .Aspu("*_at");
        Assert.Contains(expected.ToString(), notebooks.Run.Output);
    }

    [NeedsProgramFact("chromium", "chromium-browser")]
    public Task TheQuickStartsChartsDrawWithTheNetworkOff() =>
        OfflineBrowser.Inspect(ExecutedNotebooks.Page("quickstart"), async page =>
        {
            Microsoft.Playwright.ILocator charts = page.Locator(".glmaspu-chart");
            Assert.Equal(8, await charts.Nth(1).Locator(".bars .point").CountAsync());
            Assert.InRange(await charts.Nth(0).Locator(".scatterlayer .point").CountAsync(), 1900, 2000);
        });

    [NeedsProgramFact("jupyter-nbconvert")]
    public async Task InJupyterNamesStayTextAndChartsOutliveClearedOutputs()
    {
        using var folder = new ScratchFolder();
        string[] names = ["</script><script>alert(1)</script>", "<img src=x onerror=alert(2)>"];
        folder.Write(
            "odd.csv",
            $"y,{string.Join(',', names)}\n{string.Concat(Enumerable.Range(0, 40).Select(i => $"{i % 7},{i % 5},{i % 3}\n"))}"
        );
        string[] outputs = Jupyter.Execute(
            folder,
            "#r \"nuget:Glmaspu.Interactive\"",
            "#!glmaspu test --data odd.csv --formula \"y ~ 1\" --set \"<*\" --name result",
            "#!glmaspu plot result --kind scores",
            "#!glmaspu plot result --kind correlation",
            "result.Plot(\"null\")"
        )[1..];
        Assert.Equal([true, true, false, false], outputs.Select(html => html.Contains("data-glmaspu-library")));

        string Page(IEnumerable<string> kept) =>
            folder.Write("page.html", $"<meta charset=\"utf-8\">{string.Concat(kept)}");
        await OfflineBrowser.Inspect(Page(outputs), async page =>
        {
            Assert.Equal(4, await OfflineBrowser.ChartsDrawn(page));
            Assert.Contains(names[1], await page.InnerTextAsync("body"));
        });
        // A browser that has never seen the notebook, with the first output cleared and the last shown first; then with both copies cleared.
        await OfflineBrowser.Inspect(Page(outputs.Skip(1).Reverse()), async page =>
        {
            Assert.Equal(3, await OfflineBrowser.ChartsDrawn(page));
            await page.EvaluateAsync(
                "new Promise(done => indexedDB.open('glmaspu', 1).onsuccess = e => e.target.result.transaction('scripts').objectStore('scripts').count().onsuccess = () => done())"
            );
            Page(outputs.Skip(2));
            await page.ReloadAsync();
            Assert.Equal(2, await OfflineBrowser.ChartsDrawn(page));
        });
    }

    [Fact]
    public void AFailedCellGivesANonZeroExit()
    {
        using var folder = new ScratchFolder();
        string quickStart = File.ReadAllText(Repository.PathOf("notebooks/quickstart.ipynb"));
        CommandResult run = Shell.Spawn(
            "dotnet",
            "run",
            "notebooks/run.cs",
            folder.Write("without-its-data.ipynb", quickStart)
        );
        Assert.Equal(1, run.Exit);
        Assert.Matches("Cell failed: .*leukemia.csv", run.Error);
        Assert.Contains("does not show", run.Error);
    }
}
