using Plotly.NET;

namespace Glmaspu.Plots;

/// <summary>Charts as HTML that needs no network. Plotly.NET's own loads plotly.js from a CDN and lets a label end the script.</summary>
internal static class ChartHtml
{
    private static readonly Lazy<string> LibraryScript = new(() =>
    {
        System.Reflection.Assembly assembly = typeof(GenericChart).Assembly;
        string name = assembly.GetManifestResourceNames().First(resource => resource.Contains("plotly-", StringComparison.Ordinal) && resource.EndsWith(".min.js", StringComparison.Ordinal));
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        // Hiding define, module and exports makes it set window.Plotly even where RequireJS is loaded.
        return $"<script data-glmaspu-library>if(!window.Plotly)(function(define,module,exports){{{reader.ReadToEnd()}\n}}).call(window);</script>";
    });

    /// <summary>plotly.js, which a page needs once, before its first chart.</summary>
    public static string Library => LibraryScript.Value;

    /// <summary>A chart that stands alone.</summary>
    public static string Of(GenericChart chart) => Library + WithoutLibrary(chart);

    public static string WithoutLibrary(GenericChart chart)
    {
        string id = $"glmaspu-{Guid.NewGuid():N}", figure = GenericChart.toFigureJson(chart).Replace("<", @"\u003c", StringComparison.Ordinal);
        // Unless it was restyled, text takes the page's colour, so that it suits light and dark notebooks.
        return $$"""
            <div id="{{id}}" class="glmaspu-chart" style="max-width:900px"></div>
            <script>(function(){var div=document.getElementById("{{id}}"),figure={{figure}},font=figure.layout.font;
            if(font&&font.color==="{{Figure.Grey}}")font.color=getComputedStyle(div).color||font.color;
            window.Plotly.newPlot(div,figure.data,figure.layout,{responsive:true,displaylogo:false});})();</script>
            """;
    }
}
