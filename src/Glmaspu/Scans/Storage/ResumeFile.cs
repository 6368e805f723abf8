using System.Globalization;
using System.Text;

namespace Glmaspu.Scans;

/// <summary>
/// The rows of an unfinished scan, in the order they came. Line 1 is the record, line 2 the columns, and each later line a set's
/// position and its row. Every line starts with a checksum, so one that a kill or a full disk cut short is known, and dropped.
/// </summary>
internal sealed class ResumeFile : IDisposable
{
    private const int ChecksumLength = 8;

    private readonly FileStream _file;
    private readonly Dictionary<int, ScanRow> _rows = [];
    private readonly Lock _lock = new();
    private ScanColumns _columns;

    private ResumeFile(FileStream file, ScanColumns columns) => (_file, _columns) = (file, columns);

    /// <summary>The rows that were already there, by position.</summary>
    public IReadOnlyDictionary<int, ScanRow> Rows => _rows;

    public IReadOnlyList<string> Warnings { get; private set; } = [];

    public static string PathFor(string output) => output + ".resume";

    /// <summary>Opens or starts the file, and holds it so that no other run can write the same output.</summary>
    public static ResumeFile Open(string output, ScanRecord record, ScanColumns columns, bool force)
    {
        WholeFile.RequireWritable(output);
        string path = PathFor(output);
        ResumeFile journal;
        try
        {
            journal = new(
                new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0),
                columns
            );
        }
        catch (IOException busy) when (File.Exists(path))
        {
            throw new GlmaspuException(
                $"Another scan is writing '{output}'. Wait for it, or choose another output file.",
                busy
            );
        }
        try
        {
            if (force || !journal.Load(record, path))
                journal.Start(record);
            return journal;
        }
        catch
        {
            journal.Dispose();
            throw;
        }
    }

    public void Append(int position, ScanRow row) =>
        WriteLine(FormattableString.Invariant($"{position}\t{RowText.Of(row, _columns)}"));

    public void Delete()
    {
        _file.Dispose();
        File.Delete(_file.Name);
    }

    public void Dispose() => _file.Dispose();

    private static string Signed(string line) =>
        $"{Checksum.Of(Encoding.UTF8.GetBytes(line))[..ChecksumLength]}\t{line}\n";

    private void Start(ScanRecord record)
    {
        _file.SetLength(0);
        WriteLine(record.ToJson(indented: false));
        WriteLine(string.Join('\t', _columns.Names));
    }

    /// <summary>False if no row was saved.</summary>
    private bool Load(ScanRecord wanted, string path)
    {
        var bytes = new byte[_file.Length];
        _file.ReadExactly(bytes);
        string[] lines =
        [
            .. Encoding
                .UTF8.GetString(bytes)
                .Split('\n')[..^1]
                .TakeWhile(line => line.Length > ChecksumLength && Signed(line[(ChecksumLength + 1)..]) == line + "\n")
                .Select(line => line[(ChecksumLength + 1)..]),
        ];
        if (lines.Length <= 2)
            return false;
        ScanRecord stored = ScanRecord.Parse(lines[0], path);
        wanted.RequireSameAs(stored, path);
        if (stored.PackageVersion != wanted.PackageVersion)
            Warnings =
            [
                $"The first {lines.Length - 2} sets were tested by Glmaspu {stored.PackageVersion}, and the rest by {wanted.PackageVersion}.",
            ];
        (ScanColumns current, _columns) = (_columns, new(lines[1].Split('\t')));
        foreach (string[] parts in lines.Skip(2).Select(line => line.Split('\t', 2)))
            _rows[int.Parse(parts[0], CultureInfo.InvariantCulture)] = RowText
                .Parse(parts[1], _columns)!
                .Under(current);
        _file.SetLength(lines.Sum(line => Encoding.UTF8.GetByteCount(line) + ChecksumLength + 2L));
        _file.Seek(0, SeekOrigin.End);
        return true;
    }

    private void WriteLine(string line)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(Signed(line));
        lock (_lock)
            _file.Write(bytes);
    }
}
