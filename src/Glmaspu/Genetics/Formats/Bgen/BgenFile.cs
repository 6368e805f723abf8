using System.IO.Compression;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>BGEN 1.2 and 1.3 (layout 2): the header, and where each variant's probabilities are.</summary>
internal sealed class BgenFile : GenotypeFile
{
    private const uint Uncompressed = 0,
        Zlib = 1,
        Zstandard = 2;

    /// <summary>Enough for most variants' descriptions, and little enough that their probabilities are passed unread.</summary>
    private const int DescriptionLength = 512;

    /// <summary>Making one costs more than unpacking a rare variant.</summary>
    [ThreadStatic]
    private static ZstdSharp.Decompressor? _zstandard;

    private readonly uint _compression;
    private readonly uint _variantCount;
    private readonly long _firstRecord;

    /// <summary>With an index, the bytes that each chromosome's variants fill.</summary>
    private Dictionary<string, (long First, long End)>? _chromosomes;
    private BgenIndex? _index;
    private FileBytes? _indexBytes;

    private BgenFile(ByteSource bytes, GenotypeOptions options)
        : base(bytes, options)
    {
        if (bytes is not FileBytes)
            throw NotBgen();
        var header = new RecordCursor(bytes, 0);
        _firstRecord = header.Unsigned(4) + 4L;
        (uint headerLength, _variantCount, uint sampleCount) = (
            header.Unsigned(4),
            header.Unsigned(4),
            header.Unsigned(4)
        );
        if (header.Text(4) is not ("bgen" or "\0\0\0\0") || headerLength < 20 || headerLength + 4L > _firstRecord)
            throw NotBgen();
        header.Skip(headerLength - 20);
        uint flags = header.Unsigned(4);
        _compression = flags & 3;
        RequireSupported(layout: (flags >> 2) & 15);

        string beside = Path.ChangeExtension(bytes.Path, ".sample");
        string? sampleFile = options.SampleFile ?? (File.Exists(beside) ? beside : null);
        Paths = sampleFile is null ? [bytes.Path] : [bytes.Path, sampleFile];
        string[]? embedded = flags >> 31 == 1 ? ReadSampleIds(header, sampleCount) : null;
        (Samples, Sexes) = BgenSamples.Choose(bytes.Path, sampleCount, embedded, sampleFile);
        if (header.Offset > _firstRecord)
            throw bytes.Damaged("its sample IDs run into its variants");
        if (File.Exists(bytes.Path + ".bgi"))
            OpenIndex(bytes.Path + ".bgi");
    }

    public override SampleIds Samples { get; }

    public override IReadOnlyList<string> Paths { get; }

    protected override bool MarksReference => false;

    protected override IEnumerable<string>? IndexedChromosomes => _chromosomes?.Keys;

    public override void Dispose()
    {
        _indexBytes?.Dispose();
        base.Dispose();
    }

    protected override Dosages Decode(Variant variant, SampleSelection selection)
    {
        using Borrowed<byte> block =
            _compression == Uncompressed ? Bytes.Borrow(variant.Place.Offset, variant.Place.Length) : Unpack(variant);
        Variant stored = Options.RefLast ? variant with { Allele = (byte)(variant.Allele - 1) } : variant;
        return new BgenProbabilities(block.Span, Bytes, Samples.Count, stored).Decode(selection, !Options.HardCalls);
    }

    protected override void ListVariants(VariantIndexBuilder variants)
    {
        var cursor = new RecordCursor(Bytes, _firstRecord, DescriptionLength);
        while (variants.RecordCount < _variantCount)
            variants.Add(ReadSite(cursor));
        if (cursor.HasMore())
            throw Bytes.Damaged(
                $"it has {Bytes.Length} bytes, but its {_variantCount} variants end at byte {cursor.Offset}"
            );
    }

    /// <summary>The index has no checksum. So it only says where to start, and must agree with what the file has from there on.</summary>
    protected override List<Site>? SitesByIndex(Region region)
    {
        (long first, long end) = _chromosomes![region.Chromosome];
        long start = _index!.OffsetBefore(region) ?? first;
        List<Site> sites = [];
        HashSet<long> offsets = [];
        for (var cursor = new RecordCursor(Bytes, start, DescriptionLength); cursor.Offset < end; )
        {
            long offset = cursor.Offset;
            Site site = ReadSite(cursor);
            bool startsTooLate = offset == start && start != first && site.Position >= region.Start;
            if (startsTooLate || site.Chromosome != Named(region.Chromosome))
                return null;
            if (site.Position > region.End)
                break;
            if (site.Position < region.Start)
                continue;
            sites.Add(site);
            offsets.Add(offset);
        }
        return start < end && offsets.SetEquals(_index.OffsetsWithin(region)) ? sites : null;
    }

    protected override long? LastPositionByIndex(string chromosome) =>
        _index!.OffsetBefore(new Region(chromosome, long.MaxValue, long.MaxValue)) is { } last
            ? ReadSite(new RecordCursor(Bytes, last, DescriptionLength)).Position
            : null;

    /// <summary>A variant without a chromosome is on PLINK's chromosome 0.</summary>
    private static string Named(string chromosome) => chromosome.Length == 0 ? "0" : chromosome;

