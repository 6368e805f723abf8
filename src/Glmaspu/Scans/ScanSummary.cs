using Glmaspu.Data;
using Glmaspu.SetTests;

namespace Glmaspu.Scans;

internal static class ScanSummary
{
    /// <summary>With more outcomes, only those with a finding get a line of their own.</summary>
    private const int MostOutcomesListed = 12;

    public static Summary Of(ScanResult scan, int top = 10)
    {
        string[] untested =
        [
            .. scan
                .WholeSets.Where(row => !row.IsTested)
                .CountBy(row => row.HasFailed ? "failed" : row.Status)
                .Select(same => $"{same.Value} ({same.Key})"),
        ];
        string tested = Summary.Count(scan.Tested.DistinctBy(row => row.Set).Count(), "set");
        string against = scan.HasOutcomes
            ? $" against {Summary.Count(scan.Tested.DistinctBy(row => row.Outcome).Count(), "outcome")}"
            : "";
        List<string> details = [.. Notes(scan)];
        if (untested.Length > 0)
            details.Add($"Not tested: {string.Join(", ", untested)}.");
        if (scan.Measures.Length > 0)
            details.Add(
                $"The effect is per allele of {(scan.HasMasks ? "the best mask's" : "the")} burden, with its 95% interval, and is not what gave the p-value."
            );
        (string Heading, Func<ScanRow, string?> Cell)[] columns = [.. TopColumns(scan)];
        return new(
            $"Scan{(OutcomeOf(scan) is string outcome ? $" of {outcome}" : "")} by {scan.Test}: {(scan.HasOutcomes ? tested : Summary.Count(scan.Tested.Count, "set"))} tested{against}",
            [.. Findings(scan), .. Significance(scan)],
            [
                [.. columns.Select(column => column.Heading)],
                .. scan.Tested.Take(top).Select(row => columns.Select(column => column.Cell(row) ?? "").ToArray()),
            ],
            scan.Warnings
        )
        {
            Details = new(ResultSummary.Machinery, details, [], []),
        };
    }

    /// <summary>The left side of the formula; null if there is none.</summary>
    public static string? OutcomeOf(ScanResult scan) =>
        FormulaCursor.Split(scan.Record.Settings.GetValueOrDefault(ScanSettings.Formula, ""), '~').ToArray()
            is [{ Length: > 0 } outcome, _]
            ? outcome.Trim().Trim('`')
            : null;

    public static IEnumerable<string> WarningsOf(ScanResult scan)
    {
        if (scan.Record.Engines.Count > 1)
            yield return $"The rows come from engines {string.Join(" and ", scan.Record.Engines)}, whose random draws differ, as do the default methods of zip-vc and the polygenic tests: see the method column. Running the scan again will not give the older rows digit for digit.";
        ScanRow[] sets = [.. scan.WholeSets.Where(row => row.Status != ScanRow.NotFitted)];
        int empty = sets.Count(row => row.Status == EmptySetException.NoVariants);
        bool isExplained = scan.Record.Warnings.Any(Genetics.SetLosses.ExplainsEmptySets);
        if (empty > 0 && !isExplained && empty >= 0.9 * sets.Length && scan.Record.Shard is not { Count: > 1 })
            yield return $"{empty} of {sets.Length} sets match no variant or column. That usually means another genome build, or other names for chromosomes or genes.";
        if (sets.Where(row => row.HasFailed).ToArray() is [var first, ..] failed)
            yield return $"{Summary.Count(failed.Length, "set")} failed; the status column says why. The first is '{first.Set}': {first.Status[ScanRow.Failed.Length..]}";
        if (scan.Tested.Where(row => row[ScanColumns.Warnings] is not null).ToArray() is [var best, ..] warned)
            yield return $"The warnings column has something to say of {Summary.Count(warned.Length, "set")}. Of '{best.Set}': {best[ScanColumns.Warnings]}";
    }

