using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>A mask's name and the annotations that it takes.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Labels">In any case; null for every variant.</param>
internal sealed record MaskDefinition(string Name, string[]? Labels)
{
    /// <summary>The name of the row for all of a set's masks together.</summary>
    public const string Combined = "combined";

    public static readonly MaskDefinition Everything = new("all", null);

    public static readonly MaskDefinition[] Standard =
    [
        new("lof", Consequences.LossOfFunction),
        new("lof_missense", [.. Consequences.LossOfFunction, .. Consequences.Missense]),
        new("synonymous", Consequences.Synonymous),
    ];

    /// <summary>Reads REGENIE's layout: a name, then annotations separated by commas.</summary>
    public static MaskDefinition[] Read(string path)
    {
        List<ListRow> rows = ListFile.Read(path, '\t');
        Dictionary<string, int> seen = new(StringComparer.OrdinalIgnoreCase);
        List<MaskDefinition> masks = [];
        foreach (ListRow row in rows.Where(row => !row.Cells[0].StartsWith('#')))
        {
            string[] words = string.Join(' ', row.Cells)
                .Split([' ', ',', ';', '"'], StringSplitOptions.RemoveEmptyEntries);
            if (words.Length == 0 || (masks.Count == 0 && IsHeader(words)))
                continue;
            if (words.Length == 1)
                throw NoteFile.Fault(
                    path,
                    row.Line,
                    $"'{words[0]}' has no annotations. Write a mask as in 'M1 LoF,missense'."
                );
            if (words[0].Equals(Combined, StringComparison.OrdinalIgnoreCase))
                throw NoteFile.Fault(
                    path,
                    row.Line,
                    $"'{Combined}' is the name of the row for all masks together. Rename the mask."
                );
            if (!seen.TryAdd(words[0], row.Line))
                throw NoteFile.Fault(
                    path,
                    row.Line,
                    $"the mask '{words[0]}' is already on line {seen[words[0]]}. Rename or remove one."
                );
            masks.Add(new(words[0], words[1..]));
        }
        return masks.Count > 0
            ? [.. masks]
            : throw new GlmaspuException($"'{path}' has no masks. Check that it was saved whole.");
    }

    public bool Takes(string? label) => Labels is null || Labels.Contains(label, StringComparer.OrdinalIgnoreCase);

    public override string ToString() => Labels is null ? Name : $"{Name} ({string.Join(' ', Labels)})";

    private static bool IsHeader(string[] words) =>
        words.Length == 2
        && ListFile.ColumnNamed(words, "mask", "name", "maskname") == 0
        && ListFile.ColumnNamed(words, "annotations", "annotation", "categories", "consequences") == 1;
}
