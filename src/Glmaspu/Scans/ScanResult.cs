using Glmaspu.Scans;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>The results of a scan: exactly one row for each set, in input order.</summary>
public sealed class ScanResult
{
    internal ScanResult(ScanRecord record, ScanColumns columns, IReadOnlyList<ScanRow> rows)
    {
        (Record, Columns, Rows) = (record, columns, rows);
        Tested = [.. rows.Where(row => row.IsTested).OrderBy(row => row.Log10P)];
        Lambda = Tested.Count == 0 ? null : Multiplicity.Lambda(Tested.Select(row => row.PValue!.Value));
        Warnings = [.. record.Warnings, .. ScanSummary.WarningsOf(this)];
    }

    /// <summary>The test's name, or the list of names.</summary>
    public string Test => Record.Settings.GetValueOrDefault(ScanSettings.Test, "");

    /// <summary>Every set, tested or not.</summary>
    public IReadOnlyList<ScanRow> Rows { get; }

    /// <summary>The sets that were tested, the smallest p-value first.</summary>
    public IReadOnlyList<ScanRow> Tested { get; }

    /// <summary>The inflation factor λ, which is near 1 when most sets are null and the model is right; null if none was tested.</summary>
    public double? Lambda { get; }

    /// <summary>What to know before trusting the scan.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal ScanRecord Record { get; }

    internal ScanColumns Columns { get; }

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
}
