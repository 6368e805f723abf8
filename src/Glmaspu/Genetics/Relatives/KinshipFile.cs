using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Tells a kinship file's format from its first row.</summary>
internal static class KinshipFile
{
    private const string Formats =
        "It can be a table of pairs with the columns ID1, ID2 and Kinship, GCTA's .grm.sp, a Matrix Market file, or a pedigree with the columns id, father and mother.";

    public static RelatedSamples Read(string path, KinshipOptions options)
    {
        if (!File.Exists(path) && File.Exists(path + MatrixFile.GctaValues))
            path += MatrixFile.GctaValues;
        if (path.EndsWith(".grm.bin", StringComparison.OrdinalIgnoreCase))
            throw new GlmaspuException(
                $"'{path}' is a full matrix. Make it sparse with GCTA's --make-bK-sparse 0.05, and give the .grm.sp file."
            );
        var file = new InputFile(path);
        return InputFile.Guard(path, () =>
        {
            if (MatrixFile.IsMatrixMarket(file))
                return MatrixFile.ReadMatrixMarket(file, options);
            string[] first = FirstRow(file);
            if (
                path.Contains(MatrixFile.GctaValues, StringComparison.OrdinalIgnoreCase)
                || options.SampleFile is not null
            )
                return MatrixFile.ReadGcta(file, options);
            if (PairFile.Reads(first))
                return PairFile.Read(file, options);
            if (!Pedigree.Reads(first, file))
                throw new GlmaspuException(
                    $"'{path}' is no kinship file: it begins with {Spelling.Few(first)}. {Formats}"
                );
            return options.Scale is null
                ? Pedigree.Read(file)
                : throw new GlmaspuException($"'{path}' is a pedigree, which has no scale. Leave the scale out.");
        });
    }

    /// <summary>The rows that are not blank or comments, each valid until the next. A header may begin with '#'.</summary>
    public static IEnumerable<RowReader> Rows(InputFile file)
    {
        using RowReader rows = Workbook.IsWorkbook(file)
            ? new StoredRows(Workbook.ReadSheet(file, null, []))
            : Separators.Open(file, Separators.Detect(file));
        var summaries = new SummaryRows(file.Path);
        for (bool isFirst = true; rows.MoveNext(); )
        {
            if (rows.Extent == 0 || rows[0].StartsWith("sep="))
                continue;
            if (rows[0].StartsWith('#') && !(isFirst && rows.Extent > 2 && rows[0] is [_, not (' ' or '#'), ..]))
                continue;
            isFirst = false;
            summaries.See(rows);
            yield return rows;
        }
        summaries.RequireNone();
    }

    public static string[] FirstRow(InputFile file) =>
        Rows(file).Select(row => row.ToArray(row.Extent)).FirstOrDefault()
        ?? throw new GlmaspuException($"'{file.Path}' is empty. Check that it is the file you mean.");

    /// <summary>A cell's number, with a point or a comma.</summary>
    public static bool TryNumber(ReadOnlySpan<char> cell, out double value) =>
        NumberText.TryParse(cell, '.', out value) || NumberText.TryParse(cell, ',', out value);

    public static void RequireCells(RowReader row, int count, string path)
    {
        if (row.Count < count)
            throw InputFile.Damaged(path, $"line {row.Line} has {row.Count} fields instead of {count}");
    }
}
