using System.Buffers.Binary;
using System.IO.Compression;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>The unpacked bytes of a bgzip file, which is a series of gzip members of at most 64 KB that each state their size.</summary>
internal sealed class BgzfBytes : ByteSource
{
    private const int HeaderLength = 18,
        MaxBlockLength = 1 << 16;

    private readonly FileBytes _file;

    /// <summary>Where each block that holds data is in the file, and where its data starts once unpacked.</summary>
    private readonly List<(long Offset, int Length)> _blocks = [];
    private readonly List<long> _starts = [0];

    /// <summary>Recent blocks, since one holds many records of a small study. An entry is replaced whole, so threads need no lock.</summary>
    private readonly Block?[] _recent = new Block?[64];

    public BgzfBytes(string path)
        : base(path)
    {
        _file = new FileBytes(path);
        try
        {
            FindBlocks();
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public override long Length => _starts[^1];

    public override void Read(long offset, Span<byte> buffer)
    {
        int found = _starts.BinarySearch(offset);
        for (int block = found < 0 ? ~found - 1 : found; !buffer.IsEmpty; block++)
        {
            ReadOnlySpan<byte> data = Unpack(block).AsSpan((int)Math.Max(0, offset - _starts[block]));
            int count = Math.Min(data.Length, buffer.Length);
            data[..count].CopyTo(buffer);
            buffer = buffer[count..];
        }
    }

    public override void Dispose() => _file.Dispose();

    private void FindBlocks()
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        uint size = 0;
        for (long offset = 0; offset < _file.Length; )
        {
            _file.Read(offset, header);
            int length = BinaryPrimitives.ReadUInt16LittleEndian(header[^2..]) + 1;
            if (!WholeGzipStream.IsBgzfHeader(header) || length < HeaderLength + 8)
                throw Damaged($"there is no bgzip block at byte {offset}");
            _file.Read(offset + length - 4, header[..4]);
            size = BinaryPrimitives.ReadUInt32LittleEndian(header);
            if (size > MaxBlockLength)
                throw Damaged($"the bgzip block at byte {offset} is too large");
            if (size > 0)
            {
                _blocks.Add((offset, length));
                _starts.Add(Length + size);
            }
            offset += length;
        }
        if (size > 0)
            throw Damaged("it lacks the empty block that ends a bgzip file");
    }

    private byte[] Unpack(int block)
    {
        ReadWatch.Note(Path, _blocks[block].Offset, _blocks[block].Length);
        if (_recent[block % _recent.Length] is { } recent && recent.Number == block)
            return recent.Data;
        byte[] packed = new byte[_blocks[block].Length],
            data = new byte[_starts[block + 1] - _starts[block]];
        _file.Read(_blocks[block].Offset, packed);
        InputFile.Guard(Path, () =>
        {
            using var gzip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
            gzip.ReadExactly(data);

            // Reading on to the end is what checks the CRC.
            return gzip.ReadByte() < 0 ? data : throw new InvalidDataException();
        });
        _recent[block % _recent.Length] = new Block(block, data);
        return data;
    }

    private sealed record Block(int Number, byte[] Data);
}
