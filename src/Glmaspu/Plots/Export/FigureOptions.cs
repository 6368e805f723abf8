namespace Glmaspu;

/// <summary>A figure's size in print. The chart is laid out anew for it, so its type has the same size at any width.</summary>
public sealed record FigureOptions
{
    /// <summary>The width in millimetres. Many journals take about 85 for one column, and 180 for two.</summary>
    public double WidthMm { get; init; } = 180;

    /// <summary>The height in millimetres; null for one that suits the chart.</summary>
    public double? HeightMm { get; init; }

    /// <summary>A PNG's dots per inch. PDF and SVG are sharp at any resolution.</summary>
    public int Dpi { get; init; } = 300;

    /// <summary>The size of the axes' numbers, in points. Titles are a little larger.</summary>
    public double FontSize { get; init; } = 7;
}
