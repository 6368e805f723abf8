using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Reads a weight for each variant or column: two columns, or more under a header that has <c>weight</c>.</summary>
internal static class WeightFile
{
    public static IReadOnlyDictionary<string, double> Read(string path)
    {
        List<ListRow> rows = ListFile.Read(path);
        if (SaigeGroups.IsOne(rows))
            rows = SaigeGroups.WeightRows(rows, path);
        int header = rows.FindIndex(0, Math.Min(rows.Count, 5), row =>
            ListFile.ColumnNamed(row.Cells, "weight", "weights") >= 0 && !row.Cells.Any(NumberText.IsNumber)
        );
        if (
            header < 0
            && rows[0].Cells is [_, var heading]
            && !heading.Any(char.IsAsciiDigit)
            && !Cell.IsMissing(heading)
        )
            header = 0;
        string[] names = header < 0 ? ["", ""] : rows[header].Cells;
        int weightAt = ListFile.ColumnNamed(names, "weight", "weights") is >= 0 and int titled ? titled : 1;
        int nameAt =
            ListFile.ColumnNamed(names, "variant", "snp", "rsid", "variable", "name", "id") is >= 0 and int named
                ? named
            : weightAt == 0 ? 1
            : 0;
        rows = rows[(header + 1)..];
        if (rows.Count == 0)
            throw new GlmaspuException($"'{path}' has a header but no weights. Check that it was saved whole.");
        if (
            rows.Find(row =>
                row.Cells.Length <= Math.Max(weightAt, nameAt)
                || row.Cells.Length > names.Length
                || row.Cells[nameAt].Length == 0
            ) is
            { } odd
        )
            throw new GlmaspuException(
                $"'{path}', line {odd.Line}: expected a name and a weight, but found {Spelling.Few(odd.Cells)}. With more columns, add a header that has 'weight'."
            );

        char? mark = rows.Select(row => NumberText.MarkShownBy(row.Cells[weightAt]))
            .FirstOrDefault(shown => shown is not null);
        Dictionary<string, double> weights = [];
        foreach ((int line, string[] cells) in rows)
        {
            (string name, string text) = (cells[nameAt], cells[weightAt]);
            if (mark is null && text.Contains(',') && NumberText.IsAmbiguous(text))
                throw new GlmaspuException(
                    $"'{path}', line {line}: '{text}' could have three decimals or be in the thousands. Write it with a decimal point."
                );
            if (!NumberText.TryParseFormatted(text, mark ?? '.', out double weight))
                throw new GlmaspuException(
                    $"'{path}', line {line}: the weight of '{name}' is '{text}', which is not a number. Correct or remove the line."
                );
            if (!weights.TryAdd(name, weight) && weights[name] != weight)
                throw new GlmaspuException($"'{path}', line {line}: '{name}' already has another weight. Keep one.");
        }
        return weights;
    }
}
