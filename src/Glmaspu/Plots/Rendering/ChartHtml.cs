using Plotly.NET;

namespace Glmaspu.Plots;

/// <summary>Charts as HTML that needs no network. Plotly.NET's own loads plotly.js from a CDN and lets a label end the script.</summary>
internal static class ChartHtml
{
    private const string Missing =
        "This chart needs plotly.js, which the first two cells that drew a chart held. Restart the kernel and run one of them again.";

    /// <summary>Opens the browser's store, where a notebook keeps plotly.js for the day that its own copies have been cleared.</summary>
    private const string WithStore = """
        (function(use){try{var open=indexedDB.open("glmaspu",1);open.onupgradeneeded=function(){open.result.createObjectStore("scripts")};
        open.onsuccess=function(){use(open.result.transaction("scripts","readwrite").objectStore("scripts"))}}catch(e){}})
        """;

    /// <summary>Unless it was restyled, text takes the page's colour. A style rule follows a change of theme, which a script would miss.</summary>
    public const string Style =
        "<style>.glmaspu-chart{overflow:auto hidden}.glmaspu-chart text[style*=\"fill: rgb(128, 128, 128)\"]{fill:currentColor!important}</style>";

    private const string DrawWaiting = "(window.glmaspuWaiting||[]).splice(0).forEach(function(draw){draw()});";

    private static readonly Lazy<(string Name, string Source)> Plotly = new(() =>
    {
        System.Reflection.Assembly assembly = typeof(GenericChart).Assembly;
        string name = assembly
            .GetManifestResourceNames()
            .First(resource =>
                resource.Contains("plotly-", StringComparison.Ordinal)
                && resource.EndsWith(".min.js", StringComparison.Ordinal)
            );
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return (name, reader.ReadToEnd());
    });

    /// <summary>A chart that stands alone.</summary>
    public static string Of(GenericChart chart) => Library(keep: false) + WithoutLibrary(chart);

    /// <summary>plotly.js, which a page needs once, anywhere. Hiding define, module and exports makes it set window.Plotly even beside RequireJS.</summary>
    /// <param name="keep">Whether to leave a copy in the browser's store.</param>
    public static string Library(bool keep) =>
        $"<script data-glmaspu-library>(function(){{var load=function(define,module,exports){{{Plotly.Value.Source}\n}};if(!window.Plotly)load.call(window);{DrawWaiting}"
        + (keep ? $"{WithStore}(function(store){{store.put(String(load),\"{Plotly.Value.Name}\")}});" : "")
        + "})();</script>";

    /// <summary>Draws at once if the page has plotly.js, and else when it arrives, from a later output or the browser's store.</summary>
    public static string WithoutLibrary(GenericChart chart)
    {
        string id = $"glmaspu-{Guid.NewGuid():N}";
        string figure = FigureJson(chart);
        return $$"""
            {{Style}}<div id="{{id}}" class="glmaspu-chart" style="max-width:900px"></div>
            <script>(function(){var div=document.getElementById("{{id}}"),figure={{figure}};
            {{Scripts.Of("draw.js")}}
            function draw(){div.textContent="";showChart(div,figure);}
            if(window.Plotly)return draw();
            div.textContent="{{Missing}}";(window.glmaspuWaiting=window.glmaspuWaiting||[]).push(draw);
            {{WithStore}}(function(store){store.get("{{Plotly.Value.Name}}").onsuccess=function(found){if(window.Plotly||!found.target.result)return;
            var script=document.createElement("script");script.text="("+found.target.result+").call(window)";document.head.appendChild(script);{{DrawWaiting}} } });
            })();</script>
            """;
    }

    public static string FigureJson(GenericChart chart) =>
        GenericChart.toFigureJson(chart).Replace("<", @"\u003c", StringComparison.Ordinal);
}
