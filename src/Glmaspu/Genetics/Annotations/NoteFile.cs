using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Reads annotations, frequencies or scores a line at a time, since such a file can list every variant ever seen.</summary>
internal static class NoteFile
{
    /// <summary>Lines that can hold a title before the first of a group file.</summary>
    private const int FirstRows = 6;

    /// <param name="path">A VCF file, a SAIGE group file, or a table with or without a header.</param>
    /// <param name="field">The number to read; null to read annotations.</param>
    /// <param name="take">Gets each note.</param>
    public static void Read(string path, WantedField? field, Action<VariantNote> take)
    {
        var file = new InputFile(path);
        InputFile.Guard(path, () =>
        {
            foreach (VariantNote note in NotesOf(file, field))
                take(note);
            return true;
        });
    }

    public static GlmaspuException Fault(string path, int line, string cause) => new($"'{path}', line {line}: {cause}");

    private static IEnumerable<VariantNote> NotesOf(InputFile file, WantedField? field)
    {
        if (file.Peek(3) is [(byte)'B', (byte)'C', (byte)'F'] && file.Extension == ".bcf")
            throw new GlmaspuException($"'{file.Path}' is BCF. Write its sites as VCF with `bcftools view -G`.");
        string first = Workbook.IsWorkbook(file) ? "" : Lines(file).FirstOrDefault().Text ?? "";
        if (first.StartsWith("##fileformat=VCF", StringComparison.Ordinal))
            return new VcfNotes(file.Path, field).Read(Lines(file));

        // VEP's and CADD's tables open with lines of prose, from which no separator can be told.
        IEnumerable<ListRow> rows = first.StartsWith("##", StringComparison.Ordinal) ? TabbedRows(file) : Rows(file);
        ListRow[] start = [.. rows.Take(FirstRows)];
        if (start.Length == 0)
            throw new GlmaspuException($"'{file.Path}' is empty. Check that it is the file you mean.");
        return GroupNotes.Fits(start)
            ? GroupNotes.Read(file.Path, rows, field)
            : new TableNotes(file.Path, start, field).Read(rows);
    }

    private static IEnumerable<(int Line, string Text)> Lines(InputFile file)
    {
        using TextReader text = file.OpenText();
        int number = 0;
        while (text.ReadLine() is string line)
        {
            number++;
            if (!string.IsNullOrWhiteSpace(line))
                yield return (number, line);
        }
    }

    private static IEnumerable<ListRow> TabbedRows(InputFile file) =>
        Lines(file)
            .Where(line => !line.Text.StartsWith("##", StringComparison.Ordinal))
            .Select(line => new ListRow(line.Line, CellsOf(line.Text)));

    /// <summary>A spreadsheet quotes the cells that have a comma, such as VEP's lists of consequences.</summary>
    private static string[] CellsOf(string line) =>
        Array.ConvertAll(line.TrimEnd().Split('\t', StringSplitOptions.TrimEntries), cell => cell.Trim('"'));

    private static IEnumerable<ListRow> Rows(InputFile file)
    {
        using RowReader rows = Workbook.IsWorkbook(file)
            ? new StoredRows(Workbook.ReadSheet(file, null, []))
            : Separators.Open(file, Separators.Detect(file));
        bool isFirst = true;
        while (rows.MoveNext())
        {
            if (rows.Extent == 0 || rows[0].StartsWith("sep="))
                continue;
            bool isHeader = isFirst && rows.Extent > 1 && rows[0] is ['#', not (' ' or '#'), ..];
            if (rows[0].StartsWith('#') && !isHeader)
                continue;
            isFirst = false;
            yield return new(rows.Line, Array.ConvertAll(rows.ToArray(rows.Extent), cell => Cell.Compose(cell)));
        }
    }
}
