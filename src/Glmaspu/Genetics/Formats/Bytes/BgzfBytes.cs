using System.Buffers.Binary;
using System.IO.Compression;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>The unpacked bytes of a bgzip file, which is a series of gzip members of at most 64 KB that each state their size.</summary>
/// <remarks>An offset is virtual, as in the file's index: a block's place in the file, then 16 bits for the place in its data.</remarks>
internal sealed class BgzfBytes : ByteSource
{
    private const int HeaderLength = 18;
    private const int FooterLength = 8;
    private const int PlaceBits = 16;
    private const int RecentBits = 7;

    private readonly FileBytes _file;

    /// <summary>Recent blocks, since one holds many records of a small study. An entry is replaced whole, so threads need no lock.</summary>
    private readonly Block?[] _recent = new Block?[1 << RecentBits];

    /// <summary>Takes over the file.</summary>
    public BgzfBytes(FileBytes file)
        : base(file.Path)
    {
        _file = file;
        Span<byte> end = stackalloc byte[(int)Math.Min(file.Length, WholeGzipStream.EmptyBlockLength)];
        file.Read(file.Length - end.Length, end);
        if (WholeGzipStream.IsEmptyBlock(end))
            return;
        file.Dispose();
        throw Damaged("it lacks the empty block that ends a bgzip file");
    }

    public override long Length => _file.Length << PlaceBits;

    public override void Read(long offset, Span<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            (_, int count, offset) = ReadStretch(offset, buffer);
            buffer = count > 0 ? buffer[count..] : throw Damaged("it ends within a record");
        }
    }

    public override (long Start, int Count, long Next) ReadStretch(long offset, Span<byte> buffer)
    {
        if (offset < 0 || offset > Length)
            throw Damaged($"it has no byte {offset >> PlaceBits}");
        while (offset < Length)
        {
            Block block = BlockAt(offset >> PlaceBits);
            int place = (int)(offset & ((1 << PlaceBits) - 1));
            if (place > block.Data.Length)
                throw Damaged($"the bgzip block at byte {block.Offset} is shorter than expected");
            int count = Math.Min(block.Data.Length - place, buffer.Length);
            block.Data.AsSpan(place, count).CopyTo(buffer);
            long next = place + count < block.Data.Length ? offset + count : (block.Offset + block.Length) << PlaceBits;
            if (count > 0)
                return (offset, count, next);
            offset = next;
        }
        return (offset, 0, offset);
    }

    public override void Dispose() => _file.Dispose();

    private Block BlockAt(long offset)
    {
        // Fibonacci hashing, since blocks of equal length would otherwise share a few places.
        ref Block? recent = ref _recent[((ulong)offset * 0x9E3779B97F4A7C15) >> (64 - RecentBits)];
        if (recent is not { } block || block.Offset != offset)
            return recent = Unpack(offset);
        ReadWatch.Note(Path, offset, block.Length);
        return block;
    }

    private Block Unpack(long offset)
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        _file.Read(offset, header);
        int length = BinaryPrimitives.ReadUInt16LittleEndian(header[^2..]) + 1;
        if (!WholeGzipStream.IsBgzfHeader(header) || length < HeaderLength + FooterLength)
            throw Damaged($"there is no bgzip block at byte {offset}");
        using Borrowed<byte> packed = _file.Borrow(offset, length);
        uint size = BinaryPrimitives.ReadUInt32LittleEndian(packed.Span[^4..]);
        if (size > 1 << PlaceBits)
            throw Damaged($"the bgzip block at byte {offset} is too large");

        byte[] data = GC.AllocateUninitializedArray<byte>((int)size);
        using var gzip = new GZipStream(new MemoryStream(packed.Array, 0, length), CompressionMode.Decompress);
        return InputFile.Guard(Path, () =>
        {
            gzip.ReadExactly(data);

            // Reading on to the end is what checks the CRC.
            return gzip.ReadByte() < 0 ? new Block(offset, length, data) : throw new InvalidDataException();
        });
    }

    private sealed record Block(long Offset, int Length, byte[] Data);
}
