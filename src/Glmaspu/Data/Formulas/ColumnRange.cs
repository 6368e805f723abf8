using System.Globalization;
using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>A range of columns in a formula, such as <c>pc1..pc10</c>.</summary>
internal static class ColumnRange
{
    /// <summary>The columns' names; null if no range comes next.</summary>
    public static string[]? Accept(FormulaCursor cursor, DataFrame data)
    {
        int start = cursor.At;
        string word = cursor.AcceptWord();
        if (
            word.Split("..") is [{ Length: > 0 } from, { Length: > 0 } to]
            && ColumnSelection.TryIndexOf(data, word) < 0
        )
            return Numbered(data, from, to) ?? [.. ColumnSelection.Select(data, word).Select(column => column.Name)];
        cursor.At = start;
        return null;
    }

    /// <summary>Numbered ends go by their numbers, since a table sorted by name has nothing between pc1 and pc10.</summary>
    private static string[]? Numbered(DataFrame data, string from, string to)
    {
        if (
            Parts(ColumnSelection.Find(data, from).Name) is not (string stem, int first)
            || Parts(ColumnSelection.Find(data, to).Name) is not (string other, int last)
            || !stem.Equals(other, StringComparison.OrdinalIgnoreCase)
        )
            return null;
        if (first > last)
            throw new GlmaspuException($"The range '{from}..{to}' is empty. Write '{to}..{from}'.");
        return
        [
            .. data
                .Columns.Select(column => (column.Name, Parts: Parts(column.Name)))
                .Where(column => stem.Equals(column.Parts?.Stem, StringComparison.OrdinalIgnoreCase))
                .Where(column => column.Parts?.Number >= first && column.Parts?.Number <= last)
                .OrderBy(column => column.Parts?.Number)
                .Select(column => column.Name),
        ];
    }

    private static (string Stem, int Number)? Parts(string name)
    {
        name = name.Trim();
        int digits = name.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
        return int.TryParse(name[digits..], CultureInfo.InvariantCulture, out int number)
            ? (name[..digits], number)
            : null;
    }
}
