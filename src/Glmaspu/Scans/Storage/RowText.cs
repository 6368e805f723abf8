namespace Glmaspu.Scans;

/// <summary>
/// A row as tab-separated text. Text that a spreadsheet would run as a formula, or a reader would take for a quote or a missing
/// value, gets an apostrophe in front, which reading removes.
/// </summary>
internal static class RowText
{
    private const string Missing = "NA";

    public static string Of(ScanRow row, ScanColumns columns) =>
        string.Join(
            '\t',
            columns.Names.Select(name =>
                row[name] switch
                {
                    null => Missing,
                    var text
                        when ScanColumns.HoldsText(name)
                            && (text == Missing || text.TrimStart() is ['=' or '+' or '-' or '@' or '"' or '\'', ..]) =>
                        "'" + text,
                    var text => text,
                }
            )
        );

    /// <summary>Null if the line is not a row of these columns.</summary>
    public static ScanRow? Parse(string line, ScanColumns columns) =>
        line.Split('\t') is var cells && cells.Length == columns.Names.Count
            ? new(
                columns,
                [
                    .. cells.Select(cell =>
                        cell == Missing ? null
                        : cell.StartsWith('\'') ? cell[1..]
                        : cell
                    ),
                ]
            )
            : null;
}
