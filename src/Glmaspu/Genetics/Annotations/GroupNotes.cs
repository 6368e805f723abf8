using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>SAIGE-GENE+'s group file: for each gene a line of variants (<c>var</c>), then their annotations (<c>anno</c>) and weights.</summary>
internal static class GroupNotes
{
    public static bool Fits(ListRow[] start) =>
        start
            .Zip(start.Skip(1))
            .Any(pair => pair is { First.Cells: [_, "var", ..], Second.Cells: [_, "anno" or "weight", ..] });

    public static IEnumerable<VariantNote> Read(string path, IEnumerable<ListRow> rows, WantedField? field)
    {
        if (field is not null && field.In(["weight"]) < 0)
            throw field.Missing(path, ["weight"]);
        string wanted = field is null ? "anno" : "weight";
        ListRow? variants = null;
        bool hasWanted = true;
        foreach (ListRow row in rows.SkipWhile(row => row.Cells is not [_, "var", ..]))
        {
            if (row.Cells is not [string gene, "var" or "anno" or "weight", ..])
                throw NoteFile.Fault(
                    path,
                    row.Line,
                    "a line of a group file has a gene, and then var, anno or weight."
                );
            if (row.Cells[1] == "var")
            {
                if (!hasWanted)
                    throw Lacking(path, variants!, wanted);
                (variants, hasWanted) = (row, false);
                continue;
            }
            if (gene != variants!.Cells[0] || row.Cells.Length != variants.Cells.Length)
                throw NoteFile.Fault(
                    path,
                    row.Line,
                    $"'{gene}' has {row.Cells.Length - 2} values here, which do not fit the {variants.Cells.Length - 2} variants of '{variants.Cells[0]}' on line {variants.Line}."
                );
            if (row.Cells[1] != wanted)
                continue;
            hasWanted = true;
            for (int at = 2; at < row.Cells.Length; at++)
            {
                string? cell = VariantNote.Present(row.Cells[at]);
                var note = new VariantNote(row.Line, variants.Cells[at]) { Gene = gene };
                yield return field is null ? note with { Label = cell } : note with { Value = cell };
            }
        }
        if (!hasWanted)
            throw Lacking(path, variants!, wanted);
    }

    private static GlmaspuException Lacking(string path, ListRow variants, string wanted) =>
        NoteFile.Fault(path, variants.Line, $"the variants of '{variants.Cells[0]}' have no {wanted} line after them.");
}
