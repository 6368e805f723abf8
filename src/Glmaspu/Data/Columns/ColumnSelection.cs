using System.IO.Enumeration;
using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>Finds columns by name, glob (<c>x*</c>) or range in file order (<c>x1..x20</c>).</summary>
internal static class ColumnSelection
{
    /// <summary>The column of exactly this name, else the one that matches it but for case and surrounding space.</summary>
    public static DataFrameColumn Find(DataFrame data, string name) => data.Columns[IndexOf(data, name)];

    /// <summary>The column's index, or -1.</summary>
    public static int TryIndexOf(DataFrame data, string name)
    {
        int exact = data.Columns.IndexOf(name);
        if (exact >= 0)
            return exact;
        int[] loose =
        [
            .. Enumerable
                .Range(0, data.Columns.Count)
                .Where(i =>
                    data.Columns[i]
                        .Name.AsSpan()
                        .Trim()
                        .Equals(name.AsSpan().Trim(), StringComparison.OrdinalIgnoreCase)
                ),
        ];
        return loose.Length > 1
            ? throw new GlmaspuException(
                $"'{name}' could mean {Spelling.Few(loose.Select(i => data.Columns[i].Name))}. Write the name exactly."
            )
            : loose.FirstOrDefault(-1);
    }

    /// <summary>The columns of a comma-separated list, each once. Backticks protect a name that holds a comma or a wildcard.</summary>
    public static DataFrameColumn[] Select(DataFrame data, string selection)
    {
        int[] chosen = data.Columns.IndexOf(selection) is int whole and >= 0
            ? [whole]
            : [.. Items(selection).SelectMany(item => Resolve(data, item)).Distinct()];
        return chosen.Length > 0
            ? [.. chosen.Select(i => data.Columns[i])]
            : throw new GlmaspuException(
                "The selection of columns is empty. Give names, globs (x*) or ranges (x1..x20), separated by commas."
            );
    }

    private static int IndexOf(DataFrame data, string name) =>
        TryIndexOf(data, name) is int index and >= 0
            ? index
            : throw new GlmaspuException($"There is no column '{name}'.{Hint(data, name)}");

    private static string Hint(DataFrame data, string name)
    {
        foreach ((string column, string cause) in Table.UnreadOf(data))
        {
            if (column.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
                return $" {cause}";
        }
        string[] names = [.. data.Columns.Select(column => column.Name)];
        return Spelling.Suggest(name, names) is { Length: > 0 } suggestion
            ? suggestion
            : $" The table has {Spelling.Few(names, 8)}.";
    }

    private static IEnumerable<string> Items(string selection)
    {
        bool quoted = false;
        for (int start = 0, i = 0; i <= selection.Length; i++)
        {
            if (i < selection.Length && (selection[i] != ',' || quoted))
            {
                quoted ^= selection[i] == '`';
                continue;
            }
            if (selection[start..i].Trim() is { Length: > 0 } item)
                yield return item;
            start = i + 1;
        }
    }

    private static IEnumerable<int> Resolve(DataFrame data, string item)
    {
        if (item is ['`', .. string inner, '`'] && !inner.Contains('`'))
            return [IndexOf(data, inner)];
        if (TryIndexOf(data, item) is int named and >= 0)
            return [named];
        if (item.Split("..") is [{ Length: > 0 } from, { Length: > 0 } to])
        {
            int first = IndexOf(data, from.Trim().Trim('`')),
                last = IndexOf(data, to.Trim().Trim('`'));
            return first <= last
                ? Enumerable.Range(first, last - first + 1)
                : throw new GlmaspuException(
                    $"The range '{item}' is empty, because '{to}' comes before '{from}' in the table. Write '{to}..{from}'."
                );
        }
        if (!item.AsSpan().ContainsAny('*', '?'))
            return [IndexOf(data, item)];
        string pattern = item.Replace(@"\", @"\\", StringComparison.Ordinal);
        int[] Matching(bool ignoreCase) =>
            [
                .. Enumerable
                    .Range(0, data.Columns.Count)
                    .Where(i => FileSystemName.MatchesSimpleExpression(pattern, data.Columns[i].Name, ignoreCase)),
            ];
        return Matching(false) is { Length: > 0 } exact ? exact
            : Matching(true) is { Length: > 0 } loose ? loose
            : throw new GlmaspuException($"No column matches '{item}'.{Hint(data, item)}");
    }
}
