using Glmaspu.Data;
using Glmaspu.Scans;

namespace Glmaspu.Plots;

/// <summary>A scan as one page that opens offline, in which every set can be found and opened. report.js does the rest.</summary>
internal static class ScanReport
{
    public static string Of(ScanResult scan)
    {
        Summary summary = ScanSummary.Of(scan) with { Table = [] };
        string methods = Html.Paragraphs(MethodsText.Of(scan));
        string body = string.Concat(
            $"<style>{Scripts.Of("report.css")}</style>{ChartHtml.Style}",
            Html.Of(summary),
            Scripts.Of("report.html"),
            $"<h2>Methods</h2>{methods}",
            Settings(scan.Record),
            Inputs(scan.Record),
            $"<script type=\"application/json\" id=\"scan\">{ReportData.Of(scan)}</script>",
            ChartHtml.Library(keep: false),
            $"<script>{Scripts.Of("draw.js")}{Scripts.Of("report.js")}</script>"
        );
        return Html.Page(summary.Headline, body);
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
        return $"<details><summary>Settings</summary>{Html.Table(rows)}</details>";
    }

    private static string Inputs(ScanRecord record)
    {
        string[][] rows =
        [
            ["file", "SHA-256"],
            .. record.Inputs.Select(input => new[] { input.Path, input.Sha256 ?? $"of samples: {input.Sampled}" }),
        ];
        return record.Inputs.Count == 0 ? "" : $"<details><summary>Inputs</summary>{Html.Table(rows)}</details>";
    }
}