    private void OpenIndex(string path)
    {
        try
        {
            _indexBytes = InputFile.Guard(path, () => new FileBytes(path));
            _index = new BgenIndex(_indexBytes);
            _chromosomes = _index.IsOf(Bytes) ? FindChromosomes(_index) : null;
        }
        catch (GlmaspuException)
        {
            // The index only saves time. If the fault is in the genotypes, reading them whole reports it.
        }
        if (_chromosomes is null)
            IgnoreIndex(path, "does not fit the genotypes, or they are not sorted");
    }

    /// <summary>Null unless the index's chromosomes fill the file, one after another.</summary>
    private Dictionary<string, (long, long)>? FindChromosomes(BgenIndex index)
    {
        Dictionary<string, (long, long)> found = [];
        long end = _firstRecord;
        foreach ((string name, long first, long last) in index.Chromosomes().OrderBy(each => each.First))
        {
            var cursor = new RecordCursor(Bytes, last, DescriptionLength);
            if (first != end || name.Length == 0 || ReadSite(cursor).Chromosome != name)
                return null;
            end = cursor.Offset;
            found[name] = (first, end);
        }
        return end == Bytes.Length && found.Count > 0 ? found : null;
    }

    private void RequireSupported(uint layout)
    {
        if (layout == 2 && _compression <= Zstandard)
            return;
        throw new GlmaspuException(
            layout == 1
                ? $"'{Bytes.Path}' is BGEN 1.1, which is not supported. Convert it with `plink2 --bgen FILE ref-first --sample SAMPLES --make-pgen`, with ref-last in place of ref-first if the reference is its second allele."
                : $"'{Bytes.Path}' is BGEN with layout {layout} and compression {_compression}, which is not supported. Only BGEN 1.2 and 1.3 are."
        );
    }

    private Borrowed<byte> Unpack(Variant variant)
    {
        using Borrowed<byte> stored = Bytes.Borrow(variant.Place.Offset, variant.Place.Length);
        uint size = new ByteCursor(stored.Span, Bytes).Unsigned(4);

        // The most that diploid samples can take, at 32 bits for each genotype.
        long most = 10 + (Samples.Count * (1 + (2L * variant.AlleleCount * (variant.AlleleCount + 1))));
        if (size > Math.Min(Array.MaxLength, most))
            throw Bytes.Damaged(
                $"{variant.Where} claims {size} bytes, more than {Samples.Count} diploid samples can fill"
            );
        var block = new Borrowed<byte>((int)size);
        try
        {
            bool fits = _compression == Zlib ? Inflate(stored, block.Span) : Unwrap(stored, block.Span);
            return fits ? block : throw new InvalidDataException();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ZstdSharp.ZstdException)
        {
            throw InputFile.Damaged(Bytes.Path, $"{variant.Where} cannot be unpacked", error);
        }
    }

    private static bool Inflate(Borrowed<byte> stored, Span<byte> block)
    {
        using var packed = new MemoryStream(stored.Array, 4, stored.Span.Length - 4);
        using var unpacked = new ZLibStream(packed, CompressionMode.Decompress);
        unpacked.ReadExactly(block);

        // Reading on to the end is what checks the checksum.
        return unpacked.ReadByte() < 0;
    }

    private static bool Unwrap(Borrowed<byte> stored, Span<byte> block) =>
        (_zstandard ??= new()).Unwrap(stored.Span[4..], block) == block.Length;

    private string[] ReadSampleIds(RecordCursor header, uint count)
    {
        header.Skip(4);
        if (header.Unsigned(4) != count || 2L * count > Bytes.Length - header.Offset)
            throw Bytes.Damaged($"it does not hold the {count} sample IDs that its header promises");
        return [.. Enumerable.Range(0, (int)count).Select(_ => Cell.Compose(header.Text(header.Unsigned(2))))];
    }

    private Site ReadSite(RecordCursor cursor)
    {
        string Text(int lengthBytes) => cursor.Text(cursor.Unsigned(lengthBytes));
        (string id, string rsid, string chromosome) = (Text(2), Text(2), Text(2));
        uint position = cursor.Unsigned(4);
        string[] alleles = [.. Enumerable.Range(0, (int)cursor.Unsigned(2)).Select(_ => Text(4))];
        uint length = cursor.Unsigned(4);
        if (alleles.Length < 2 || alleles.Any(allele => allele.Contains(',')) || length > Array.MaxLength)
            throw Bytes.Damaged($"the variant at position {position} has impossible alleles or an impossible length");
        var place = new RecordPlace(cursor.Offset, (int)length);
        cursor.Skip(length);

        (string reference, string[] alternates) = Options.RefLast
            ? (alleles[^1], alleles[..^1])
            : (alleles[0], alleles[1..]);
        string name = rsid is "" or "." ? id : rsid;
        return new Site(Named(chromosome), position, name, reference, string.Join(',', alternates), place);
    }

    private GlmaspuException NotBgen() =>
        new(
            $"'{Bytes.Path}' does not start as a BGEN file does. Check that it is the file you mean, and not compressed as a whole."
        );

    internal sealed class Format : GenotypeFormat
    {
        public override string Name => "BGEN";

        public override string[] Endings => [".bgen"];

        public override string[] CompanionEndings => [".sample"];

        /// <summary>Its first bytes are an offset, which can be another format's mark.</summary>
        protected override int Precedence => 0;

        protected override bool Recognizes(byte[] start, string extension) =>
            extension == ".bgen" || start.AsSpan().EndsWith("bgen"u8);

        protected override GenotypeFile Open(ByteSource bytes, GenotypeOptions options) => new BgenFile(bytes, options);
    }
}
