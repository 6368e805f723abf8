using Glmaspu.Plots;
using Plotly.NET;

namespace Glmaspu;

/// <summary>Plotly.NET charts, which can be restyled with that library's functions.</summary>
public static class Charts
{
    /// <summary>A test's default chart: the p-value of each component.</summary>
    public static GenericChart Plot(this TestResult result) => ChartKind.Draw(result, null);

    /// <summary>A chart of a test.</summary>
    /// <param name="result">The result.</param>
    /// <param name="kind">Such as <c>"components"</c>, <c>"scores"</c>, <c>"null"</c>, <c>"correlation"</c> or <c>"influence"</c>.</param>
    public static GenericChart Plot(this TestResult result, string kind) => ChartKind.Draw(result, kind);

    /// <summary>The p-values of several tests.</summary>
    public static GenericChart Plot(this TestComparison comparison) => ChartKind.Draw(comparison, null);

    /// <summary>A null model's default chart.</summary>
    public static GenericChart Plot(this NullModel model) => ChartKind.Draw(model, null);

    /// <summary>A diagnostic chart of a null model.</summary>
    /// <param name="model">The model.</param>
    /// <param name="kind">Such as <c>"residuals"</c>, <c>"qq"</c>, <c>"leverage"</c> or <c>"calibration"</c>.</param>
    public static GenericChart Plot(this NullModel model, string kind) => ChartKind.Draw(model, kind);

    /// <summary>Power curves.</summary>
    public static GenericChart Plot(this SimulationResult result) => ChartKind.Draw(result, null);

    /// <summary>One column of a table against another, in the package's theme. Rows whose x rises are joined by a line.</summary>
    /// <param name="table">The table.</param>
    /// <param name="x">A column of numbers or of categories.</param>
    /// <param name="y">A column of numbers.</param>
    /// <param name="by">A column that divides the rows into series, or null.</param>
    /// <param name="title">The title, or null.</param>
    public static GenericChart Plot(
        this Microsoft.Data.Analysis.DataFrame table,
        string x,
        string y,
        string? by = null,
        string? title = null
    ) => TableChart.Of(table, x, y, by, title).Build();

    /// <summary>Each set's p-value along the genome, or in input order if the sets have no positions.</summary>
    public static GenericChart Manhattan(this ScanResult scan) => ChartKind.Draw(scan, "manhattan");

    /// <summary>The p-values against those expected if no set were associated, with a pointwise 95% band for independent sets.</summary>
    public static GenericChart QQ(this ScanResult scan) => ChartKind.Draw(scan, "qq");

    /// <summary>A report that opens with no network: the summary, both charts, the top sets and the settings.</summary>
    public static string ToOfflineHtml(this ScanResult scan) => ScanReport.Of(scan);

    /// <summary>The chart as a web page that draws with no network.</summary>
    public static string ToOfflineHtml(this GenericChart chart) => Html.Page("Chart", ChartHtml.Of(chart));
}
