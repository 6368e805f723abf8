using System.Globalization;
using System.Text;

namespace Glmaspu.Scans;

/// <summary>
/// The rows of an unfinished scan, in the order they came. Line 1 is the record and line 2 the columns. Each later line is a
/// set's position and one of its rows, or the blocks of a genotype file that the rows below it were made from. Every line
/// starts with a checksum, so one that a kill or a full disk cut short is known, and dropped.
/// </summary>
internal sealed class ResumeFile : IDisposable
{
    private const int ChecksumLength = 8;
    private const string BlocksLine = "blocks";

    /// <summary>How the warning about a change of version starts, which later runs must hand on.</summary>
    private const string FirstSets = "The first";

    private readonly FileStream _file;
    private readonly ScanColumns _columns;
    private readonly BlockLog _blocks;
    private readonly Dictionary<int, ScanRow[]> _rows = [];
    private readonly Lock _lock = new();

    private ResumeFile(FileStream file, ScanRecord record, ScanColumns columns, BlockLog blocks) =>
        (_file, Record, _columns, _blocks) = (file, record, columns, blocks);

    /// <summary>The rows that were already there, by their set's position.</summary>
    public IReadOnlyDictionary<int, ScanRow[]> Rows => _rows;

    /// <summary>The wanted record, with the engines and versions that made <see cref="Rows"/>.</summary>
    public ScanRecord Record { get; private set; }

    public static string PathFor(string output) => output + ".resume";

    /// <summary>Opens or starts the file, and holds it so that no other run can write the same output.</summary>
    public static ResumeFile Open(
        string output,
        ScanRecord record,
        ScanColumns columns,
        BlockLog blocks,
        bool force,
        CancellationToken cancellation
    )
    {
        WholeFile.RequireWritable(output);
        string path = PathFor(output);
        ResumeFile journal;
        try
        {
            journal = new(
                new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0),
                record,
                columns,
                blocks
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
            if (force || !journal.Load(path, cancellation))
                journal.Rewrite();
            return journal;
        }
        catch
        {
            journal.Dispose();
            throw;
        }
    }

    public void Append(int position, ScanRow[] rows)
    {
        lock (_lock)
            Write([.. UnsavedBlocks(), .. LinesOf(position, rows)]);
    }

    public void Delete()
    {
        _file.Dispose();
        File.Delete(_file.Name);
    }

    public void Dispose() => _file.Dispose();

    private static string Signed(string line) =>
        $"{Checksum.Of(Encoding.UTF8.GetBytes(line))[..ChecksumLength]}\t{line}";

    private IEnumerable<string> UnsavedBlocks() =>
        _blocks.TakeUnsaved().Select(file => FormattableString.Invariant($"{BlocksLine}\t{file.File}\t{file.Blocks}"));

    private static IEnumerable<string> LinesOf(int position, ScanRow[] rows) =>
        rows.Select(row => FormattableString.Invariant($"{position}\t{row.Line}"));

    private void Rewrite()
    {
        string[] start = [Record.ToJson(indented: false), string.Join('\t', _columns.Names), .. UnsavedBlocks()];
        _file.SetLength(0);
        Write(start.Concat(_rows.SelectMany(set => LinesOf(set.Key, set.Value))));
    }

    /// <summary>Takes in what was saved. False if the file cannot be continued as it is, being empty or from another version.</summary>
    private bool Load(string path, CancellationToken cancellation)
    {
        if (WholeLines().Take(3).ToArray() is not [var recordLine, var header, _])
            return false;
        ScanRecord stored = ScanRecord.Parse(recordLine.Text, path);
        Record.RequireSameAs(stored, path);
        var storedColumns = new ScanColumns(header.Text.Split('\t'));

        // A set's rows are written together, so only the last set can lack some.
        long wholeBytes = header.End;
        List<ScanRow> ofSet = [];
        foreach ((string line, long end) in WholeLines().Skip(2))
        {
            string[] parts = line.Split('\t', 2);
            if (parts[0] == BlocksLine)
            {
                string[] fields = parts[1].Split('\t');
                _blocks.Confirm(int.Parse(fields[0], CultureInfo.InvariantCulture), fields[1], path, cancellation);
                wholeBytes = end;
                continue;
            }
            ofSet.Add(ScanRow.Parse(parts[1], storedColumns)!.Under(_columns));
            if (ofSet.Count < stored.RowsPerSet)
                continue;
            _rows[int.Parse(parts[0], CultureInfo.InvariantCulture)] = [.. ofSet];
            ofSet.Clear();
            wholeBytes = end;
        }
        if (_rows.Count == 0)
            return false;

        if (stored.FormatVersion == 1)
            _blocks.NoteEverything();
        Record = Continuing(stored);
        if (stored.FormatVersion != Record.FormatVersion || !storedColumns.Names.SequenceEqual(_columns.Names))
            return false;
        if (stored.PackageVersion != Record.PackageVersion || !stored.Engines.SequenceEqual(Record.Engines))
            return false;

        // The file holds the confirmed blocks already.
        _blocks.TakeUnsaved();
        _file.SetLength(wholeBytes);
        _file.Seek(0, SeekOrigin.End);
        return true;
    }

    private ScanRecord Continuing(ScanRecord stored)
    {
        List<string> warnings =
        [
            .. Record.Warnings,
            .. stored.Warnings.Where(warning => warning.StartsWith(FirstSets, StringComparison.Ordinal)),
        ];
        if (stored.PackageVersion != Record.PackageVersion)
            warnings.Add(
                $"{FirstSets} {_rows.Count} sets were tested by Glmaspu {stored.PackageVersion}, and the rest by {Record.PackageVersion}."
            );
        bool hasWorkLeft = _rows.Count < Record.Positions.Count;
        return Record with
        {
            Engines = hasWorkLeft ? [.. stored.Engines.Union(Record.Engines).Order()] : stored.Engines,
            Warnings = warnings,
        };
    }

    /// <summary>The lines before the first damaged one, without their checksums, and where each ends in the file.</summary>
    private IEnumerable<(string Text, long End)> WholeLines()
    {
        _file.Position = 0;
        var bytes = new BufferedStream(_file, 1 << 16);
        List<byte> unfinished = [];
        for (int next; (next = bytes.ReadByte()) >= 0; )
        {
            if (next != '\n')
            {
                unfinished.Add((byte)next);
                continue;
            }
            string signed = Encoding.UTF8.GetString([.. unfinished]);
            unfinished.Clear();
            string text = signed[Math.Min(ChecksumLength + 1, signed.Length)..];
            if (Signed(text) != signed)
                yield break;
            yield return (text, bytes.Position);
        }
    }

    private void Write(IEnumerable<string> lines)
    {
        foreach (byte[] piece in RowText.InPieces(lines.Select(Signed)))
            _file.Write(piece);
    }
}
