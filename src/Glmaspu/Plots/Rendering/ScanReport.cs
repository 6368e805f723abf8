using Glmaspu.Data;
using Glmaspu.Scans;

namespace Glmaspu.Plots;

/// <summary>A scan as one page that opens offline.</summary>
internal static class ScanReport
{
    private const int TopSets = 100;

    public static string Of(ScanResult scan)
    {
        Summary summary = ScanSummary.Of(scan, TopSets);
        ScanRecord record = scan.Record;
        string charts = string.Concat(
            ChartKind.For(scan).Select(kind => ChartHtml.WithoutLibrary(ChartKind.Draw(scan, kind.Name)))
        );
        return Html.Page(
            summary.Headline,
            Html.Of(summary with { Table = [] })
                + (
                    charts.Length > 0
                        ? $"{ChartHtml.Library(keep: false)}{charts}<h2>Top sets</h2>{Html.Table(summary.Table)}"
                        : ""
                )
                + $"<h2>Settings</h2>{Html.Table([ ["setting", "value"], ["version", record.PackageVersion], ["engine", string.Join(" and ", record.Engines)], .. record.Settings.Select(setting => new[] { setting.Key, setting.Value }) ])}"
                + (
                    record.Inputs.Count > 0
                        ? $"<h2>Inputs</h2>{Html.Table([ ["file", "SHA-256"], .. record.Inputs.Select(input => new[] { input.Path, input.Sha256 ?? "of samples: " + input.Sampled }) ])}"
                        : ""
                )
        );
    }
}
