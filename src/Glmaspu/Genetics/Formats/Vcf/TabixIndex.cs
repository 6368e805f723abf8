using System.Buffers.Binary;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>A .tbi or .csi index, as far as it tells where to start reading a sorted file for a position.</summary>
internal sealed class TabixIndex
{
    private const int TabixShift = 14;
    private const int TabixDepth = 5;

    /// <summary>The format, the three columns, the comment mark and the lines to skip, which VCF has no choice in.</summary>
    private const int TabixSettingsLength = 24;

    private readonly RecordCursor _bytes;
    private readonly bool _isCsi;
    private readonly int _shift = TabixShift;
    private readonly int _depth = TabixDepth;

    /// <param name="path">The index.</param>
    /// <param name="contigs">For BCF, the header's contigs by number. A VCF's index names its own.</param>
    public TabixIndex(string path, IReadOnlyDictionary<int, string> contigs)
    {
        using ByteSource source = InputFile.Guard(path, () => ByteSource.Unpacked(new InputFile(path)));
        _bytes = new RecordCursor(source, 0);
        string magic = _bytes.Text(4);
        _isCsi = magic == "CSI\u0001";
        if (!_isCsi && magic != "TBI\u0001")
            throw source.Damaged("it does not start as an index does");
        if (_isCsi)
            (_shift, _depth) = ((int)_bytes.Unsigned(4), (int)_bytes.Unsigned(4));
        if (_shift is < 0 or > 32 || _depth is < 0 or > 10)
            throw source.Damaged("its bins have an impossible size");

        // A .tbi counts its contigs before it names them. A .csi has the length of the names there, and counts after.
        uint first = _bytes.Unsigned(4);
        string[] names = _isCsi && first == 0 ? [] : ReadNames();
        uint count = _isCsi ? _bytes.Unsigned(4) : first;
        for (int number = 0; number < count; number++)
        {
            string? name = names.ElementAtOrDefault(number) ?? contigs.GetValueOrDefault(number);
            if (ReadContig(name ?? "") is { } contig)
                Contigs.Add(name is not null ? contig : throw source.Damaged("a contig has no name"));
        }
    }

    /// <summary>Those that have records.</summary>
    public List<Contig> Contigs { get; } = [];

    private string[] ReadNames()
    {
        _bytes.Skip(TabixSettingsLength);
        return _bytes.Text(_bytes.Unsigned(4)).Split('\0', StringSplitOptions.RemoveEmptyEntries);
    }

    private Contig? ReadContig(string name)
    {
        List<(long Position, long Offset)> windows = [];
        (long first, long end) = (long.MaxValue, 0);
        for (uint bins = _bytes.Unsigned(4); bins > 0; bins--)
        {
            long? binStart = StartOfBin(_bytes.Unsigned(4));
            long offset = _isCsi ? ReadOffset() : 0;
            if (_isCsi && binStart is { } position)
                windows.Add((position, offset));
            for (uint chunks = _bytes.Unsigned(4); chunks > 0; chunks--)
            {
                (long chunkStart, long chunkEnd) = (ReadOffset(), ReadOffset());
                if (binStart is not null)
                    (first, end) = (Math.Min(first, chunkStart), Math.Max(end, chunkEnd));
            }
        }
        for (long window = 0, count = _isCsi ? 0 : _bytes.Unsigned(4); window < count; window++)
            windows.Add(((window << TabixShift) + 1, ReadOffset()));
        return first < end ? new Contig(name, first, end, windows) : null;
    }

    /// <summary>A bin's first position, counted from 1; null for the pseudo-bin, which holds counts.</summary>
    private long? StartOfBin(long bin)
    {
        for (int level = 0; level <= _depth; level++)
        {
            long binsOfLevel = 1L << (3 * level);
            if (bin < binsOfLevel)
                return (bin << (_shift + (3 * (_depth - level)))) + 1;
            bin -= binsOfLevel;
        }
        return null;
    }

    private long ReadOffset() => BinaryPrimitives.ReadInt64LittleEndian(_bytes.Take(8));

    /// <param name="Name">In the file's spelling.</param>
    /// <param name="First">The offset of its first record.</param>
    /// <param name="End">The offset after its last.</param>
    /// <param name="Windows">Positions, each with the offset of the first record that reaches it.</param>
    internal sealed record Contig(string Name, long First, long End, List<(long Position, long Offset)> Windows)
    {
        /// <summary>Offsets of records from which to reach a position, the nearest first.</summary>
        public IEnumerable<long> OffsetsBefore(long position) =>
            Windows
                .Where(window => window.Position <= position && window.Offset > First && window.Offset < End)
                .Select(window => window.Offset)
                .Distinct()
                .OrderDescending();
    }
}
