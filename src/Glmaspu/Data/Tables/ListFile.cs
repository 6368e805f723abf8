namespace Glmaspu.Data;

/// <summary>A line of a list, without the empty cells at its end.</summary>
internal sealed record ListRow(int Line, string[] Cells);

/// <summary>Reads lists whose header is optional and whose rows may differ in length: genes, sets, weights.</summary>
internal static class ListFile
{
    /// <summary>The rows that are not blank or comments. A comment that looks like a header, such as <c>#chrom start end</c>, is kept.</summary>
    public static List<ListRow> Read(string path, char? separator = null) => Read(new InputFile(path), separator);

    /// <summary>The same, of a file that may be read more than once. <paramref name="comments"/> receives those above the rows.</summary>
    public static List<ListRow> Read(
        InputFile file,
        char? separator = null,
        bool refuseTotals = false,
        List<string>? comments = null
    )
    {
        string path = file.Path;
        List<ListRow> found = InputFile.Guard(path, () =>
        {
            using RowReader rows = Workbook.IsWorkbook(file)
                ? new StoredRows(Workbook.ReadSheet(file, null, []))
                : Separators.Open(file, separator ?? Separators.Detect(file));
            List<ListRow> kept = [];
            var summaries = new SummaryRows(path);
            while (rows.MoveNext())
            {
                if (rows.Extent > 0)
                    summaries.See(rows);
                if (rows.Extent > 0 && kept.Count == 0 && rows[0].StartsWith('#'))
                    comments?.Add(string.Join(' ', rows.ToArray()));
                if (
                    rows.Extent > 0
                    && !rows[0].StartsWith("sep=")
                    && (
                        !rows[0].StartsWith('#')
                        || (kept.Count == 0 && rows.Extent > 1 && rows[0] is [_, not (' ' or '#'), ..])
                    )
                )
                    kept.Add(new ListRow(rows.Line, [.. rows.ToArray(rows.Extent).Select(cell => Cell.Compose(cell))]));
            }
            if (refuseTotals)
                summaries.RequireNone();
            return kept;
        });
        return found.Count > 0
            ? found
            : throw new GlmaspuException($"'{path}' is empty. Check that it is the file you mean.");
    }

    /// <summary>The first cell that is one of some column names, ignoring case and punctuation, trying the names in order; -1 if there is none.</summary>
    public static int ColumnNamed(string[] header, params string[] names)
    {
        string[] bare = Array.ConvertAll(header, Cell.BareName);
        return names.Select(name => Array.IndexOf(bare, name)).FirstOrDefault(at => at >= 0, -1);
    }
}
