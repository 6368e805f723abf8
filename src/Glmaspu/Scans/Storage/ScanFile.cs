using System.Text;

namespace Glmaspu.Scans;

/// <summary>A finished scan on disk: the TSV file, and its record under the same name with .json added.</summary>
internal static class ScanFile
{
    public static string RecordPath(string path) => path + ".json";

    /// <summary>The record goes first, so that results never exist without it.</summary>
    public static void Write(string path, ScanResult scan)
    {
        IEnumerable<string> lines = scan.Rows.Select(row => row.Line).Prepend(string.Join('\t', scan.Columns.Names));
        WholeFile.RequireWritable(path);
        File.Delete(path);
        WholeFile.Write(
            RecordPath(path),
            Encoding.UTF8.GetBytes(
                (scan.Record with { ResultsSha256 = Checksum.Of(lines) }).ToJson(indented: true) + "\n"
            )
        );
        WholeFile.Write(path, RowText.InPieces(lines));
    }

    public static ScanResult Read(string path)
    {
        if (!File.Exists(path))
            throw new GlmaspuException(
                File.Exists(ResumeFile.PathFor(path))
                    ? $"The scan '{path}' is not finished. Run its command again to resume it."
                    : $"There is no file '{path}'."
            );
        if (!File.Exists(RecordPath(path)))
            throw new GlmaspuException(
                $"'{path}' has no record beside it, so it is not known to be a scan. Keep '{Path.GetFileName(RecordPath(path))}' with the results."
            );
        ScanRecord record = ScanRecord.Parse(File.ReadAllText(RecordPath(path)), RecordPath(path));
        // A copy that went through git or Windows may have gained carriage returns or a byte-order mark, and is still the same table.
        if (Checksum.Of(File.ReadLines(path)) != record.ResultsSha256)
            throw new GlmaspuException(
                $"'{path}' was changed or cut short after the scan wrote it: it does not match the checksum in its record. Use the original, or run the scan again with --force."
            );
        var columns = new ScanColumns(File.ReadLines(path).First().Split('\t'));
        return new(
            record,
            columns,
            [
                .. File.ReadLines(path)
                    .Skip(1)
                    .Select(
                        (line, k) =>
                            ScanRow.Parse(line, columns)
                            ?? throw new GlmaspuException($"'{path}', line {k + 2}: the row does not match the header.")
                    ),
            ]
        );
    }

    /// <summary>The scan at this path, if it is the wanted one. Null if there is nothing in the way, or <paramref name="force"/> allows replacing it.</summary>
    public static ScanResult? Finished(string path, ScanRecord wanted, bool force)
    {
        if (force || !File.Exists(path))
            return null;
        if (!File.Exists(RecordPath(path)))
            throw new GlmaspuException(
                $"'{path}' exists and is not the output of a scan. Choose another output file, or use --force to replace it."
            );
        ScanResult stored = Read(path);
        wanted.RequireSameAs(stored.Record, path);
        return stored;
    }
}
