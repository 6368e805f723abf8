using Glmaspu.Data;
using Glmaspu.Plots;
using Glmaspu.Scans;
using Glmaspu.SetTests;
using Glmaspu.Simulation;
using Microsoft.Data.Analysis;
using Plotly.NET;

namespace Glmaspu.Commands;

/// <summary>How each kind of value is shown, in a terminal and in a notebook.</summary>
internal static class Views
{
    private const int PreviewRows = 10;
    private const int PreviewColumns = 14;

    public static IReadOnlyList<Type> Types { get; } =
    [
        typeof(NullModel),
        typeof(TestResult),
        typeof(TestComparison),
        typeof(MaskResults),
        typeof(Masks),
        typeof(Outcomes),
        typeof(ScanResult),
        typeof(SimulationResult),
        typeof(SimulatedData),
        typeof(DataFrame),
        typeof(GenericChart),
    ];

    public static Summary SummaryOf(object value) =>
        value switch
        {
            NullModel model => model.Summarize(),
            TestResult result => ResultSummary.Of(result),
            TestComparison comparison => ResultSummary.Of(comparison),
            MaskResults masks => MaskSummary.Of(masks),
            Masks masks => masks.Summarize(),
            Outcomes outcomes => outcomes.Summarize(),
            ScanResult scan => ScanSummary.Of(scan),
            SimulationResult simulation => SimulationSummary.Of(simulation),
            DataFrame table => Preview(table),
            GenericChart => new("(a chart)", [], [], []),
            _ => new(value.ToString() ?? "", [], [], []),
        };

    /// <summary>The summary, with the default chart unless it is only a diagnostic.</summary>
    public static string HtmlOf(object value, Func<GenericChart, string> chartHtml) =>
        value switch
        {
            GenericChart chart => chartHtml(chart),
            DataFrame or NullModel { IsPlain: true } => Html.Of(SummaryOf(value)),
            _ => Html.Of(SummaryOf(value))
                + (ChartKind.For(value).Any() ? chartHtml(ChartKind.Draw(value, Featured(value))) : ""),
        };

    public static DataFrame TableOf(object value) =>
        value switch
        {
            DataFrame table => table,
            NullModel model => model.ToDataFrame(),
            TestResult result => result.ToDataFrame(),
            TestComparison comparison => comparison.ToDataFrame(),
            MaskResults masks => masks.ToDataFrame(),
            ScanResult scan => scan.ToDataFrame(),
            SimulationResult simulation => simulation.ToDataFrame(),
            SimulatedData data => data.ToDataFrame(),
            _ => throw new GlmaspuException(
                "This has no table. Leave out --format, or use a model, a result, a scan or a simulation."
            ),
        };

    public static string MethodsOf(object value) =>
        value switch
        {
            TestResult result => result.MethodsParagraph(),
            TestComparison comparison => comparison.MethodsParagraph(),
            MaskResults masks => masks.MethodsParagraph(),
            ScanResult scan => scan.MethodsParagraph(),
            SimulationResult simulation => simulation.MethodsParagraph(),
            _ => throw new GlmaspuException(
                "Only a test, a scan and a simulation have a methods paragraph. Leave out --format."
            ),
        };

    /// <summary>A test's components are machinery, so its variables are shown in their place. Null is the default chart.</summary>
    private static string? Featured(object value) =>
        value is TestResult
        && ChartKind.For(value).Select(kind => kind.Name).ToArray() is ["components" or "scores", ..] kinds
            ? kinds.Contains("locus")
                ? "locus"
                : "scores"
            : null;

    private static Summary Preview(DataFrame table)
    {
        DataFrameColumn[] columns = [.. table.Columns.Take(PreviewColumns)];
        int rows = (int)(table.Rows.Count <= 3 * PreviewRows ? table.Rows.Count : PreviewRows);
        return new(
            $"{Summary.Count(table.Rows.Count, "row")} × {Summary.Count(table.Columns.Count, "column")}",
            rows < table.Rows.Count || columns.Length < table.Columns.Count
                ? [$"Showing the first {Summary.Count(rows, "row")} and {Summary.Count(columns.Length, "column")}."]
                : [],
            [
                [.. columns.Select(column => column.Name)],
                .. Enumerable
                    .Range(0, rows)
                    .Select(row =>
                        columns.Select(column => column[row] is { } cell ? TableText.Short(cell) : "NA").ToArray()
                    ),
            ],
            Table.WarningsOf(table)
        );
    }
}
