using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.Json;
using Glmaspu.Data;

namespace Glmaspu.SetTests;

/// <summary>Where a record lies in a summary file.</summary>
/// <param name="Offset">Its first byte.</param>
/// <param name="Previous">The checksum of the record before it; 0 for the first.</param>
internal readonly record struct RecordLink(long Offset, ulong Previous);

/// <summary>
/// A cohort's summaries on disk: a signature, the format's number, a record for the header and one for each set. A record
/// is a length, a Zstandard frame, and a checksum of that frame and of the checksum before it.
/// </summary>
internal sealed class SummaryFile
{
    public const int CurrentFormat = 1;

    private const int PreambleLength = 12;

    private readonly RecordLink _firstSet;

    /// <exception cref="GlmaspuException">It is not a summary file that this version can read.</exception>
    public SummaryFile(string path)
    {
        Path = path;
        _ = new InputFile(path);
        using Stream file = InputFile.Guard(path, () => InputFile.OpenAgain(path));
        var preamble = new byte[PreambleLength];
        int length = file.ReadAtLeast(preamble, PreambleLength, throwOnEndOfStream: false);
        if (!preamble.AsSpan(0, length).StartsWith(Signature[..Math.Min(length, Signature.Length)]))
            throw new GlmaspuException(
                $"'{path}' is not a file of summaries. Make one with scan --save-summaries, and copy it as it is."
            );
        int format = BinaryPrimitives.ReadInt32LittleEndian(preamble.AsSpan(Signature.Length));
        if (format > CurrentFormat)
            throw new GlmaspuException(
                $"'{path}' has format {format}, and this version of Glmaspu reads up to {CurrentFormat}. Upgrade Glmaspu."
            );
        if (format < 1 || Read(file, new(PreambleLength, 0)) is not var (bytes, next))
            throw InputFile.Damaged(path, "its header is not whole");
        (Header, _firstSet) = (Parsed(() => JsonSerializer.Deserialize(bytes, CohortJson.Default.CohortHeader)!), next);
    }

    public string Path { get; }

    public CohortHeader Header { get; }

    private static ReadOnlySpan<byte> Signature => "GLMSUMS\n"u8;

    public static bool HasSignature(string path) =>
        new InputFile(path).Peek(Signature.Length).AsSpan().SequenceEqual(Signature);

    /// <summary>Writes all that comes before the sets, and gives the place of the first.</summary>
    public static RecordLink Begin(Stream file, CohortHeader header)
    {
        Span<byte> format = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(format, CurrentFormat);
        file.Write([.. Signature, .. format]);
        return Append(
            file,
            new(PreambleLength, 0),
            Compress(JsonSerializer.SerializeToUtf8Bytes(header, CohortJson.Default.CohortHeader))
        );
    }

    public static byte[] Compress(byte[] content)
    {
        using var compressor = new ZstdSharp.Compressor();
        return compressor.Wrap(content).ToArray();
    }

    /// <summary>Writes a frame at a place, and gives the next.</summary>
    public static RecordLink Append(Stream file, RecordLink at, byte[] frame)
    {
        var record = new byte[sizeof(int) + frame.Length + sizeof(ulong)];
        ulong checksum = ChecksumOf(at.Previous, frame);
        BinaryPrimitives.WriteInt32LittleEndian(record, frame.Length);
        frame.CopyTo(record, sizeof(int));
        BinaryPrimitives.WriteUInt64LittleEndian(record.AsSpan(^sizeof(ulong)), checksum);
        file.Position = at.Offset;
        file.Write(record);
        return new(at.Offset + record.Length, checksum);
    }

    /// <summary>How many sets are whole, and the place after them.</summary>
    public (int Sets, RecordLink Next) WholePart()
    {
        using Stream file = InputFile.OpenAgain(Path);
        (int sets, RecordLink at) = (0, _firstSet);
        for (; sets < Header.Sets && Read(file, at) is var (_, next); sets++)
            at = next;
        return (sets, at);
    }

    /// <summary>Every set without its correlations, each checked against its checksum.</summary>
    public IEnumerable<(StoredSet Set, RecordLink Link)> List()
    {
        using Stream file = InputFile.OpenAgain(Path);
        RecordLink at = _firstSet;
        for (int set = 0; set < Header.Sets; set++)
        {
            if (Read(file, at) is not var (bytes, next))
                throw InputFile.Damaged(Path, $"only {set} of its {Header.Sets} sets are whole");
            yield return (Parsed(() => SetCodec.Decode(bytes, withCorrelations: false)), at);
            at = next;
        }
        if (at.Offset != file.Length)
            throw InputFile.Damaged(Path, "it goes on after its last set, as if files had been joined");
    }

    /// <exception cref="IOException">The file has changed since it was listed.</exception>
    public StoredSet Load(RecordLink link)
    {
        using Stream file = InputFile.OpenAgain(Path);
        return Read(file, link) is var (bytes, _)
            ? Parsed(() => SetCodec.Decode(bytes, withCorrelations: true))
            : throw new IOException($"'{Path}' changed while it was being read.");
    }

    private static ulong ChecksumOf(ulong previous, ReadOnlySpan<byte> frame)
    {
        Span<byte> link = stackalloc byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64LittleEndian(link, previous);
        return BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData([.. link, .. frame]));
    }

    /// <summary>Null if the record is cut off, or does not match its checksum.</summary>
    private (byte[] Content, RecordLink Next)? Read(Stream file, RecordLink at)
    {
        const int Overhead = sizeof(int) + sizeof(ulong);
        if (at.Offset + Overhead > file.Length)
            return null;
        file.Position = at.Offset;
        Span<byte> size = stackalloc byte[sizeof(int)];
        file.ReadExactly(size);
        int length = BinaryPrimitives.ReadInt32LittleEndian(size);
        if (length < 0 || length > Array.MaxLength - Overhead || at.Offset + Overhead + length > file.Length)
            return null;
        var rest = new byte[length + sizeof(ulong)];
        file.ReadExactly(rest);
        ulong checksum = BinaryPrimitives.ReadUInt64LittleEndian(rest.AsSpan(length));
        if (checksum != ChecksumOf(at.Previous, rest.AsSpan(0, length)))
            return null;
        using var decompressor = new ZstdSharp.Decompressor();
        return (
            Parsed(() => decompressor.Unwrap(rest.AsSpan(0, length)).ToArray()),
            new(at.Offset + Overhead + length, checksum)
        );
    }

    private T Parsed<T>(Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (Exception damage)
            when (damage
                    is JsonException
                        or InvalidDataException
                        or EndOfStreamException
                        or FormatException
                        or ZstdSharp.ZstdException
            )
        {
            throw InputFile.Damaged(Path, "a record matches its checksum, and cannot be understood", damage);
        }
    }
}
