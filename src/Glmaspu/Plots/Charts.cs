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
    /// <param name="kind">Such as <c>"components"</c>, <c>"scores"</c>, <c>"locus"</c>, <c>"null"</c>, <c>"correlation"</c>, <c>"variants"</c>, <c>"leave-one-out"</c> or <c>"influence"</c>.</param>
    public static GenericChart Plot(this TestResult result, string kind) => ChartKind.Draw(result, kind);

    /// <summary>The p-values of several tests.</summary>
    public static GenericChart Plot(this TestComparison comparison) => ChartKind.Draw(comparison, null);

    /// <summary>A chart of several tests: <c>"comparison"</c>.</summary>
    public static GenericChart Plot(this TestComparison comparison, string kind) => ChartKind.Draw(comparison, kind);

    /// <summary>A gene's masks side by side.</summary>
    public static GenericChart Plot(this MaskResults results) => ChartKind.Draw(results, null);

    /// <summary>A chart of a gene that was tested under masks.</summary>
    /// <param name="results">The results.</param>
    /// <param name="kind"><c>"masks"</c>, <c>"variants"</c> or <c>"leave-one-out"</c>.</param>
    public static GenericChart Plot(this MaskResults results, string kind) => ChartKind.Draw(results, kind);

    /// <summary>A chart of a scan, or of a part of it.</summary>
    /// <param name="scan">The scan.</param>
    /// <param name="kind"><c>"manhattan"</c>, <c>"qq"</c>, <c>"masks"</c>, <c>"outcomes"</c> or <c>"forest"</c>; null for the first that suits.</param>
    /// <param name="set">The set whose masks or outcomes to draw; null for the top one.</param>
    /// <param name="outcome">The one outcome to draw; null for all.</param>
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "ApiDesign",
        "RS0026",
        Justification = "The other overloads extend other types."
    )]
    public static GenericChart Plot(
        this ScanResult scan,
        string? kind = null,
        string? set = null,
        string? outcome = null
    )
    {
        ArgumentNullException.ThrowIfNull(scan);
        if (set is not null)
            kind ??=
                scan.HasMasks ? "masks"
                : Scans.CohortColumns.NamesIn(scan.Record).Length > 0 ? CohortForest.Kind
                : "outcomes";
        if (set is not null && kind?.ToLowerInvariant() is "manhattan" or "qq")
            throw new GlmaspuException(
                $"The '{kind}' chart shows all sets. Leave the set out, or draw its masks or outcomes."
            );
        return ChartKind.Draw(scan.Narrowed(set, outcome), kind);
    }

    /// <summary>A null model's default chart.</summary>
    public static GenericChart Plot(this NullModel model) => ChartKind.Draw(model, null);

    /// <summary>A diagnostic chart of a null model.</summary>
    /// <param name="model">The model.</param>
    /// <param name="kind">Such as <c>"residuals"</c>, <c>"qq"</c>, <c>"leverage"</c> or <c>"calibration"</c>.</param>
    public static GenericChart Plot(this NullModel model, string kind) => ChartKind.Draw(model, kind);

    /// <summary>Power curves.</summary>
    public static GenericChart Plot(this SimulationResult result) => ChartKind.Draw(result, null);

    /// <summary>A chart of a simulation: <c>"power"</c>.</summary>
    public static GenericChart Plot(this SimulationResult result, string kind) => ChartKind.Draw(result, kind);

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

    /// <summary>A report that opens with no network: the charts, and every set to search, sort, filter and open.</summary>
    public static string ToOfflineHtml(this ScanResult scan) => ScanReport.Of(scan);

    /// <summary>The chart as a web page that draws with no network.</summary>
    public static string ToOfflineHtml(this GenericChart chart) => Html.Page("Chart", ChartHtml.Of(chart));
}
