using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>Chooses some rows of a table, and says how many.</summary>
internal static class TableSubset
{
    /// <summary>The rows in which a condition is true.</summary>
    public static LoadedTable Where(DataFrame data, string condition)
    {
        List<string> warnings = [];
        bool?[] truths = Condition.Evaluate(data, condition, warnings);
        int[] rows = [.. Enumerable.Range(0, truths.Length).Where(row => truths[row] == true)];
        if (rows.Length == 0)
            throw new GlmaspuException(string.Join(' ', [$"No row is in the subset \"{condition}\".", .. warnings]));
        int unknown = truths.Count(truth => truth is null);
        string missing = unknown == 0 ? "" : $" Of the others, {unknown} lack a value that it needs.";
        return new(
            Take(data, rows),
            [$"The subset \"{condition}\" has {rows.Length} of {truths.Length} rows.{missing}"],
            warnings
        )
        {
            Steps =
            [
                FormattableString.Invariant(
                    $"We kept the {rows.Length:N0} of {truths.Length:N0} subjects for whom {condition.Trim()}."
                ),
            ],
        };
    }

    /// <summary>The rows of the samples that a file lists, or those of all the others.</summary>
    public static LoadedTable Listed(DataFrame data, string path, bool exclude, string? idColumn)
    {
        SampleIds ids = SampleIds.Of(data, idColumn);
        SampleIds listed = ReadList(path);
        int[] found = SampleMatch.Find(listed, ids, mayBeNone: exclude);
        HashSet<int> named = [.. found];
        int[] rows = [.. Enumerable.Range(0, ids.Count).Where(row => named.Contains(row) != exclude)];
        if (rows.Length == 0)
            throw new GlmaspuException(
                $"'{path}' excludes every sample of the table, which leaves nothing to analyse."
            );

        string[] absent = [.. listed.Individuals.Where((_, at) => found[at] < 0).OfType<string>()];
        string[] warnings =
            absent.Length == 0
                ? []
                :
                [
                    $"{absent.Length} of the {listed.Count} samples in '{path}' are not in the table: {Spelling.Few(absent)}. IDs are compared as text, with the FID if both have one.",
                ];
        string note = exclude
            ? $"'{path}' excludes {ids.Count - rows.Length} of {ids.Count} rows."
            : $"'{path}' keeps {rows.Length} of {ids.Count} rows.";
        string step = exclude
            ? $"left out the {Summary.Count(ids.Count - rows.Length, "subject")}"
            : $"kept the {Summary.Count(rows.Length, "subject")}";
        return new(Take(data, rows), [note], warnings) { Steps = [$"We {step} listed in {Path.GetFileName(path)}."] };
    }

    private static DataFrame Take(DataFrame data, int[] rows)
    {
        var chosen = new Int32DataFrameColumn("rows", rows);
        return new DataFrame(data.Columns.Select(column => column.Clone(chosen)));
    }

    /// <summary>An ID a line, or FID and IID as in a .fam file, or any columns under a header that names the IDs.</summary>
    private static SampleIds ReadList(string path)
    {
        List<ListRow> rows = ListFile.Read(path);
        int header = rows.FindIndex(0, Math.Min(rows.Count, 5), row => SampleIds.ColumnOfIds(row.Cells) >= 0);
        (int family, int individual) = rows[^1].Cells.Length > 1 ? (0, 1) : (-1, 0);
        if (header >= 0)
            (family, individual) = (
                ListFile.ColumnNamed(rows[header].Cells, "fid"),
                SampleIds.ColumnOfIds(rows[header].Cells)
            );
        rows = rows[(header + 1)..];
        bool IsOdd(ListRow row) =>
            row.Cells.Length <= Math.Max(family, individual) || (header < 0 && family < 0 && row.Cells.Length > 1);
        if (rows.Find(IsOdd) is { } odd)
            throw new GlmaspuException(
                $"'{path}', line {odd.Line}: expected {(family < 0 ? "an ID" : "an FID and an IID")}, as on the other lines, but found {Spelling.Few(odd.Cells)}."
            );
        (string? Family, string Individual)[] samples =
        [
            .. rows.Select(row => (family < 0 ? null : row.Cells[family], row.Cells[individual])).Distinct(),
        ];
        return new SampleIds(
            $"'{path}'",
            [.. samples.Select(sample => sample.Individual)],
            family < 0 ? null : [.. samples.Select(sample => sample.Family)]
        );
    }
}
