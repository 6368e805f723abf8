using System.Globalization;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Reads a sparse matrix of numbered rows, whose IDs are in a second file: GCTA's, or SAIGE's in Matrix Market format.</summary>
internal static class MatrixFile
{
    public const string GctaValues = ".grm.sp";

    private const string Banner = "%%MatrixMarket";

    public static bool IsMatrixMarket(InputFile file)
    {
        using TextReader text = file.OpenText();
        var start = new char[Banner.Length];
        return start.AsSpan(0, text.ReadBlock(start)).Equals(Banner, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Rows count from 0.</summary>
    public static RelatedSamples ReadGcta(InputFile file, KinshipOptions options)
    {
        int ending = file.Path.LastIndexOf(GctaValues, StringComparison.OrdinalIgnoreCase);
        string idFile = options.SampleFile ?? file.Path[..ending] + ".grm.id";
        SampleIds samples = ReadIds(idFile, file.Path);
        var entries = new KinshipEntries(file.Path);
        foreach (RowReader row in KinshipFile.Rows(file))
            Add(row, firstIndex: 0, samples, entries, file.Path);
        return Finish(entries, samples, options);
    }

    /// <summary>Rows count from 1, after a line with the numbers of rows, columns and entries.</summary>
    public static RelatedSamples ReadMatrixMarket(InputFile file, KinshipOptions options)
    {
        string plain = file.Path.EndsWith(".gz", StringComparison.Ordinal) ? file.Path[..^3] : file.Path;
        string idFile = options.SampleFile ?? plain + ".sampleIDs.txt";
        SampleIds samples = ReadIds(idFile, file.Path);
        var entries = new KinshipEntries(file.Path);
        using var rows = new SpacedRows(file.OpenText());
        rows.MoveNext();
        string[] kind = Array.ConvertAll(rows.ToArray(), word => word.ToLowerInvariant());
        if (kind is not [_, "matrix", "coordinate", "real" or "double", "symmetric" or "general"])
            throw new GlmaspuException(
                $"'{file.Path}' is a '{string.Join(' ', kind.Skip(1))}'. A kinship is a 'matrix coordinate real', symmetric or general."
            );
        (long promised, long found) = (-1, 0);
        while (rows.MoveNext())
        {
            if (rows.Count == 0 || rows[0].StartsWith('%'))
                continue;
            if (promised < 0)
            {
                promised = EntriesPromised(rows, samples, file.Path);
                continue;
            }
            Add(rows, firstIndex: 1, samples, entries, file.Path);
            found++;
        }
        return found == promised
            ? Finish(entries, samples, options)
            : throw InputFile.Damaged(
                file.Path,
                $"it has {found} entries, and its header gives {Math.Max(promised, 0)}"
            );
    }

    private static RelatedSamples Finish(KinshipEntries entries, SampleIds ids, KinshipOptions options) =>
        entries.Finish(ids, options.Scale, KinshipScale.Twice, least: double.NegativeInfinity) with
        {
            ListsEveryone = true,
        };

    private static long EntriesPromised(RowReader sizes, SampleIds samples, string path)
    {
        KinshipFile.RequireCells(sizes, 3, path);
        return Whole(sizes, 0, path) == samples.Count && Whole(sizes, 1, path) == samples.Count
            ? Whole(sizes, 2, path)
            : throw new GlmaspuException(
                $"'{path}' is a {sizes[0]} × {sizes[1]} matrix, and {samples.Source} has {samples.Count} IDs. They must be from the same run."
            );
    }

    private static void Add(RowReader row, int firstIndex, SampleIds samples, KinshipEntries entries, string path)
    {
        KinshipFile.RequireCells(row, 3, path);
        (long a, long b) = (Whole(row, 0, path) - firstIndex, Whole(row, 1, path) - firstIndex);
        if (Math.Min(a, b) < 0 || Math.Max(a, b) >= samples.Count)
            throw new GlmaspuException(
                $"'{path}', line {row.Line}: rows count from {firstIndex}, and {samples.Source} has {samples.Count} IDs, so there is no entry {row[0]}, {row[1]}. They must be from the same run."
            );
        entries.Add((int)a, (int)b, KinshipEntries.ValueOf(row, 2, path));
    }

    /// <summary>R writes 100000 as 1e+05.</summary>
    private static long Whole(RowReader row, int cell, string path) =>
        long.TryParse(row[cell], NumberStyles.Float, CultureInfo.InvariantCulture, out long number)
            ? number
            : throw new GlmaspuException(
                $"'{path}', line {row.Line}: '{row[cell]}' is not a row's number. Correct it."
            );

    /// <summary>An ID, or an FID and an IID, on each line.</summary>
    private static SampleIds ReadIds(string path, string matrix)
    {
        if (!File.Exists(path))
            throw new GlmaspuException(
                $"The IDs of '{matrix}' should be in '{path}', which is missing. Name their file with --kinship-ids (KinshipOptions.SampleFile in C#)."
            );
        List<ListRow> rows = ListFile.Read(path);
        if (rows[0].Cells.All(SampleIds.IsIdName))
            rows.RemoveAt(0);
        bool hasFamilies = rows.TrueForAll(row => row.Cells.Length > 1);
        return new(
            $"'{path}'",
            [.. rows.Select(row => row.Cells[hasFamilies ? 1 : 0])],
            hasFamilies ? [.. rows.Select(row => row.Cells[0])] : null
        );
    }
}
