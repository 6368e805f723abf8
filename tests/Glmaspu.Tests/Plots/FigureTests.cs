using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Glmaspu.Plots;
using Plotly.NET;

namespace Glmaspu.Tests.Plots;

public class FigureTests
{
    private static GenericChart Crowded =>
        new Glmaspu.Plots.Figure(
            "A title that is far too long to fit on one line of a figure in a single column",
            "x",
            "y"
        )
            .Add(
                "scatter",
                new
                {
                    mode = "markers",
                    x = new[] { 0, 10 },
                    y = new[] { 0, 10 },
                }
            )
            .NameApart(Enumerable.Range(0, 10).Select(k => (9.9 + (k / 100.0), 10.0, $"LONGNAME{k}")))
            .Build();

    [NeedsProgramFact("chromium", "chromium-browser")]
    public void AFigureHasItsSizeResolutionAndTypeInPrint()
    {
        using var folder = new ScratchFolder();
        foreach (string kind in new[] { "svg", "png", "pdf" })
            Crowded.Save(
                folder.PathOf($"f.{kind}"),
                new()
                {
                    WidthMm = 85,
                    HeightMm = 60,
                    Dpi = 600,
                    FontSize = 8,
                }
            );

        byte[] png = File.ReadAllBytes(folder.PathOf("f.png"));
        Assert.Equal(2008, BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16)));
        // The chunk that Python's struct and zlib.crc32 give for 23,623 dots a metre.
        Assert.Equal("000000097048597300005C4700005C4701C6D3A1A5", Convert.ToHexString(png, 33, 21));

        XElement svg = XDocument.Load(folder.PathOf("f.svg")).Root;
        Assert.Equal(("85mm", "60mm"), (svg.Attribute("width").Value, svg.Attribute("height").Value));
        double pixels = double.Parse(svg.Attribute("viewBox").Value.Split(' ')[2], CultureInfo.InvariantCulture);
        Assert.Equal(8, 12 / pixels * 85 / 25.4 * 72, 0.05);

        // 85 × 60 mm are 241 × 170 points.
        string pdf = Encoding.Latin1.GetString(File.ReadAllBytes(folder.PathOf("f.pdf")));
        Assert.Matches(@"\[0 0 24[01][.0-9]* 1(69|70)", Assert.Single(Regex.Matches(pdf, @"/MediaBox \[[^\]]*")).Value);
    }

    [NeedsProgramFact("chromium", "chromium-browser")]
    public async Task TextFitsDoesNotOverlapAndFollowsAChangeOfTheme()
    {
        using var folder = new ScratchFolder();
        await OfflineBrowser.Inspect(folder.Write("f.html", Crowded.WithSize(400, 300).ToOfflineHtml()), async page =>
        {
            double[][] boxes = await page.EvaluateAsync<double[][]>(
                """
                () => [...document.querySelectorAll('.annotation-text, .gtitle')].map(text => text.getBoundingClientRect())
                  .map(box => [box.left - document.querySelector('.main-svg').getBoundingClientRect().left, box.top, box.width, box.height])
                """
            );
            Assert.InRange(boxes.Length, 4, 11);
            Assert.All(boxes, box => Assert.InRange(box[0], 0, 400 - box[2]));
            static bool Overlap(double[] a, double[] b) =>
                a != b && a[0] < b[0] + b[2] && b[0] < a[0] + a[2] && a[1] + 1 < b[1] + b[3] && b[1] + 1 < a[1] + a[3];
            Assert.DoesNotContain(boxes, box => boxes.Any(other => Overlap(box, other)));

            Task<string> Ink() =>
                page.EvaluateAsync<string>("getComputedStyle(document.querySelector('.xtick text')).fill");
            Assert.Equal("rgb(0, 0, 0)", await Ink());
            await page.EmulateMediaAsync(new() { ColorScheme = Microsoft.Playwright.ColorScheme.Dark });
            Assert.Equal("rgb(255, 255, 255)", await Ink());
        });
    }

    [NeedsProgramFact("chromium", "chromium-browser")]
    public void AChartThatWouldBeUnreadableAtAWidthIsRefused()
    {
        GenericChart wide = Forest.Of("", "", [new(new('m', 60), -2, "0.01")]).Build().WithAxisLabels("p");
        Assert.Contains(
            "at least 112 ×",
            Assert.Throws<GlmaspuException>(() => wide.Save("never.pdf", new() { WidthMm = 85 })).Message
        );
    }

    [Fact]
    public void LabellingGivesANewChartAndKeepsTextAsText()
    {
        GenericChart chart = Crowded;
        string before = ChartHtml.FigureJson(chart);
        string after = ChartHtml.FigureJson(
            Styling.WithTitle(chart, "<b>p").WithAxisLabels(y: "up").WithSize(500, 200)
        );
        Assert.Equal(before, ChartHtml.FigureJson(chart));
        Assert.All(["&lt;b&gt;p", "\"text\":\"up\"", "\"text\":\"x\"", "\"width\":500"], part =>
            Assert.Contains(part, after)
        );
    }

    [Theory]
    [InlineData("--figure f.jpg", ".html, .svg, .png or .pdf")]
    [InlineData("--figure f.html --kind scoers", "Did you mean 'scores'?")]
    [InlineData("--figure f.html --width-mm 85", "no size in print")]
    [InlineData("--figure f.pdf --width-mm 3.5", "at least 50 × 33 mm")]
    [InlineData("--figure f.png --dpi 100000", "at most 16000 dots")]
    [InlineData("--title Mine", "--title has no effect")]
    public void AFigureThatCannotBeMadeIsRefused(string options, string message)
    {
        CommandResult run = Shell.Glmaspu([
            "test",
            "--data",
            Reference.TablePath,
            "--formula",
            "y ~ 1",
            "--set",
            "x1",
            .. options.Split(' '),
        ]);
        Assert.Equal(2, run.Exit);
        Assert.Contains(message, run.Error);
    }
}
