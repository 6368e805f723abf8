using System.IO.Compression;

namespace Glmaspu.Data;

/// <summary>Unpacks gzip, and throws if the stream is cut off.</summary>
/// <remarks>
/// <see cref="GZipStream"/> takes a cut for the end of the data. So one more gzip member, holding a marker, is fed to it after the file:
/// the marker comes out only if the file's last member was whole.
/// </remarks>
internal sealed class WholeGzipStream(Stream file) : ForwardStream
{
    public const int EmptyBlockLength = 28;

    private static readonly byte[] Marker = "\0the gzip stream ends here\0"u8.ToArray();

    private readonly GZipStream _unpacked = new(new MarkedStream(file), CompressionMode.Decompress);
    private readonly byte[] _buffer = new byte[1 << 16];
    private readonly bool _endsWithEmptyBlock = EndsWithEmptyBlock(file);
    private int _start,
        _end;

    /// <summary>Whether the file is in bgzip's blocks.</summary>
    public bool IsBgzf { get; } = StartsWithBgzfHeader(file);

    public static bool IsBgzfHeader(ReadOnlySpan<byte> start) =>
        start is [0x1F, 0x8B, 8, 4, _, _, _, _, _, _, 6, 0, (byte)'B', (byte)'C', 2, 0, ..];

    public static bool IsEmptyBlock(ReadOnlySpan<byte> end) =>
        end is [0x1F, 0x8B, .., 0x1B, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    public override int Read(Span<byte> buffer)
    {
        while (_end - _start <= Marker.Length)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            int read = _unpacked.Read(_buffer.AsSpan(_end));
            if (read == 0)
                return _buffer.AsSpan(0, _end).SequenceEqual(Marker) && (!IsBgzf || _endsWithEmptyBlock)
                    ? 0
                    : throw new EndOfStreamException();
            _end += read;
        }
        int count = Math.Min(buffer.Length, _end - _start - Marker.Length);
        _buffer.AsSpan(_start, count).CopyTo(buffer);
        _start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _unpacked.Dispose();
        file.Dispose();
        base.Dispose(disposing);
    }

    private static bool StartsWithBgzfHeader(Stream file) => IsBgzfHeader(BytesAt(file, 0, 16));

    /// <summary>Every bgzip block is a whole gzip member, so only the empty last block shows that none is missing.</summary>
    private static bool EndsWithEmptyBlock(Stream file) =>
        IsEmptyBlock(BytesAt(file, Math.Max(0, file.Length - EmptyBlockLength), EmptyBlockLength));

    private static byte[] BytesAt(Stream file, long offset, int count)
    {
        byte[] bytes = new byte[count];
        file.Position = offset;
        int read = file.ReadAtLeast(bytes, count, throwOnEndOfStream: false);
        file.Position = 0;
        return bytes[..read];
    }

    private sealed class MarkedStream(Stream file) : ForwardStream
    {
        private static readonly byte[] PackedMarker = Pack(Marker);

        private int _sent;

        public override int Read(Span<byte> buffer)
        {
            if (file.Read(buffer) is > 0 and int read)
                return read;
            int count = Math.Min(buffer.Length, PackedMarker.Length - _sent);
            PackedMarker.AsSpan(_sent, count).CopyTo(buffer);
            _sent += count;
            return count;
        }

        private static byte[] Pack(byte[] bytes)
        {
            using var packed = new MemoryStream();
            using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
                gzip.Write(bytes);
            return packed.ToArray();
        }
    }
}
