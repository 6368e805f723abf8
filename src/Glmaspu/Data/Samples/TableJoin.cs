using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>Joins tables by sample ID.</summary>
internal static class TableJoin
{
    /// <summary>The samples that are in every table, in the order of the first. A table's name is for messages.</summary>
    public static LoadedTable Join(IReadOnlyList<(string Name, DataFrame Data)> tables, string? idColumn = null)
    {
        if (tables.Count == 0)
            throw new GlmaspuException("There are no tables to join. Give at least one.");
        if (tables.Count == 1)
            return new LoadedTable(tables[0].Data, [], []);

        // A transposed matrix or R's row names cannot have the named column, so it is enough that one table does.
        SampleIds?[] named = [.. tables.Select(table => SampleIds.Find(table.Data, idColumn, table.Name))];
        SampleIds[] ids =
        [
            .. tables.Select(
                (table, t) =>
                    named[t]
                    ?? SampleIds.Of(table.Data, named.Any(found => found is not null) ? null : idColumn, table.Name)
            ),
        ];
        int[][] found =
        [
            .. ids.Select(
                (other, t) => t == 0 ? [.. Enumerable.Range(0, other.Count)] : SampleMatch.Find(ids[0], other)
            ),
        ];
        int[] kept = [.. found[0].Where(row => found.All(rows => rows[row] >= 0))];
        if (kept.Length == 0)
            throw new GlmaspuException(
                $"No sample is in all of {string.Join(", ", tables.Select(table => table.Name))}. Check that they describe the same study."
            );

        var columns = new OrderedDictionary<string, (DataFrameColumn Values, string Table)>();
        for (int t = 0; t < tables.Count; t++)
        {
            var rows = new Int32DataFrameColumn("rows", kept.Select(row => found[t][row]));
            foreach (DataFrameColumn column in tables[t].Data.Columns)
            {
                if (t > 0 && (ids[t].Columns.Contains(column.Name) || column.Name == SampleIds.RowNames))
                    continue;
                DataFrameColumn values = column.Clone(rows);
                if (columns.TryAdd(column.Name, (values, tables[t].Name)))
                    continue;
                (DataFrameColumn earlier, string table) = columns[column.Name];
                int differing = Enumerable
                    .Range(0, kept.Length)
                    .FirstOrDefault(i => Cell.TextOf(earlier[i]) != Cell.TextOf(values[i]), -1);
                if (differing >= 0)
                {
                    throw new GlmaspuException(
                        $"The column '{column.Name}' is in both {table} and {tables[t].Name}, and they disagree for the sample '{ids[0].Individuals[kept[differing]]}'. Rename or remove one."
                    );
                }
            }
        }

        string note =
            $"{kept.Length} samples matched by ID: {string.Join(", ", tables.Select((table, t) => $"{table.Name} has {ids[t].Count}"))}.";
        string[] warnings =
        [
            .. Enumerable
                .Range(1, ids.Length - 1)
                .Select(t => SampleMatch.NearMisses(ids[0], ids[t], found[t]))
                .OfType<string>(),
        ];
        return new LoadedTable(new DataFrame(columns.Values.Select(column => column.Values)), [note], warnings);
    }
}
