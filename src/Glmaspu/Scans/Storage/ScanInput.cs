using System.Text.Json.Serialization;
using Glmaspu.Data;

namespace Glmaspu.Scans;

/// <summary>A file that a scan was made from.</summary>
/// <param name="Path">As it was given.</param>
/// <param name="Bytes">Its length.</param>
/// <param name="Sha256">Of the whole file; null for a large genotype file, which is <see cref="Sampled"/>.</param>
internal sealed record ScanInput(string Path, long Bytes, string? Sha256)
{
    private const int Samples = 32;
    private const int SampleLength = 64 << 10;

    /// <summary>Up to this length, reading all of a file costs no more than seeking to the samples.</summary>
    private const long MostBytesReadWhole = 8 << 20;

    /// <summary>Whether it is one of the files of the genotypes. Format 1 does not say.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsGenotypes { get; init; }

    /// <summary>The SHA-256 of the length and of evenly spaced stretches, the first and the last among them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Sampled { get; init; }

    /// <summary>In a shard, where a sampled file was, for a merge that runs in another folder.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? FullPath { get; init; }

    /// <summary>In a shard, when a sampled file was last written, for a merge that cannot reach it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTime? Modified { get; init; }

    /// <summary>What the rows were made from in a sampled file, as <see cref="FileBlocks.Format"/> writes it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Blocks { get; init; }

    [JsonIgnore]
    public bool IsSampled => Sampled is not null;

    [JsonIgnore]
    public string Fingerprint => Sha256 ?? Sampled ?? "";

    /// <summary>Reads only samples of a file that is large and whose variants are read where they lie.</summary>
    public static ScanInput OfGenotypes(string path, CancellationToken cancellation)
    {
        if (InputFile.WasPiped(path))
            return Checksum.OfFile(path, cancellation);
        long length = LengthOf(path);
        return length > MostBytesReadWhole && IsReadInPlace(path)
            ? new(path, length, null) { Sampled = SampleOf(path) }
            : Checksum.OfFile(path, cancellation);
    }

    /// <summary>The same file, marked with where and when it was seen.</summary>
    public ScanInput Stamped()
    {
        using FileStream file = File.OpenRead(Path);
        return this with
        {
            FullPath = System.IO.Path.GetFullPath(Path),
            Modified = File.GetLastWriteTimeUtc(file.SafeFileHandle),
        };
    }

    /// <summary>A path at which the sampled file can still be read; null if it has gone, or another has its place.</summary>
    public string? Find() =>
        new[] { FullPath, Path }.FirstOrDefault(path =>
            File.Exists(path) && LengthOf(path) == Bytes && SampleOf(path) == Sampled
        );

    /// <summary>From the open file, since a link has a length of its own.</summary>
    private static long LengthOf(string path)
    {
        using FileStream file = File.OpenRead(path);
        return file.Length;
    }

    /// <summary>False for lists of samples and variants, and for what must be unpacked first: those are read whole anyway.</summary>
    private static bool IsReadInPlace(string path)
    {
        var file = new InputFile(path);
        using Stream bytes = file.OpenBytes();
        bool canSeek = bytes is FileStream or WholeGzipStream { IsBgzf: true };
        bool holdsGenotypes = file.Peek(2) is [0x6C, 0x1B] || file.Extension is ".bgen" or ".vcf" or ".bcf";
        return canSeek && holdsGenotypes;
    }

    private static string SampleOf(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        var bytes = new byte[sizeof(long) + (Samples * SampleLength)];
        System.Buffers.Binary.BinaryPrimitives.WriteInt64LittleEndian(bytes, file.Length);
        for (int sample = 0; sample < Samples; sample++)
        {
            file.Position = sample * (file.Length - SampleLength) / (Samples - 1);
            file.ReadExactly(bytes, sizeof(long) + (sample * SampleLength), SampleLength);
        }
        return Checksum.Of(bytes);
    }
}
