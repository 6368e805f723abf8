using Glmaspu.Scans;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>The results of a scan: exactly one row for each set, outcome and mask, in input order.</summary>
public sealed class ScanResult
{
    internal ScanResult(ScanRecord record, ScanColumns columns, IReadOnlyList<ScanRow> rows)
    {
        (Record, Columns, Rows) = (record, columns, rows);
        WholeSets = [.. rows.Where(row => row.IsWholeSet)];
        Tested = [.. WholeSets.Where(row => row.IsTested).OrderBy(row => row.Log10P)];
        Lambda = Tested.Count == 0 ? null : Multiplicity.Lambda(Tested.Select(row => row.PValue!.Value));
        Warnings = [.. record.Warnings, .. ScanSummary.WarningsOf(this)];
    }

    /// <summary>The test's name, or the list of names.</summary>
    public string Test => Record.Settings.GetValueOrDefault(ScanSettings.Test, "");

    /// <summary>Every row, tested or not.</summary>
    public IReadOnlyList<ScanRow> Rows { get; }

    /// <summary>The sets that were tested, the smallest p-value first. Under masks these are the combined rows.</summary>
    public IReadOnlyList<ScanRow> Tested { get; }

    /// <summary>The inflation factor λ, which is near 1 when most sets are null and the model is right; null if none was tested.</summary>
    public double? Lambda { get; }

    /// <summary>What to know before trusting the scan.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal ScanRecord Record { get; }

    internal ScanColumns Columns { get; }

    internal bool HasOutcomes => Columns.IndexOf(ScanColumns.Outcome) >= 0;

    internal bool HasMasks => Columns.IndexOf(ScanColumns.Mask) >= 0;

    /// <summary>One row for each set and outcome.</summary>
    internal ScanRow[] WholeSets { get; }

    /// <summary>What the burdens' effects are, such as odds ratios; empty if no row has one.</summary>
    internal string[] Measures =>
        field ??= [.. Rows.Select(row => row[ScanColumns.Measure]).OfType<string>().Distinct()];

    /// <summary>Opens a scan that was written earlier. Its record, the file of the same name with <c>.json</c> added, must be beside it.</summary>
    public static ScanResult Read(string path) => ScanFile.Read(path);

    /// <summary>Joins the files of all the shards of one scan, and adjusts the p-values.</summary>
    /// <exception cref="GlmaspuException">The shards do not belong together, or one is missing or repeated.</exception>
    public static ScanResult Merge(params IEnumerable<string> paths) => Shards.Merge([.. paths]);

    /// <summary>Writes a merged or reopened scan as a TSV file, with its record beside it.</summary>
    /// <param name="path">The file.</param>
    /// <param name="force">Whether to replace a file from other inputs or options.</param>
    public void Save(string path, bool force = false)
    {
        if (Record.Inputs.Count == 0)
            throw new GlmaspuException(
                "This scan has no checksums of its inputs, because it was run without an output file. Set Out in its options, or save ToDataFrame()."
            );
        if (ScanFile.Finished(path, Record, force) is { } stored)
            Record.RequireSameBlocksAs(stored.Record, path);
        else
            ScanFile.Write(path, this);
    }

    /// <summary>The table, with the columns of the TSV file.</summary>
    public DataFrame ToDataFrame() =>
        new(
            Columns.Names.Select(
                DataFrameColumn (name) =>
                    ScanColumns.HoldsText(name)
                        ? new StringDataFrameColumn(name, Rows.Select(row => row[name]!))
                        : new DoubleDataFrameColumn(name, Rows.Select(row => row.Number(name)))
            )
        );

    /// <summary>The scan as a plain-text report.</summary>
    public override string ToString() => ScanSummary.Of(this).ToText();

    /// <summary>The rows that a combined row stands for, which come just before it.</summary>
    internal ScanRow[] MasksOf(ScanRow combined)
    {
        int masks = (Rows.Count / WholeSets.Length) - 1;
        int first = Array.IndexOf(WholeSets, combined) * (masks + 1);
        return [.. Enumerable.Range(first, masks).Select(place => Rows[place])];
    }

    /// <summary>The row of a set's best mask; the row itself without masks.</summary>
    internal ScanRow BestMaskOf(ScanRow whole) =>
        Array.Find(MasksOf(whole), row => row.MaskName == whole[ScanColumns.Best]) ?? whole;

    /// <summary>The rows of one set, of one outcome, or of both, for a chart.</summary>
    internal ScanResult Narrowed(string? set, string? outcome)
    {
        IReadOnlyList<ScanRow> rows = Having(Having(Rows, "set", set, row => row.Set), "outcome", outcome, row =>
            row.Outcome
        );
        if (rows != Rows && !rows.Any(row => row.IsTested))
            throw new GlmaspuException(
                $"There is nothing to draw: '{rows[^1].Title}' was not tested ({rows[^1].Status})."
            );
        return new(Record, Columns, rows);
    }

    private static IReadOnlyList<ScanRow> Having(
        IReadOnlyList<ScanRow> rows,
        string kind,
        string? name,
        Func<ScanRow, string?> nameOf
    )
    {
        if (name is null)
            return rows;
        ScanRow[] found = [.. rows.Where(row => nameOf(row) == name)];
        return found.Length > 0
            ? found
            : throw new GlmaspuException(
                $"The scan has no {kind} '{name}'.{Data.Spelling.Suggest(name, rows.Select(nameOf).OfType<string>().Distinct())}"
            );
    }
}
