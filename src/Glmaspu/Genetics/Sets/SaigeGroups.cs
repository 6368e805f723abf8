using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>SAIGE's group files: for each gene a line of variants, and lines of their annotations and weights.</summary>
internal static class SaigeGroups
{
    public static bool IsOne(List<ListRow> rows) =>
        rows.Select(SetFile.Words).Take(3).Any(words => words is [_, "var", _, ..])
        && rows.Count(row => SetFile.Words(row) is [_, "var" or "anno" or "weight", ..]) * 2 > rows.Count;

    /// <summary>The lines of variants, each as a name and its members.</summary>
    public static List<ListRow> VariantLines(List<ListRow> rows, string path, List<string> warnings)
    {
        ILookup<string, ListRow> byKind = ByKind(rows, path);
        if (byKind.Contains("anno"))
            warnings.Add($"'{path}': its annotations were not used, so a set has all of its gene's variants.");
        if (byKind.Contains("weight"))
            warnings.Add($"'{path}': its weights are used only if it is also given as the weights.");
        return [.. byKind["var"]];
    }

    /// <summary>A row of a variant and its weight for each entry of the lines of weights.</summary>
    public static List<ListRow> WeightRows(List<ListRow> rows, string path)
    {
        ILookup<string, ListRow> byKind = ByKind(rows, path);
        ILookup<string, ListRow> variantsOf = byKind["var"].ToLookup(row => row.Cells[0]);
        List<ListRow> pairs = [];
        foreach ((int line, string[] weights) in byKind["weight"])
        {
            if (variantsOf[weights[0]].ToArray() is not [{ Cells: var variants }] || variants.Length != weights.Length)
                throw new GlmaspuException(
                    $"'{path}', line {line}: the weights of '{weights[0]}' are not one for each variant on its var line."
                );
            pairs.AddRange(variants[1..].Zip(weights[1..], (variant, weight) => new ListRow(line, [variant, weight])));
        }
        return pairs.Count > 0
            ? pairs
            : throw new GlmaspuException($"'{path}' is a SAIGE group file without lines of weights.");
    }

    private static ILookup<string, ListRow> ByKind(List<ListRow> rows, string path) =>
        rows.Select(row =>
                SetFile.Words(row) is [var gene, "var" or "anno" or "weight", .. var entries] words
                    ? (Kind: words[1], Row: new ListRow(row.Line, [gene, .. entries]))
                    : throw new GlmaspuException(
                        $"'{path}', line {row.Line}: in a SAIGE group file, a gene's name is followed by var, anno or weight."
                    )
            )
            .ToLookup(line => line.Kind, line => line.Row);
}
