using Glmaspu.Commands;
using Glmaspu.Plots;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Notebooks;

public class HostileTextTests
{
    private static readonly string[] Names =
    [
        "</script><script>alert(1)</script>",
        "<img src=x onerror=alert(2)>",
        "<b>a</b>&amp;\"é\"",
    ];

    [NeedsProgramFact("chromium", "chromium-browser")]
    public async Task NamesStayTextInResultsChartsAndReports()
    {
        using var folder = new ScratchFolder();
        DataFrame data = Reference.Data;
        string[] sources = ["x3", "x11", "x20"];
        foreach ((string name, string source) in Names.Zip(sources))
            data.With(name, data.Numbers(source));
        NullModel model = NullModel.Fit(data, "y ~ age");
        TestResult result = model.Aspu("<*", new() { Draws = 1000 });
        string page = folder.Write(
            "result.html",
            Html.Page(
                Names[0],
                Views.HtmlOf(result, ChartHtml.Of)
                    + ChartHtml.WithoutLibrary(result.Plot("scores"))
                    + ChartHtml.WithoutLibrary(result.Plot("correlation"))
            )
        );
        await OfflineBrowser.Inspect(page, async shown =>
        {
            string text = await shown.InnerTextAsync("body");
            Assert.All(Names, name => Assert.Contains(name, text));
            Assert.Contains(Names[2], await shown.Locator(".annotation-text").AllTextContentsAsync());
        });

        string sets = folder.Write(
            "sets.gmt",
            string.Concat(Names.Zip(sources, (name, source) => $"{name}\tabout\t{source}\n"))
        );
        await OfflineBrowser.Inspect(
            folder.Write(
                "report.html",
                model
                    .Scan(
                        Sets.Read(sets),
                        new()
                        {
                            Test = "burden",
                            TestOptions = new() { PValue = PValueMethod.Asymptotic },
                        }
                    )
                    .ToOfflineHtml()
            ),
            async shown =>
            {
                Microsoft.Playwright.ILocator top = shown.Locator("#sets");
                IReadOnlyList<string> ascending = await top.Locator("td:first-child").AllTextContentsAsync();
                await top.Locator("th").Nth(2).ClickAsync();
                Assert.Equal(Names.Order(), ascending.Order());
                await top.Locator("td").First.ClickAsync();
                Assert.Equal(ascending[^1], await shown.InnerTextAsync("#detail h2"));
                Assert.Equal(ascending.Reverse(), await top.Locator("td:first-child").AllTextContentsAsync());
            }
        );
    }
}
