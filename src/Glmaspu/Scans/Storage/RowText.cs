using System.Text;

namespace Glmaspu.Scans;

/// <summary>
/// A row as tab-separated text. Text that a spreadsheet would run as a formula, or a reader would take for a quote or a missing
/// value, gets an apostrophe in front, which reading removes.
/// </summary>
internal static class RowText
{
    private const string Missing = "NA";
    private const int LinesPerPiece = 100;
    private const byte Tab = (byte)'\t';

    /// <summary>Lines in UTF-8, in pieces of a size that is quick to write.</summary>
    public static IEnumerable<byte[]> InPieces(IEnumerable<string> lines) =>
        lines.Chunk(LinesPerPiece).Select(piece => Encoding.UTF8.GetBytes(string.Join('\n', piece) + "\n"));

    /// <summary>A cell for each column, null where it is missing.</summary>
    public static string Join(IEnumerable<string?> cells, ScanColumns columns) =>
        string.Join('\t', cells.Zip(columns.Names, Escaped));

    /// <summary>One cell of a line in UTF-8.</summary>
    public static string? CellAt(ReadOnlySpan<byte> line, int place)
    {
        for (int skipped = 0; skipped < place; skipped++)
            line = line[(line.IndexOf(Tab) + 1)..];
        int end = line.IndexOf(Tab);
        string cell = Encoding.UTF8.GetString(end < 0 ? line : line[..end]);
        return cell == Missing ? null
            : cell.StartsWith('\'') ? cell[1..]
            : cell;
    }

    private static string Escaped(string? cell, string column)
    {
        if (cell is null)
            return Missing;
        if (!ScanColumns.HoldsText(column))
            return cell;
        string text = cell.ReplaceLineEndings(" ").Replace('\t', ' ');
        bool misleads = text == Missing || text.TrimStart() is ['=' or '+' or '-' or '@' or '"' or '\'', ..];
        return misleads ? "'" + text : text;
    }
}
