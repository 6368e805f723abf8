using Glmaspu.Plots;
using Plotly.NET;

namespace Glmaspu;

/// <summary>Labels and sizes a chart. Each call gives a new chart, and text is never read as markup.</summary>
public static class Styling
{
    /// <summary>The chart with this title in place of its title and subtitle; <c>""</c> for none, as journals ask.</summary>
    public static GenericChart WithTitle(this GenericChart chart, string title) =>
        With(chart, new { title = TitleOf(title ?? throw new ArgumentNullException(nameof(title))) });

    /// <summary>The chart with these labels on its horizontal and vertical axes. Null keeps a label.</summary>
    public static GenericChart WithAxisLabels(this GenericChart chart, string? x = null, string? y = null) =>
        With(chart, new { xaxis = new { title = TitleOf(x) }, yaxis = new { title = TitleOf(y) } });

    /// <summary>The chart at this size on a screen, in pixels. <see cref="FigureOptions"/> gives a size in print.</summary>
    public static GenericChart WithSize(this GenericChart chart, int width, int height) =>
        width is >= 100 and <= 8000 && height is >= 100 and <= 8000
            ? With(chart, new { width, height })
            : throw new GlmaspuException(
                $"A chart is 100 to 8,000 pixels wide and high, not {width} × {height}. For millimetres, give Save a FigureOptions."
            );

    private static object? TitleOf(string? text) => text is null ? null : new { text = Plots.Figure.Label(text) };

    private static GenericChart With(GenericChart chart, object attributes)
    {
        ArgumentNullException.ThrowIfNull(chart);
        return GenericChart.setLayout(
            PlotlyObjects.Merge(PlotlyObjects.Copy(GenericChart.getLayout(chart)), attributes),
            chart
        );
    }
}
