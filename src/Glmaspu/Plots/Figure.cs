using System.Net;
using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace Glmaspu.Plots;

/// <summary>
/// Builds a Plotly.NET chart in the package's theme. Attributes are anonymous objects with plotly.js's own names, which are far
/// shorter in C# than Plotly.NET's optional arguments. Text from users must go through <see cref="Label"/>.
/// </summary>
internal sealed class Figure
{
    // Okabe and Ito's colours, which colour-blind readers can tell apart, and a grey that shows on white and on black.
    public const string Blue = "#0072B2",
        Vermilion = "#D55E00",
        Sky = "#56B4E9",
        Orange = "#E69F00",
        Green = "#009E73",
        Purple = "#CC79A7",
        Grey = "#808080";
    public const string MinusLog10P = "−log₁₀ p",
        Clear = "rgba(0,0,0,0)";

    /// <summary>With fewer pixels across, the axes and their labels leave no room for the data.</summary>
    public const int LeastWidth = 240;

    public const string Faint = "rgba(128,128,128,0.2)";

    private static readonly string[] Palette = [Blue, Vermilion, Green, Orange, Sky, Purple];
    private static readonly string[] Symbols =
    [
        "circle",
        "square",
        "diamond",
        "triangle-up",
        "triangle-down",
        "cross",
        "x",
    ];

    private readonly string _title;
    private readonly List<Trace> _traces = [];
    private readonly Layout _layout = new();
    private readonly List<object> _shapes = [],
        _annotations = [];

    public Figure(string title, string xTitle, string yTitle)
    {
        _title = Label(title);
        Layout(
            new
            {
                title = new
                {
                    text = _title,
                    x = 0,
                    xref = "paper",
                    font = new { size = 15 },
                },
                meta = new { leastWidth = LeastWidth },
                height = 380,
                margin = new
                {
                    l = 68,
                    r = 35,
                    t = 50,
                    b = 50,
                },
                font = new { color = Grey, family = "system-ui, sans-serif" },
                colorway = Palette,
                paper_bgcolor = Clear,
                plot_bgcolor = Clear,
                showlegend = false,
                hovermode = "closest",
                modebar = new
                {
                    orientation = "v",
                    bgcolor = Clear,
                    color = Grey,
                    activecolor = Sky,
                },
                xaxis = Axis(xTitle),
                yaxis = Axis(yTitle),
            }
        );
    }

    /// <summary>Plotly reads labels as markup.</summary>
    public static string Label(string text) =>
        WebUtility
            .HtmlEncode(text)
            .Replace("&quot;", "&#34;", StringComparison.Ordinal)
            .Replace("%{", "%&#123;", StringComparison.Ordinal);

    /// <summary>The fewest pixels across in which a chart can be read. Our charts say so in their layout, which is how draw.js knows them.</summary>
    public static int LeastWidthOf(GenericChart chart) =>
        (GenericChart.getLayout(chart).TryGetPropertyValue("meta")?.Value as DynamicObj.DynamicObj)
            ?.TryGetPropertyValue("leastWidth")
            ?.Value as int?
        ?? LeastWidth;

    public static string ColorOf(int series) => Palette[series % Palette.Length];

    public static object ErrorBars(
        IReadOnlyList<double> values,
        IEnumerable<(double Lower, double Upper)> limits,
        string? color = null
    ) =>
        new
        {
            array = limits.Zip(values, (limit, value) => limit.Upper - value).ToArray(),
            arrayminus = limits.Zip(values, (limit, value) => value - limit.Lower).ToArray(),
            color,
            thickness = 0.8,
            width = 0,
        };

    public Figure Subtitle(string text) =>
        Layout(new { title = new { text = $"{_title}<br><sub>{Label(text)}</sub>" }, margin = new { t = 70 } });

