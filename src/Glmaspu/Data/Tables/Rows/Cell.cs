using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Glmaspu.Data;

/// <summary>What the text of one cell means, in any format.</summary>
internal static class Cell
{
    /// <summary>Removes padding, invisible characters and quotes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Clean(ReadOnlySpan<char> cell) =>
        cell is [> '"' and <= '~', ..] and [.., > '"' and <= '~'] ? cell : Unwrap(cell);

    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell is "" or "NA" or "." or "N/A" or "n/a" or "#N/A" or "<NA>" or "NULL"
        || cell.Equals("NaN", StringComparison.OrdinalIgnoreCase)
        || cell is "-nan";

    /// <summary>A column name in lower case without punctuation, for comparing with the usual names.</summary>
    public static string BareName(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The same string for an accented letter whether it is stored whole or as letter and accent.</summary>
    public static string Compose(ReadOnlySpan<char> cell) =>
        Ascii.IsValid(cell) || cell.ContainsAnyInRange('\uD800', '\uDFFF') || cell.Contains('\uFFFE')
            ? cell.ToString()
            : cell.ToString().Normalize();

    /// <summary>A typed value as a CSV file would hold it. Numbers keep every bit.</summary>
    public static string TextOf(object? value) =>
        value switch
        {
            bool truth => truth ? "true" : "false",
            byte[] bytes => Encoding.UTF8.GetString(bytes),
            DateTime date => date.ToString(
                date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s",
                CultureInfo.InvariantCulture
            ),
            double number when double.IsInteger(number) && Math.Abs(number) < 1e18 => ((long)number).ToString(
                CultureInfo.InvariantCulture
            ),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private static ReadOnlySpan<char> Unwrap(ReadOnlySpan<char> cell)
    {
        cell = Trim(cell);

        // ="007" is how exports stop a spreadsheet from dropping the zeros.
        if (cell is ['=', '"', .. var guarded, '"'])
            return guarded;
        if (cell is not ['"', .. var inner, '"'])
            return cell;
        if (!inner.Contains('"'))
            return Trim(inner);
        string unescaped = inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
        return unescaped is ['=', '"', .., '"'] ? unescaped.AsSpan(2..^1) : Trim(unescaped);
    }

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) =>
        cell.Trim().Trim("\uFEFF\u200B\u200E\u200F\u001A").Trim();
}
