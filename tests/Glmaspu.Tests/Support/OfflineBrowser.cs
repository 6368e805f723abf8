using Microsoft.Playwright;

namespace Glmaspu.Tests.Support;

internal static class OfflineBrowser
{
    /// <summary>Opens a file in Chromium with the network off. Any request for another resource, script error or alert fails the test.</summary>
    public static async Task Inspect(string path, Func<IPage, Task> inspect)
    {
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = NeedsProgramFactAttribute.Find("chromium", "chromium-browser"),
                Args = ["--disable-quic"],
            }
        );
        IPage page = await browser.NewPageAsync(new() { Offline = true });
        page.SetDefaultTimeout(120_000);
        string address = new Uri(path).AbsoluteUri;
        List<string> trouble = [];
        page.Request += (_, request) => trouble.AddRange(request.Url == address ? [] : [request.Url]);
        page.PageError += (_, error) => trouble.Add(error);
        page.Dialog += (_, dialog) =>
        {
            trouble.Add(dialog.Message);
            dialog.DismissAsync();
        };
        await page.GotoAsync(address);
        await ChartsDrawn(page);
        await inspect(page);
        Assert.Empty(trouble);
    }

    /// <summary>Waits until every chart of the page is drawn, and gives their number.</summary>
    public static async Task<int> ChartsDrawn(IPage page)
    {
        await page.WaitForSelectorAsync(
            ".glmaspu-chart .main-svg .point",
            new() { State = WaitForSelectorState.Attached }
        );
        await page.WaitForFunctionAsync(
            "[...document.querySelectorAll('.glmaspu-chart')].every(chart => 'drawn' in chart.dataset)"
        );
        return await page.Locator(".glmaspu-chart").CountAsync();
    }
}