    /// <summary>One of several named series, told apart by shape as well as colour.</summary>
    public Figure Series(
        int index,
        string name,
        object[] x,
        double[] y,
        bool joined,
        object? errorBars = null,
        string[]? labels = null
    ) =>
        Layout(new { showlegend = true })
            .Add(
                "scatter",
                new
                {
                    name = Label(name),
                    mode = joined ? "lines+markers" : "markers",
                    x,
                    y,
                    error_y = errorBars,
                    line = new
                    {
                        color = ColorOf(index),
                        width = 1.5,
                        dash = index < Palette.Length ? "solid" : "dash",
                    },
                    marker = new
                    {
                        color = ColorOf(index),
                        size = 7,
                        opacity = 0.85,
                        symbol = Symbols[index % Symbols.Length],
                    },
                    text = labels?.Select(Label).ToArray(),
                    hovertemplate = labels is null ? "%{x}: %{y}" : "%{text}: %{y}",
                }
            );

    /// <summary>The line y = x.</summary>
    public Figure Diagonal(double from, double to) =>
        Add(
            "scatter",
            new
            {
                mode = "lines",
                x = new[] { from, to },
                y = new[] { from, to },
                line = new { color = Grey, width = 1 },
                hoverinfo = "skip",
            }
        );

    public Figure Add(string type, object attributes)
    {
        _traces.Add(PlotlyObjects.Merge(new Trace2D(type), attributes));
        return this;
    }

    /// <summary>Sets layout attributes, keeping those that are not named.</summary>
    public Figure Layout(object attributes)
    {
        PlotlyObjects.Merge(_layout, attributes);
        return this;
    }

    /// <summary>A dashed line across the chart.</summary>
    public Figure Threshold(double y, string text)
    {
        _shapes.Add(
            new
            {
                type = "line",
                xref = "paper",
                x0 = 0,
                x1 = 1,
                y0 = y,
                y1 = y,
                line = new
                {
                    color = Grey,
                    width = 1,
                    dash = "dash",
                },
            }
        );
        _annotations.Add(
            new
            {
                name = "threshold",
                xref = "paper",
                x = 1,
                y,
                xanchor = "right",
                yanchor = "bottom",
                showarrow = false,
                text = Label(text),
            }
        );
        return this;
    }

    /// <summary>Shades a stretch of the horizontal axis, behind the data.</summary>
    public Figure Band(double from, double to)
    {
        _shapes.Add(
            new
            {
                type = "rect",
                layer = "below",
                yref = "paper",
                x0 = from,
                x1 = to,
                y0 = 0,
                y1 = 1,
                fillcolor = "rgba(128,128,128,0.1)",
                line = new { width = 0 },
            }
        );
        return this;
    }

    /// <summary>Names points, the most important first. draw.js finds each name a free place, or leaves it out.</summary>
    public Figure NameApart(IEnumerable<(double X, double Y, string Name)> points)
    {
        foreach ((double x, double y, string name) in points)
            AddName("point", x, y, "y", Label(name.Length > 24 ? name[..23] + "…" : name));
        return this;
    }

    /// <summary>Names a gene on the second vertical axis, unless the name would cover an earlier one.</summary>
    public void NameGene(double x, double y, string markup) => AddName("gene", x, y, "y2", markup);

    public GenericChart Build()
    {
        if (_shapes.Count > 0)
            _layout.SetProperty("shapes", _shapes.Select(shape => PlotlyObjects.Merge(new Shape(), shape)).ToArray());
        if (_annotations.Count > 0)
            _layout.SetProperty(
                "annotations",
                _annotations.Select(annotation => PlotlyObjects.Merge(new Annotation(), annotation)).ToArray()
            );
        return GenericChart.setLayout(
            _layout,
            GenericChart.ofTraceObjects(false, Microsoft.FSharp.Collections.ListModule.OfSeq(_traces))
        );
    }

    private void AddName(string name, double x, double y, string yref, string text) =>
        _annotations.Add(
            new
            {
                name,
                x,
                y,
                yref,
                yanchor = "bottom",
                yshift = 3,
                showarrow = false,
                text,
                font = new { size = 11 },
            }
        );

    private static object Axis(string title) =>
        new
        {
            title = new { text = Label(title) },
            gridcolor = Faint,
            zerolinecolor = Faint,
            automargin = true,
        };
}
