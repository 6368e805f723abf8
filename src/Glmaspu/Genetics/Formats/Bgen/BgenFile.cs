using System.IO.Compression;
using System.Text;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>BGEN 1.2 and 1.3 (layout 2): the header, and where each variant's probabilities are.</summary>
internal sealed class BgenFile : GenotypeFile
{
    private const uint Uncompressed = 0,
        Zlib = 1,
        Zstandard = 2;

    private readonly uint _compression;
    private readonly bool _useDosages;
    private readonly List<(long Offset, uint Length)> _records = [];

    /// <summary>How far the header and the variants' descriptions have been read, and the bytes around there.</summary>
    private long _at,
        _windowStart;
    private byte[] _window = [];

    public BgenFile(ByteSource bytes, GenotypeOptions options)
        : base(bytes)
    {
        long firstRecord = Unsigned(4) + 4L;
        (uint headerLength, uint variantCount, uint sampleCount) = (Unsigned(4), Unsigned(4), Unsigned(4));
        if (Text(4) is not ("bgen" or "\0\0\0\0") || headerLength < 20 || headerLength + 4L > firstRecord)
            throw new GlmaspuException(
                $"'{bytes.Path}' does not start as a BGEN file does. Check that it is the file you mean, and not compressed as a whole."
            );
        _at = headerLength;
        uint flags = Unsigned(4),
            layout = (flags >> 2) & 15;
        (_compression, _useDosages) = (flags & 3, !options.HardCalls);
        if (layout != 2 || _compression > Zstandard)
        {
            string feature =
                layout < 2 ? $"BGEN 1.{layout}" : $"BGEN with layout {layout} and compression {_compression}";
            throw new GlmaspuException(
                $"'{bytes.Path}' is {feature}, which is not supported. Convert it with `plink2 --export bgen-1.3`."
            );
        }

        string beside = Path.ChangeExtension(bytes.Path, ".sample");
        string? sampleFile = options.SampleFile ?? (File.Exists(beside) ? beside : null);
        Paths = sampleFile is null ? [bytes.Path] : [bytes.Path, sampleFile];
        Samples = BgenSamples.Choose(
            bytes.Path,
            sampleCount,
            flags >> 31 == 1 ? ReadSampleIds(sampleCount) : null,
            sampleFile
        );

        _at = _at <= firstRecord ? firstRecord : throw bytes.Damaged("its sample IDs run into its variants");
        var index = new VariantIndexBuilder(bytes.Path, new Chromosomes(options.Autosomes));
        while (index.RecordCount < variantCount)
            AddRecord(index);
        if (_at != bytes.Length)
            throw bytes.Damaged($"it has {bytes.Length} bytes, but its {variantCount} variants end at byte {_at}");
        Variants = index.Build();
    }

    public override SampleIds Samples { get; }

    public override VariantIndex Variants { get; }

    public override IReadOnlyList<string> Paths { get; }

    protected override Dosages Decode(Variant variant, SampleSelection selection)
    {
        (long offset, uint length) = _records[variant.Record];
        using Borrowed<byte> block =
            _compression == Uncompressed ? Bytes.Borrow(offset, length) : Unpack(offset, length, variant);
        string name = $"variant {variant.Record + 1}";
        return new BgenProbabilities(block.Span, Bytes, name, Samples.Count, variant).Decode(selection, _useDosages);
    }

    private Borrowed<byte> Unpack(long offset, uint length, Variant variant)
    {
        using Borrowed<byte> stored = Bytes.Borrow(offset, length);
        uint size = new ByteCursor(stored.Span, Bytes).Unsigned(4);

        // The most that diploid samples can take, at 32 bits for each genotype.
        if (
            size
            > Math.Min(Array.MaxLength, 10 + Samples.Count * (1 + 2L * variant.AlleleCount * (variant.AlleleCount + 1)))
        )
            throw Bytes.Damaged(
                $"variant {variant.Record + 1} claims {size} bytes, more than {Samples.Count} diploid samples can fill"
            );
        var block = new Borrowed<byte>((int)size);
        try
        {
            using var packed = new MemoryStream(stored.Array, 4, (int)length - 4);
            using Stream unpacked =
                _compression == Zlib
                    ? new ZLibStream(packed, CompressionMode.Decompress)
                    : new ZstdSharp.DecompressionStream(packed);
            unpacked.ReadExactly(block.Span);

            // Reading on to the end is what checks the checksum.
            return unpacked.ReadByte() < 0 ? block : throw new InvalidDataException();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ZstdSharp.ZstdException)
        {
            throw InputFile.Damaged(Bytes.Path, $"variant {variant.Record + 1} cannot be unpacked", error);
        }
    }

    private string[] ReadSampleIds(uint count)
    {
        _at += 4;
        if (Unsigned(4) != count || 2L * count > Bytes.Length - _at)
            throw Bytes.Damaged($"it does not hold the {count} sample IDs that its header promises");
        return [.. Enumerable.Range(0, (int)count).Select(_ => Text(Unsigned(2)))];
    }

    private void AddRecord(VariantIndexBuilder index)
    {
        (string id, string rsid, string chromosome) = (Text(Unsigned(2)), Text(Unsigned(2)), Text(Unsigned(2)));
        uint position = Unsigned(4);
        string[] alleles = [.. Enumerable.Range(0, (int)Unsigned(2)).Select(_ => Text(Unsigned(4)))];
        if (alleles.Length < 2 || alleles.Any(allele => allele.Contains(',')))
            throw Bytes.Damaged($"variant {index.RecordCount + 1} has fewer than two alleles, or a comma in one");
        index.Add(
            chromosome.Length == 0 ? "0" : chromosome,
            position,
            rsid is "" or "." ? id : rsid,
            alleles[0],
            string.Join(',', alleles[1..])
        );
        uint length = Unsigned(4);
        _records.Add((_at, length));
        _at += length;
    }

    private uint Unsigned(int size) => ByteCursor.Packed(Take(size), 0, 8 * size);

    private string Text(uint length) => Encoding.UTF8.GetString(Take(length));

    private ReadOnlySpan<byte> Take(long count)
    {
        if (_at < _windowStart || _at + count > _windowStart + _window.Length)
        {
            using Borrowed<byte> window = Bytes.Borrow(_at, Math.Max(count, Math.Min(512, Bytes.Length - _at)));
            (_window, _windowStart) = (window.Span.ToArray(), _at);
        }
        _at += count;
        return _window.AsSpan((int)(_at - count - _windowStart), (int)count);
    }
}
