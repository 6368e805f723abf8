using Glmaspu.Data;
using Glmaspu.Plots;
using Glmaspu.Scans;
using Glmaspu.SetTests;
using Microsoft.Data.Analysis;
using Plotly.NET;

namespace Glmaspu.Commands;

/// <summary>How each kind of value is shown, in a terminal and in a notebook.</summary>
internal static class Views
{
    private const int PreviewRows = 10;
    private const int PreviewColumns = 12;

    public static IReadOnlyList<Type> Types { get; } = [typeof(NullModel), typeof(TestResult), typeof(TestComparison), typeof(ScanResult), typeof(DataFrame), typeof(GenericChart)];

    public static Summary SummaryOf(object value) => value switch
    {
        NullModel model => model.Summarize(),
        TestResult result => ResultSummary.Of(result),
        TestComparison comparison => ResultSummary.Of(comparison),
        ScanResult scan => ScanSummary.Of(scan),
        DataFrame table => Preview(table),
        GenericChart => new("(a chart)", [], [], []),
        _ => new(value.ToString() ?? "", [], [], []),
    };

    /// <summary>The summary, with the default chart unless it is only a diagnostic.</summary>
    public static string HtmlOf(object value) => value switch
    {
        GenericChart chart => ChartHtml.Of(chart),
        DataFrame or NullModel { IsPlain: true } => Html.Of(SummaryOf(value)),
        _ => Html.Of(SummaryOf(value)) + (ChartKind.For(value).Any() ? ChartHtml.Of(ChartKind.Draw(value, null)) : ""),
    };

    private static Summary Preview(DataFrame table)
    {
        DataFrameColumn[] columns = [.. table.Columns.Take(PreviewColumns)];
        int rows = (int)(table.Rows.Count <= 3 * PreviewRows ? table.Rows.Count : PreviewRows);
        return new(
            $"{Summary.Count(table.Rows.Count, "row")} × {Summary.Count(table.Columns.Count, "column")}",
            rows < table.Rows.Count || columns.Length < table.Columns.Count ? [$"Showing the first {Summary.Count(rows, "row")} and {Summary.Count(columns.Length, "column")}."] : [],
            [[.. columns.Select(column => column.Name)], .. Enumerable.Range(0, rows).Select(row => columns.Select(column => Cell(column[row])).ToArray())],
            Table.WarningsOf(table));
    }

    private static string Cell(object? value) => value switch
    {
        null => "NA",
        double number when !double.IsInteger(number) => Summary.Number(number),
        _ => FormattableString.Invariant($"{value}"),
    };
}
