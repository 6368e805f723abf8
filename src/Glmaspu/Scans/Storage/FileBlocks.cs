using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Glmaspu.Scans;

/// <summary>
/// A large file as numbered blocks, each with a CRC-32C. That is many times quicker than SHA-256, and misses one
/// accidental change in four billion. Thread-safe.
/// </summary>
internal sealed class FileBlocks : IDisposable
{
    private const int PieceLength = 256 << 10;

    /// <summary>Blocks grow with the file, so that their checksums take at most half a megabyte of a record.</summary>
    private const int MostBlocks = 1 << 16;
    private const int DigitsPerBlock = 8;

    private readonly SafeFileHandle _file;
    private readonly long _length;

    public FileBlocks(string path)
    {
        _file = File.OpenHandle(path, share: FileShare.Read | FileShare.Delete);
        _length = RandomAccess.GetLength(_file);
        BlockLength = PieceLength * (1 + (_length / ((long)PieceLength * MostBlocks)));
    }

    public long BlockLength { get; }

    public int Count => (int)((_length + BlockLength - 1) / BlockLength);

    /// <summary>Runs of blocks, separated by spaces: the first one's number, a colon, and eight hexadecimal digits for each.</summary>
    public static string Format(IEnumerable<KeyValuePair<int, uint>> checksums)
    {
        var text = new StringBuilder();
        int next = -1;
        foreach ((int block, uint checksum) in checksums.OrderBy(pair => pair.Key))
        {
            if (block != next)
                text.Append(CultureInfo.InvariantCulture, $" {block}:");
            text.Append(CultureInfo.InvariantCulture, $"{checksum:x8}");
            next = block + 1;
        }
        return text.ToString().TrimStart();
    }

    /// <exception cref="FormatException">The text is not from <see cref="Format"/>.</exception>
    public static Dictionary<int, uint> Parse(string? text)
    {
        Dictionary<int, uint> checksums = [];
        foreach (string run in (text ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (run.Split(':') is not [string first, string digits] || digits.Length % DigitsPerBlock != 0)
                throw new FormatException();
            int block = int.Parse(first, NumberStyles.None, CultureInfo.InvariantCulture);
            foreach (char[] checksum in digits.Chunk(DigitsPerBlock))
                checksums[block++] = uint.Parse(checksum, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
        }
        return checksums;
    }

    /// <summary>Whether every block that is in both has one checksum.</summary>
    public static bool Agree(Dictionary<int, uint> some, Dictionary<int, uint> others) =>
        some.All(block => others.GetValueOrDefault(block.Key, block.Value) == block.Value);

    public uint ChecksumOf(int block)
    {
        byte[] piece = ArrayPool<byte>.Shared.Rent(PieceLength);
        uint crc = uint.MaxValue;
        long end = Math.Min(_length, (block + 1) * BlockLength);
        for (long offset = block * BlockLength; offset < end; )
        {
            int read = RandomAccess.Read(_file, piece.AsSpan(0, (int)Math.Min(PieceLength, end - offset)), offset);
            if (read == 0)
                throw new EndOfStreamException("A genotype file was cut short while it was being read.");
            crc = Extend(crc, piece.AsSpan(0, read));
            offset += read;
        }
        ArrayPool<byte>.Shared.Return(piece);
        return ~crc;
    }

    /// <summary>Where a block lies, for a message.</summary>
    public string Describe(int block) =>
        FormattableString.Invariant(
            $"between bytes {block * BlockLength:N0} and {Math.Min(_length, (block + 1) * BlockLength):N0}"
        );

    public void Dispose() => _file.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint Extend(uint crc, ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (byte last in bytes)
            crc = BitOperations.Crc32C(crc, last);
        return crc;
    }
}
