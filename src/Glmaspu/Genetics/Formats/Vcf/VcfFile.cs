using System.Globalization;
using System.Text;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>VCF 4: one pass notes where each record's calls are, and they are parsed when asked for.</summary>
internal sealed class VcfFile : GenotypeFile
{
    private const int FixedFields = 9;

    private readonly GenotypeOptions _options;

    /// <summary>Each record from its FORMAT field on.</summary>
    private readonly List<(long Offset, int Length, int Line)> _records = [];

    public VcfFile(ByteSource bytes, GenotypeOptions options)
        : base(bytes)
    {
        if (options.SampleFile is not null)
            throw new GlmaspuException(
                $"'{bytes.Path}' is a VCF file, which names its own samples. Leave the sample file out."
            );
        _options = options;
        var index = new VariantIndexBuilder(bytes.Path, new Chromosomes(options.Autosomes));
        SampleIds? samples = null;
        var lines = new ByteLines(bytes);
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            if (samples is null && line.StartsWith("#CHROM"u8))
                samples = ReadSamples(line);
            else if (!line.IsEmpty && !line.StartsWith("##"u8))
                AddRecord(line, lines, samples?.Count ?? throw NoHeader(), index);
        }
        (Samples, Variants) = (samples ?? throw NoHeader(), index.Build());
    }

    public override SampleIds Samples { get; }

    public override VariantIndex Variants { get; }

    public override IReadOnlyList<string> Paths => [Bytes.Path];

    protected override Dosages Decode(Variant variant, SampleSelection selection)
    {
        (long offset, int length, int line) = _records[variant.Record];
        using Borrowed<byte> record = Bytes.Borrow(offset, length);
        int formatLength = Math.Max(0, record.Span.IndexOf((byte)'\t'));
        var parser = new VcfCallParser(record.Span[..formatLength], variant, _options, $"'{Bytes.Path}', line {line}");
        return VcfCalls.Decode(record.Span[(formatLength + 1)..], parser, selection)
            ?? throw Bytes.Damaged($"line {line} changed after the file was opened");
    }

    private GlmaspuException NoHeader() =>
        new(
            $"'{Bytes.Path}' has no #CHROM line before its records, so it is not a VCF file. Save it as UTF-8, with tabs between fields and LF or CRLF line ends."
        );

    private SampleIds ReadSamples(ReadOnlySpan<byte> line)
    {
        string[] fields = Encoding.UTF8.GetString(line).Split('\t');
        return fields.Length > FixedFields && fields[FixedFields - 1] == "FORMAT"
            ? new SampleIds($"'{Bytes.Path}'", [.. fields[FixedFields..].Select(id => Cell.Compose(id.Trim()))])
            : throw new GlmaspuException(
                $"'{Bytes.Path}' has no samples: its #CHROM line needs FORMAT and sample columns, separated by tabs. A sites-only VCF cannot be tested."
            );
    }

    private void AddRecord(ReadOnlySpan<byte> line, ByteLines lines, int sampleCount, VariantIndexBuilder index)
    {
        int fieldCount = line.Count((byte)'\t') + 1;
        if (fieldCount != FixedFields + sampleCount)
            throw Bytes.Damaged($"line {lines.Number} has {fieldCount} fields instead of {FixedFields + sampleCount}");
        Span<int> starts = stackalloc int[FixedFields + 1];
        for (int field = 1; field <= FixedFields; field++)
            starts[field] = starts[field - 1] + line[starts[field - 1]..].IndexOf((byte)'\t') + 1;

        // Without a line end, a cut could have turned 0/1 into the haploid 0, or 0.95 into 0.9.
        if (
            !lines.IsTerminated
            && !(line[starts[8]..].StartsWith("GT\t"u8) && line is [.., (byte)'\t', _, (byte)'/' or (byte)'|', _])
        )
            throw new GlmaspuException(
                $"'{Bytes.Path}', line {lines.Number}: the last line has no line end, so the file may be cut off. Copy it again, or add the line end if it is whole."
            );
        string[] site = Encoding.UTF8.GetString(line[..(starts[5] - 1)]).Split('\t', StringSplitOptions.TrimEntries);
        if (!uint.TryParse(site[1], NumberStyles.None, CultureInfo.InvariantCulture, out uint position))
            throw new GlmaspuException(
                $"'{Bytes.Path}', line {lines.Number}: '{site[1]}' is not a position. Correct it or remove the record."
            );
        index.Add(site[0], position, site[2], site[3], site[4]);
        _records.Add((lines.Offset + starts[8], line.Length - starts[8], lines.Number));
    }
}
