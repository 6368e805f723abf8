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
        string findings = Findings(scan, summary);
        string body = Html.Of(summary with { Table = [] }) + findings + Settings(scan.Record) + Inputs(scan.Record);
        return Html.Page(summary.Headline, body);
    }

    private static string Findings(ScanResult scan, Summary summary)
    {
        string charts = string.Concat(
            ChartKind.For(scan).Select(kind => ChartHtml.WithoutLibrary(ChartKind.Draw(scan, kind.Name)))
        );
        // With outcomes and effects the table is wide, and reads better scrolled than wrapped.
        string table = $"<div style=\"white-space:nowrap;font-size:.85em\">{Html.Table(summary.Table)}</div>";
        return charts.Length == 0 ? "" : $"{ChartHtml.Library(keep: false)}{charts}<h2>Top sets</h2>{table}";
    }

    private static string Settings(ScanRecord record)
    {
        string[][] rows =
        [
            ["setting", "value"],
            ["version", record.PackageVersion],
            ["engine", string.Join(" and ", record.Engines)],
            .. record.Settings.Select(setting => new[] { setting.Key, setting.Value }),
        ];
        return $"<h2>Settings</h2>{Html.Table(rows)}";
    }

    private static string Inputs(ScanRecord record)
    {
        string[][] rows =
        [
            ["file", "SHA-256"],
            .. record.Inputs.Select(input => new[] { input.Path, input.Sha256 ?? $"of samples: {input.Sampled}" }),
        ];
        return record.Inputs.Count == 0 ? "" : $"<h2>Inputs</h2>{Html.Table(rows)}";
    }
}
