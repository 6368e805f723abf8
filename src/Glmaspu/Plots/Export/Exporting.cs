using System.Text;
using Glmaspu.Plots;
using Glmaspu.Scans;
using Microsoft.Data.Analysis;
using Plotly.NET;

namespace Glmaspu;

/// <summary>Charts, tables and text for a paper.</summary>
public static class Exporting
{
    /// <summary>Writes a chart, replacing any file of that name. SVG, PNG and PDF need an installed Chrome, Chromium or Edge.</summary>
    /// <param name="chart">The chart.</param>
    /// <param name="path">Ends with .html, .svg, .png or .pdf.</param>
    /// <exception cref="GlmaspuException">The name has another ending, or no browser was found.</exception>
    public static void Save(this GenericChart chart, string path) =>
        WholeFile.Write(path, ChartImage.Of(chart, path, null));

    /// <summary>Writes a chart at a size in print, replacing any file of that name. It needs an installed Chrome, Chromium or Edge.</summary>
    /// <param name="chart">The chart.</param>
    /// <param name="path">Ends with .pdf, .svg or .png.</param>
    /// <param name="options">The width, height, resolution and size of type.</param>
    /// <exception cref="GlmaspuException">The name has another ending, the size is unfit, or no browser was found.</exception>
    public static void Save(this GenericChart chart, string path, FigureOptions options) =>
        WholeFile.Write(path, ChartImage.Of(chart, path, options));

    /// <summary>Writes a table, replacing any file of that name.</summary>
    /// <param name="table">The table.</param>
    /// <param name="path">Ends with .csv, .tsv, .md or .tex.</param>
    /// <exception cref="GlmaspuException">The name has another ending.</exception>
    public static void Save(this DataFrame table, string path) =>
        WholeFile.Write(path, Encoding.UTF8.GetBytes(TableText.For(table, path)));

    /// <summary>The table in Markdown, with numbers to five digits.</summary>
    public static string ToMarkdown(this DataFrame table) => TableText.Markdown(table);

    /// <summary>The table as a LaTeX tabular, with numbers to five digits.</summary>
    public static string ToLatex(this DataFrame table) => TableText.Latex(table);

    /// <summary>What was done, with citations, settings, seed and version.</summary>
    public static string MethodsParagraph(this TestResult result) => MethodsText.Of([result]);

    /// <inheritdoc cref="MethodsParagraph(TestResult)"/>
    public static string MethodsParagraph(this TestComparison comparison) => MethodsText.Of(comparison.Results);

    /// <inheritdoc cref="MethodsParagraph(TestResult)"/>
    public static string MethodsParagraph(this MaskResults results) => MethodsText.Of(results);

    /// <inheritdoc cref="MethodsParagraph(TestResult)"/>
    public static string MethodsParagraph(this ScanResult scan) => MethodsText.Of(scan);

    /// <inheritdoc cref="MethodsParagraph(TestResult)"/>
    public static string MethodsParagraph(this SimulationResult result) => MethodsText.Of(result);
}
