using Glmaspu.Data;
using Glmaspu.SetTests;

namespace Glmaspu.Scans;

internal static class ScanSummary
{
    public static Summary Of(ScanResult scan, int top = 10)
    {
        IEnumerable<string> untested = scan
            .Rows.Where(row => !row.IsTested)
            .CountBy(row => row.HasFailed ? "failed" : row.Status)
            .Select(same => $"{same.Value} ({same.Key})");
        string[] others = [.. scan.Test.Split(',').Skip(1)];
        string[] Cells(ScanRow row) =>
            [
                row.Set,
                row[ScanColumns.Chromosome] ?? "",
                row[ScanColumns.Variables] ?? "",
                row.ShownPValue,
                Shown(row.Number(ScanColumns.BenjaminiHochberg)),
                .. others.Select(test => Shown(row.Number(ScanColumns.OfOtherTest(test)[0]))),
                row[ScanColumns.Best] ?? "",
                row.TopVariable ?? "",
            ];
        return new(
            $"Scan by {scan.Test}: {Summary.Count(scan.Tested.Count, "set")} tested",
            [
                scan.Record.Shard is { Count: > 1 } shard
                    ? $"This is shard {shard.Index}/{shard.Count}. Merge all the shards for adjusted p-values."
                    : Significance(scan),
                $"{scan.Record.Settings.GetValueOrDefault(ScanSettings.Formula)}. {string.Join(' ', scan.Record.Notes)}",
                .. untested.Any() ? new[] { $"Not tested: {string.Join(", ", untested)}." } : [],
            ],
            [
                ["set", "chr", "variables", "p-value", "FDR", .. others, "best", "top variable"],
                .. scan.Tested.Take(top).Select(Cells),
            ],
            scan.Warnings
        );
    }

    public static IEnumerable<string> WarningsOf(ScanResult scan)
    {
        if (scan.Record.Engines.Count > 1)
            yield return $"The rows come from engines {string.Join(" and ", scan.Record.Engines)}, whose random draws differ. Each p-value holds, but running the scan again will not give the older rows digit for digit.";
        int empty = scan.Rows.Count(row => row.Status == EmptySetException.NoVariants);
        if (empty > 0 && empty >= 0.9 * scan.Rows.Count && scan.Record.Shard is not { Count: > 1 })
            yield return $"{empty} of {scan.Rows.Count} sets match no variant or column. That usually means another genome build, or other names for chromosomes or genes.";
        if (scan.Rows.Where(row => row.HasFailed).ToArray() is [var first, ..] failed)
            yield return $"{Summary.Count(failed.Length, "set")} failed; the status column says why. The first is '{first.Set}': {first.Status[ScanRow.Failed.Length..]}";
        if (scan.Tested.Where(row => row[ScanColumns.Warnings] is not null).ToArray() is [var best, ..] warned)
            yield return $"The warnings column has something to say of {Summary.Count(warned.Length, "set")}. Of '{best.Set}': {best[ScanColumns.Warnings]}";
    }

    private static string Significance(ScanResult scan) =>
        scan.Tested.Count == 0
            ? "No set could be tested."
            : FormattableString.Invariant(
                $"{scan.Tested.Count(row => row.Number(ScanColumns.Bonferroni) <= 0.05)} significant by Bonferroni (p ≤ {Shown(0.05 / scan.Tested.Count)}), and {scan.Tested.Count(row => row.Number(ScanColumns.BenjaminiHochberg) <= 0.05)} at a false discovery rate of 5%. Inflation λ = {scan.Lambda:0.00}."
            );

    private static string Shown(double? p) => p is double value ? Summary.PValue(Math.Log10(value)) : "NA";
}
