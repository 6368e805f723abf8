namespace Glmaspu.Tests.Notebooks;

/// <summary>Packs the packages and runs every notebook of the repository in the real kernel, as the README tells a new user to.</summary>
public sealed class ExecutedNotebooks
{
    public ExecutedNotebooks() => Run = Shell.Spawn("dotnet", ["run", "notebooks/run.cs", .. Directory.GetFiles(Repository.PathOf("notebooks"), "*.ipynb")]);

    internal CommandResult Run { get; }

    public static string Page(string name) => Repository.PathOf($"artifacts/notebooks/{name}.html");
}

public class RealKernelTests(ExecutedNotebooks notebooks) : IClassFixture<ExecutedNotebooks>
{
    [Fact]
    public void TheQuickStartGivesTheLibrarysAnswer()
    {
        Assert.True(notebooks.Run.Exit == 0, notebooks.Run.Error);
        TestResult expected = NullModel.Fit(Table.Read(Repository.PathOf("data/leukemia.csv")), "bcr_abl ~ age + sex").Aspu("*_at");
        Assert.Contains(expected.ToString(), notebooks.Run.Output);
    }

    [NeedsProgramFact("chromium", "chromium-browser")]
    public Task TheQuickStartsChartsDrawWithTheNetworkOff() => OfflineBrowser.Inspect(ExecutedNotebooks.Page("quickstart"), async page =>
    {
        Microsoft.Playwright.ILocator charts = page.Locator(".glmaspu-chart");
        Assert.Equal(8, await charts.Nth(0).Locator(".bars .point").CountAsync());
        Assert.InRange(await charts.Nth(1).Locator(".scatterlayer .point").CountAsync(), 1900, 2000);
    });

    [Fact]
    public void AFailedCellGivesANonZeroExit()
    {
        using var folder = new ScratchFolder();
        string quickStart = File.ReadAllText(Repository.PathOf("notebooks/quickstart.ipynb"));
        CommandResult run = Shell.Spawn("dotnet", "run", "notebooks/run.cs", folder.Write("without-its-data.ipynb", quickStart));
        Assert.Equal(1, run.Exit);
        Assert.Matches("Cell failed: .*leukemia.csv", run.Error);
    }
}
