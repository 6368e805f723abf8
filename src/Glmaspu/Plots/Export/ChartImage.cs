using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Plotly.NET;

namespace Glmaspu.Plots;

/// <summary>A chart as the bytes of a file. Images are dark on white, whatever the notebook's theme.</summary>
internal static partial class ChartImage
{
    private const double MmPerInch = 25.4;
    private const double PointsPerInch = 72;

    /// <summary>The size of a chart's plain text in its own pixels, which <see cref="FigureOptions.FontSize"/> scales to print.</summary>
    private const double TextPixels = 12;

    /// <summary>With fewer pixels down, the title and the axis leave no room for the data.</summary>
    private const double LeastHeight = 160;

    /// <summary>A browser's canvas holds no more along a side.</summary>
    private const int MostDots = 16_000;

    /// <param name="chart">The chart.</param>
    /// <param name="path">Its ending tells the format.</param>
    /// <param name="print">Null for the chart's size on a screen.</param>
    public static byte[] Of(GenericChart chart, string path, FigureOptions? print)
    {
        Check(path, print);
        if (print is not null)
            RequireRoom(print, Figure.LeastWidthOf(chart));
        return Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".svg" => Encoding.UTF8.GetBytes(Svg(chart, print)),
            ".pdf" => Pdf(Svg(chart, print)),
            ".png" when print is null => Png(chart, scale: 2),
            ".png" => PngResolution.Add(Convert.FromBase64String(Draw(chart, "png", print, scale: 1)), print.Dpi),
            _ => Encoding.UTF8.GetBytes(chart.ToOfflineHtml()),
        };
    }

    public static byte[] Png(GenericChart chart, int scale) =>
        Convert.FromBase64String(Draw(chart, "png", null, scale));

    /// <summary>Refuses what could not be saved.</summary>
    public static void Check(string path, FigureOptions? print)
    {
        string ending = Path.GetExtension(path).ToLowerInvariant();
        if (ending is not (".html" or ".htm" or ".svg" or ".png" or ".pdf"))
            throw new GlmaspuException(
                $"A chart cannot be saved as '{path}'. End the name with .html, .svg, .png or .pdf."
            );
        bool isPage = ending is ".html" or ".htm";
        if (isPage && print is not null)
            throw new GlmaspuException("A web page has no size in print. Save the figure as .pdf, .svg or .png.");
        if (print is not null)
            CheckSize(print, isPng: ending == ".png");
        if (!isPage)
            Browser.Find();
    }

    private static void CheckSize(FigureOptions print, bool isPng)
    {
        if (
            print
            is not {
                WidthMm: > 0 and <= 1000,
                HeightMm: null or (> 0 and <= 1000),
                FontSize: >= 4 and <= 40,
                Dpi: >= 50
            }
        )
            throw new GlmaspuException(
                "A figure is up to 1,000 mm wide and high, with type of 4 to 40 points and at least 50 dots per inch."
            );
        RequireRoom(print, Figure.LeastWidth);
        if (isPng && Math.Max(print.WidthMm, print.HeightMm ?? 0) / MmPerInch * print.Dpi > MostDots)
            throw new GlmaspuException(
                $"A PNG has at most {MostDots} dots along a side. Lower the resolution, or save a PDF."
            );
    }

    private static void RequireRoom(FigureOptions print, int leastWidth)
    {
        double perMm = Pixels(1, print)!.Value;
        if (print.WidthMm * perMm < leastWidth || print.HeightMm * perMm < LeastHeight)
            throw new GlmaspuException(
                FormattableString.Invariant(
                    $"With type of {print.FontSize} points this figure needs at least {Math.Ceiling(leastWidth / perMm)} × {Math.Ceiling(LeastHeight / perMm)} mm. Make it larger, or its type smaller."
                )
            );
    }

    private static double? Pixels(double? mm, FigureOptions print) =>
        mm / MmPerInch * PointsPerInch / print.FontSize * TextPixels;

    private static string Svg(GenericChart chart, FigureOptions? print)
    {
        string svg = Uri.UnescapeDataString(Draw(chart, "svg", print, 1));
        if (print is null)
            return svg;
        GroupCollection size = SvgSize().Match(svg).Groups;
        double shape = Data.ColumnValues.Parse(size[2].Value)!.Value / Data.ColumnValues.Parse(size[1].Value)!.Value;
        FormattableString printed =
            $"width=\"{print.WidthMm}mm\" height=\"{print.HeightMm ?? (print.WidthMm * shape):0.##}mm\"";
        return SvgSize().Replace(svg, FormattableString.Invariant(printed), 1);
    }

    private static byte[] Pdf(string svg)
    {
        GroupCollection size = SvgSize().Match(svg).Groups;
        string unit = size[3].Success ? "mm" : "px";
        return Browser.PrintToPdf(
            $"<!DOCTYPE html><meta charset=\"utf-8\"><title>Chart</title><style>@page{{size:{size[1]}{unit} {size[2]}{unit};margin:0}}body{{margin:0}}svg{{position:fixed}}</style>{svg}"
        );
    }

    /// <summary>The payload of the data URL that plotly.js makes.</summary>
    private static string Draw(GenericChart chart, string format, FigureOptions? print, int scale)
    {
        var image = new JsonObject { ["format"] = format, ["scale"] = scale };
        if (print is not null)
        {
            image["width"] = Pixels(print.WidthMm, print);
            image["height"] = Pixels(print.HeightMm, print);
            image["dots"] = format == "png" ? Math.Round(print.WidthMm / MmPerInch * print.Dpi) : null;
        }
        string page = Html.Page(
            "Chart",
            $"{ChartHtml.Library(keep: false)}<script>{Scripts.Of("draw.js")}{Scripts.Of("image.js")}saveImage({ChartHtml.FigureJson(chart)},{image.ToJsonString()})</script>"
        );
        return Payload().Match(Browser.Evaluate(page)) is { Success: true } found
            ? found.Groups[1].Value
            : throw Browser.Failed("it gave no image");
    }

    [GeneratedRegex(@"<body[^>]*>\[image\]([^\[]+)\[end\]")]
    private static partial Regex Payload();

    [GeneratedRegex("width=\"([0-9.]+)(?:mm)?\" height=\"([0-9.]+)(mm)?\"")]
    private static partial Regex SvgSize();
}
