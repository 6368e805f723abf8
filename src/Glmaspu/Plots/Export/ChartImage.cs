using System.Text;
using System.Text.RegularExpressions;
using Plotly.NET;

namespace Glmaspu.Plots;

/// <summary>A chart as the bytes of a file. Images are dark on white, whatever the notebook's theme.</summary>
internal static partial class ChartImage
{
    public static byte[] Of(GenericChart chart, string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".html" or ".htm" => Encoding.UTF8.GetBytes(chart.ToOfflineHtml()),
            ".svg" => Encoding.UTF8.GetBytes(Svg(chart)),
            ".png" => Png(chart, scale: 2),
            ".pdf" => Pdf(Svg(chart)),
            _ => throw new GlmaspuException(
                $"A chart cannot be saved as '{path}'. End the name with .html, .svg, .png or .pdf."
            ),
        };

    public static byte[] Png(GenericChart chart, int scale) => Convert.FromBase64String(Draw(chart, "png", scale));

    private static string Svg(GenericChart chart) => Uri.UnescapeDataString(Draw(chart, "svg", 1));

    private static byte[] Pdf(string svg)
    {
        GroupCollection size = SvgSize().Match(svg).Groups;
        return Browser.PrintToPdf(
            $"<!DOCTYPE html><meta charset=\"utf-8\"><title>Chart</title><style>@page{{size:{size[1]}px {size[2]}px;margin:0}}body{{margin:0}}svg{{position:fixed}}</style>{svg}"
        );
    }

    /// <summary>The payload of the data URL that plotly.js makes.</summary>
    private static string Draw(GenericChart chart, string format, int scale)
    {
        string page = Html.Page(
            "Chart",
            $$"""
            {{ChartHtml.Library(keep: false)}}<script>var figure={{ChartHtml.FigureJson(chart)}},layout=figure.layout;
            if(layout.font&&layout.font.color==="{{Figure.Grey}}")layout.font.color="#222";
            if(layout.paper_bgcolor==="{{Figure.Clear}}")layout.paper_bgcolor="#fff";
            Plotly.toImage({data:figure.data,layout:layout},{format:"{{format}}",width:layout.width||900,height:layout.height||450,scale:{{scale}}})
              .then(function(url){document.body.textContent="[image]"+url.slice(url.indexOf(",")+1)+"[end]"});</script>
            """
        );
        return Payload().Match(Browser.Evaluate(page)) is { Success: true } found
            ? found.Groups[1].Value
            : throw Browser.Failed("it gave no image");
    }

    [GeneratedRegex(@"<body[^>]*>\[image\]([^\[]+)\[end\]")]
    private static partial Regex Payload();

    [GeneratedRegex("width=\"([0-9.]+)\" height=\"([0-9.]+)\"")]
    private static partial Regex SvgSize();
}
