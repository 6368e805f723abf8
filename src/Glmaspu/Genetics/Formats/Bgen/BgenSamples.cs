using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>The samples of a BGEN file, which are named inside it, in an Oxford .sample file, or both.</summary>
internal static class BgenSamples
{
    /// <summary>The .sample file wins, since a biobank gives each project its own IDs that way.</summary>
    public static (SampleIds Ids, Sex[]? Sexes) Choose(string path, uint count, string[]? embedded, string? sampleFile)
    {
        if (sampleFile is null)
        {
            return embedded is not null
                ? (new SampleIds($"'{path}'", embedded), null)
                : throw new GlmaspuException(
                    $"'{path}' does not name its samples. Put '{Path.ChangeExtension(path, ".sample")}' beside it, or give the sample file."
                );
        }
        (SampleIds listed, Sex[]? sexes) = Read(sampleFile);
        if (listed.Count != count)
            throw new GlmaspuException(
                $"'{sampleFile}' lists {listed.Count} samples, but '{path}' has {count}. Use the .sample file that was made with it."
            );

        string?[] joined = [.. listed.Individuals.Select((id, i) => $"{listed.Families?[i]}_{id}")];
        if (
            embedded is not null
            && new[] { listed.Individuals, joined }.Any(ids =>
                !ids.SequenceEqual(embedded)
                && ids.Order(StringComparer.Ordinal).SequenceEqual(embedded.Order(StringComparer.Ordinal))
            )
        )
            throw new GlmaspuException(
                $"'{sampleFile}' lists the samples of '{path}' in another order. A .sample file must not be sorted: restore it, or remove it."
            );
        return (listed, sexes);
    }

    private static (SampleIds, Sex[]?) Read(string path)
    {
        List<ListRow> rows = ListFile.Read(path, ' ');
        if (
            rows is not [var header, { Cells: ["0", ..] } types, ..]
            || SampleIds.IsPlinkName(header.Cells[0]) && types.Cells is not [_, "0", ..]
        )
            throw new GlmaspuException(
                $"'{path}' is not an Oxford .sample file, whose second line gives the column types and starts with 0. Add that line."
            );
        rows = rows[2..];
        if (rows.Find(row => row.Cells.Length != header.Cells.Length) is { } ragged)
            throw InputFile.Damaged(
                path,
                $"line {ragged.Line} has {ragged.Cells.Length} fields instead of {header.Cells.Length}"
            );
        string?[] first = [.. rows.Select(row => row.Cells[0])];
        bool hasTwoIds =
            types.Cells is [_, "0", ..] && !header.Cells[1].Equals("missing", StringComparison.OrdinalIgnoreCase);
        SampleIds ids = hasTwoIds
            ? new SampleIds($"'{path}'", [.. rows.Select(row => row.Cells[1])], first)
            : new SampleIds($"'{path}'", first);
        int sex = ListFile.ColumnNamed(header.Cells, "sex");
        return (ids, sex < 0 ? null : [.. rows.Select(row => SexCodes.Parse(row.Cells[sex]))]);
    }
}
