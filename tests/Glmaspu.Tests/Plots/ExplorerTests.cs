using Glmaspu.Scans;
using Glmaspu.Tests.Exome;
using Microsoft.Playwright;

namespace Glmaspu.Tests.Plots;

public class ExplorerTests
{
    private const string Names = "#sets td:first-child";

    [NeedsProgramFact("chromium", "chromium-browser")]
    public async Task TwentyThousandGenesAreSearchedSortedFilteredAndOpened()
    {
        using var folder = new ScratchFolder();
        await OfflineBrowser.Inspect(folder.Write("report.html", Genome(20_000).ToOfflineHtml()), async page =>
        {
            // What keeps it quick: one page of rows, and one point where many would coincide.
            Assert.Equal(25, await page.Locator(Names).CountAsync());
            Assert.InRange(await page.Locator("#manhattan .point").CountAsync(), 500, 10_000);
            Assert.Equal("1 to 25 of 20,000", await page.InnerTextAsync("#count"));

            await page.ClickAsync("#sets th:text-is('p-value')");
            Assert.Equal("G20000", await page.Locator(Names).First.InnerTextAsync());
            await page.FillAsync("#search", "RS12345;");
            await page.ClickAsync(Names);
            Assert.Equal("G12345", await page.InnerTextAsync("#detail h2"));
            Assert.Contains("rs12345;x,y", await page.InnerTextAsync("[data-section='Strongest variables']"));
            await page.FillAsync("#search", "chr3:2,050-22,010");
            Assert.Equal(["G22", "G2"], await page.Locator(Names).AllInnerTextsAsync());

            await page.FillAsync("#search", "");
            await page.SelectOptionAsync("#level", "bonferroni");
            Assert.Equal(["G3", "G2", "G1"], await page.Locator(Names).AllInnerTextsAsync());
            await ClickPoint(page, 1);
            await page.WaitForSelectorAsync("#detail h2:text-is('G2')");
        });
    }

    [NeedsProgramFact("chromium", "chromium-browser")]
    public async Task AGeneOpensWithItsMasksVariantsAndOutcomes()
    {
        using var study = new ExomeStudy();
        Masks masks = study.NineMasks();
        ScanResult scan = Outcomes
            .Fit(study.Data, "illness,level", ExomeStudy.Covariates)
            .Scan(study.Genotypes, masks.Genes, new() { Masks = masks, TestOptions = ExomeStudy.Quick });
        string outcome = scan.Tested[0].Outcome == "level" ? "illness" : "level";
        ScanRow top = scan.Tested.First(row => row.Outcome == outcome);
        await OfflineBrowser.Inspect(study.Folder.Write("report.html", scan.ToOfflineHtml()), async page =>
        {
            await page.SelectOptionAsync("#outcome", outcome);
            await page.WaitForSelectorAsync($"#manhattan .gtitle:has-text('of {outcome}')");
            await ClickPoint(page, 0);
            await page.WaitForSelectorAsync($"#detail h2:text-is('{top.Set} and {outcome}')");
            Assert.Equal(
                scan.MasksOf(top).Select(row => row.IsTested ? row.ShownPValue : ""),
                await page.Locator("[data-section=Masks] td:nth-child(4)").AllInnerTextsAsync()
            );
            Assert.Equal(2, await page.Locator("[data-section=Outcomes] tbody tr").CountAsync());
            Assert.Contains(top.TopVariable, await page.InnerTextAsync("[data-section='Strongest variables']"));
        });
    }

    /// <summary>Plotly takes clicks on a layer above the points, and may be drawing again.</summary>
    private static async Task ClickPoint(IPage page, int rank)
    {
        await page.EvaluateAsync("new Promise(done => setTimeout(done, 300))");
        await page.Locator("#manhattan .point").Nth(rank).HoverAsync(new() { Force = true });
        await page.WaitForSelectorAsync("#manhattan .hovertext");
        await page.Mouse.DownAsync();
        await page.Mouse.UpAsync();
    }

    /// <summary>Evenly spread p-values that rise with the gene's number, but for three findings.</summary>
    private static ScanResult Genome(int genes)
    {
        var columns = new ScanColumns([.. ScanColumns.Leading, .. ScanColumns.Trailing, ScanColumns.TopVariables]);
        ScanRow Row(int k)
        {
            double p = k <= 3 ? Math.Pow(10, (3 * k) - 18) : k / (genes + 1.0);
            return new(
                columns,
                new Dictionary<string, string>
                {
                    [ScanColumns.Set] = $"G{k}",
                    [ScanColumns.Chromosome] = $"{1 + (k % 20)}",
                    [ScanColumns.Start] = $"{1000 * k}",
                    [ScanColumns.End] = $"{(1000 * k) + 100}",
                    [ScanColumns.P] = ScanRow.Format(p),
                    [ScanColumns.Log10P] = ScanRow.Format(Math.Log10(p)),
                    [ScanColumns.Status] = ScanRow.Ok,
                    [ScanColumns.TopVariables] = $"rs{k}%3Bx%2Cy,2.5",
                }
            );
        }
        var record = new ScanRecord
        {
            Settings = new()
            {
                [ScanSettings.Test] = "aspu",
                [ScanSettings.Formula] = "y ~ 1",
                ["seed"] = "1",
            },
            Sets = genes,
        };
        return new(record, columns, Multiplicity.Adjust([.. Enumerable.Range(1, genes).Select(Row)]));
    }
}
