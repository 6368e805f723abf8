using System.Globalization;
using System.Text;
using Glmaspu.Data;
using Glmaspu.Scans;

namespace Glmaspu;

/// <summary>One set of a scan, for one outcome and mask. <see cref="ScanResult.ToDataFrame"/> has every column.</summary>
public sealed class ScanRow
{
    internal const string Ok = "ok",
        Failed = "failed: ",
        NotFitted = "outcome not fitted";

    private readonly ScanColumns _columns;

    /// <summary>
    /// The line that is stored, so that a row is the same whether it was computed, resumed or merged. It is in UTF-8 and in
    /// one piece, since an exome under masks has 200,000 rows for each outcome.
    /// </summary>
    private readonly byte[] _line;

    internal ScanRow(ScanColumns columns, IReadOnlyDictionary<string, string?> cells)
        : this(columns, columns.Names.Select(name => cells.GetValueOrDefault(name))) { }

    private ScanRow(ScanColumns columns, IEnumerable<string?> cells)
        : this(columns, RowText.Join(cells, columns)) { }

    private ScanRow(ScanColumns columns, string line) => (_columns, _line) = (columns, Encoding.UTF8.GetBytes(line));

    /// <summary>The set's name.</summary>
    public string Set => this[ScanColumns.Set] ?? "";

    /// <summary>The outcome's column; null unless the scan has several.</summary>
    public string? Outcome => this[ScanColumns.Outcome];

    /// <summary>The mask's name, or <c>"combined"</c> for the set as a whole; null unless the scan has masks.</summary>
    public string? Mask => this[ScanColumns.Mask];

    /// <summary>The mask's frequency limit, such as <c>"0.001"</c> or <c>"singleton"</c>.</summary>
    public string? MaxMaf => this[ScanColumns.MaxMaf];

    /// <summary><c>"ok"</c>, or why the set was not tested.</summary>
    public string Status => this[ScanColumns.Status] ?? "";

    /// <summary>The number of variables in the set, after quality control.</summary>
    public int Variables => (int)(Number(ScanColumns.Variables) ?? 0);

    /// <summary>The p-value, not adjusted for the other sets; null if the set was not tested.</summary>
    public double? PValue => Number(ScanColumns.P);

    /// <summary>The p-value's base-10 logarithm.</summary>
    public double? Log10P => Number(ScanColumns.Log10P);

    /// <summary>The variable with the largest share of the signal.</summary>
    public string? TopVariable => this[ScanColumns.TopVariable];

    internal bool IsTested => Status == Ok;

    /// <summary>Whether it is the one row that stands for its set, in adjustments and in charts.</summary>
    internal bool IsWholeSet => Mask is null or Genetics.MaskDefinition.Combined;

    internal string MaskName => $"{Mask}/{MaxMaf}";

    /// <summary>The set, with whatever tells this row from the set's others.</summary>
    internal string Title => Set + (IsWholeSet ? "" : $" {MaskName}") + (Outcome is null ? "" : $" ({Outcome})");

    internal string ShownEffect =>
        BurdenEffect.Interval(Number(ScanColumns.Effect), Number(ScanColumns.Lower), Number(ScanColumns.Upper));

    internal bool HasFailed => Status.StartsWith(Failed, StringComparison.Ordinal);

    internal string ShownPValue => (this[ScanColumns.IsBound] == "TRUE" ? "≤ " : "") + Summary.PValue(Log10P ?? 0);

    internal string Line => Encoding.UTF8.GetString(_line);

    internal string? this[string column] =>
        _columns.IndexOf(column) is int at and >= 0 ? RowText.CellAt(_line, at) : null;

    /// <inheritdoc/>
    public override string ToString() => IsTested ? $"{Title}: {ShownPValue}" : $"{Title}: {Status}";

    /// <summary>Null if the line is not a row of these columns.</summary>
    internal static ScanRow? Parse(string line, ScanColumns columns) =>
        line.Count('\t') + 1 == columns.Names.Count ? new(columns, line) : null;

    internal static string? Format(long? value) => value?.ToString(CultureInfo.InvariantCulture);

    /// <summary>Eight digits: far more than any p-value means, and few enough to hide the last bits of a sum.</summary>
    internal static string? Format(double? value) => (value + 0.0)?.ToString("g8", CultureInfo.InvariantCulture);

    internal double? Number(string column) => this[column] is string text ? ColumnValues.Parse(text) : null;

    internal ScanRow With(params (string Column, double Value)[] changes)
    {
        string?[] cells = [.. _columns.Names.Select(name => this[name])];
        foreach ((string column, double value) in changes)
            cells[_columns.IndexOf(column)] = Format(value);
        return new(_columns, cells);
    }

    /// <summary>The same cells under other columns, for a row that another version wrote.</summary>
    internal ScanRow Under(ScanColumns columns) =>
        columns.Names.SequenceEqual(_columns.Names) ? this : new(columns, columns.Names.Select(name => this[name]));
}