    /// <summary>Several outcomes have a note each, which would run together on one line.</summary>
    private static IEnumerable<string> Notes(ScanResult scan)
    {
        string? formula = scan.Record.Settings.GetValueOrDefault(ScanSettings.Formula);
        return scan.HasOutcomes
            ? [$"Each outcome {formula}.", .. scan.Record.Notes]
            : [$"{formula}. {string.Join(' ', scan.Record.Notes)}"];
    }

    private static IEnumerable<(string, Func<ScanRow, string?>)> TopColumns(ScanResult scan)
    {
        yield return ("set", row => row.Set);
        if (scan.HasOutcomes)
            yield return ("outcome", row => row.Outcome);
        yield return ("chr", row => row[ScanColumns.Chromosome]);
        yield return ("variables", row => row[ScanColumns.Variables]);
        yield return ("p-value", row => row.ShownPValue);
        yield return ("FDR", row => Shown(row.Number(ScanColumns.BenjaminiHochberg)));
        foreach (string test in scan.Test.Split(',').Skip(1))
            yield return (test, row => Shown(row.Number(ScanColumns.OfOtherTest(test)[0])));
        yield return ("best", row => row[ScanColumns.Best]);
        yield return ("top variable", row => row.TopVariable);
        if (scan.Measures is [string measure])
            yield return ($"burden's {measure}", row => scan.BestMaskOf(row).ShownEffect);
        else if (scan.Measures.Length > 1)
            yield return ("burden's effect", row =>
                $"{scan.BestMaskOf(row)[ScanColumns.Measure]} {scan.BestMaskOf(row).ShownEffect}"
            );
        if (scan.Columns.IndexOf(CohortColumns.PValue) >= 0)
            yield return ("heterogeneity p", row => Shown(scan.BestMaskOf(row).Number(CohortColumns.PValue)));
    }

    private static IEnumerable<string> Findings(ScanResult scan)
    {
        const int MostNamed = 10;
        string[] found = [.. scan.Tested.Where(row => row.PValue <= 0.05 / scan.Tested.Count).Select(row => row.Title)];
        if (found.Length > 0 && scan.Record.Shard is not { Count: > 1 })
            yield return $"Found {string.Join(", ", found.Take(MostNamed))}{(found.Length > MostNamed ? $" and {found.Length - MostNamed} more" : "")}.";
    }

    private static IEnumerable<string> Significance(ScanResult scan)
    {
        if (scan.Record.Shard is { Count: > 1 } shard)
            return [$"This is shard {shard.Index}/{shard.Count}. Merge all the shards for adjusted p-values."];
        if (scan.Tested.Count == 0)
            return ["No set could be tested."];
        if (!scan.HasOutcomes)
            return [Significance([.. scan.Tested])];

        IGrouping<string?, ScanRow>[] outcomes = [.. scan.Tested.GroupBy(row => row.Outcome)];
        double threshold = 0.05 / scan.Tested.Count;
        return
        [
            $"Each outcome is adjusted on its own. Over all outcomes together, {scan.Tested.Count(row => row.PValue <= threshold)} significant by Bonferroni (p ≤ {Shown(threshold)}).",
            .. outcomes
                .Where(rows =>
                    outcomes.Length <= MostOutcomesListed || rows.First().Number(ScanColumns.BenjaminiHochberg) <= 0.05
                )
                .Select(rows => $"{rows.Key}: {Significance([.. rows])}"),
        ];
    }

    private static string Significance(ScanRow[] tested)
    {
        int Below(string column) => tested.Count(row => row.Number(column) <= 0.05);
        double lambda = Multiplicity.Lambda(tested.Select(row => row.PValue!.Value));
        return FormattableString.Invariant(
            $"{Below(ScanColumns.Bonferroni)} significant by Bonferroni (p ≤ {Shown(0.05 / tested.Length)}), and {Below(ScanColumns.BenjaminiHochberg)} at a false discovery rate of 5%. Inflation λ = {lambda:0.00}."
        );
    }

    private static string Shown(double? p) => p is double value ? Summary.PValue(Math.Log10(value)) : "NA";
}
