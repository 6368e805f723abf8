using System.Globalization;
using System.Text;

namespace Glmaspu.Genetics;

/// <summary>VCF 4: a pass notes where each record's calls are, and they are parsed when asked for.</summary>
internal sealed class VcfFile : VariantCallFile
{
    private const int FixedFields = VcfHeader.FixedFields;

    private VcfFile(ByteSource bytes, GenotypeOptions options)
        : base(bytes, options, ReadHeader) => OpenIndex(new Dictionary<int, string>());

    protected override Dosages Decode(Variant variant, SampleSelection selection)
    {
        using Borrowed<byte> line = Bytes.Borrow(variant.Place.Offset, variant.Place.Length);
        Span<int> starts = stackalloc int[FixedFields + 1];
        if (!TryFindFields(line.Span, starts))
            throw Changed(variant);
        ReadOnlySpan<byte> format = line.Span[starts[8]..(starts[9] - 1)];
        var parser = new VcfCallParser(format, variant, Options, $"'{Bytes.Path}', {variant.Where}");
        return VcfCalls.Decode(line.Span[starts[9]..], parser, selection) ?? throw Changed(variant);
    }

    protected override Site? ReadSite(RecordCursor cursor, int line)
    {
        long offset = cursor.Offset;
        ReadOnlySpan<byte> whole = cursor.ReadLine();
        ReadOnlySpan<byte> text = whole.TrimEnd(" \t\r\n"u8);
        if (text.IsEmpty || text.StartsWith("##"u8))
            return null;
        string where = line > 0 ? $"line {line}" : "a line";
        int fieldCount = text.Count((byte)'\t') + 1;
        Span<int> starts = stackalloc int[FixedFields + 1];
        if (fieldCount != FixedFields + Samples.Count || !TryFindFields(text, starts))
            throw Bytes.Damaged($"{where} has {fieldCount} fields instead of {FixedFields + Samples.Count}");

        // Without a line end, a cut could have turned 0/1 into the haploid 0, or 0.95 into 0.9.
        bool endsInWholeCall =
            text[starts[8]..].StartsWith("GT\t"u8) && text is [.., (byte)'\t', _, (byte)'/' or (byte)'|', _];
        if (whole[^1] != '\n' && !endsInWholeCall)
            throw new GlmaspuException(
                $"'{Bytes.Path}', {where}: the last line has no line end, so the file may be cut off. Copy it again, or add the line end if it is whole."
            );
        string[] site = Encoding.UTF8.GetString(text[..(starts[5] - 1)]).Split('\t', StringSplitOptions.TrimEntries);
        if (!uint.TryParse(site[1], NumberStyles.None, CultureInfo.InvariantCulture, out uint position))
            throw new GlmaspuException(
                $"'{Bytes.Path}', {where}: '{site[1]}' is not a position. Correct it or remove the record."
            );
        return new Site(site[0], position, site[2], site[3], site[4], new RecordPlace(offset, text.Length, line));
    }

    private static List<string> ReadHeader(RecordCursor cursor)
    {
        List<string> lines = [];
        while (cursor.HasMore())
        {
            string line = Encoding.UTF8.GetString(cursor.ReadLine()).TrimStart('\uFEFF').TrimEnd();
            lines.Add(line);
            if (line.Length > 0 && !line.StartsWith("##", StringComparison.Ordinal))
                break;
        }
        return lines;
    }

    /// <summary>Finds where the fixed fields and the first sample start.</summary>
    private static bool TryFindFields(ReadOnlySpan<byte> line, Span<int> starts)
    {
        for (int field = 1; field < starts.Length; field++)
        {
            int length = line[starts[field - 1]..].IndexOf((byte)'\t');
            if (length < 0)
                return false;
            starts[field] = starts[field - 1] + length + 1;
        }
        return true;
    }

    private GlmaspuException Changed(Variant variant) =>
        Bytes.Damaged($"{variant.Where} changed after the file was opened");

    internal sealed class Format : GenotypeFormat
    {
        public override string Name => "VCF";

        public override string[] Endings => [".vcf.gz", ".vcf.bgz", ".vcf"];

        protected override int Precedence => 4;

        protected override bool Recognizes(byte[] start, string extension) =>
            start is [(byte)'#', ..] or [0xEF, 0xBB, 0xBF, ..] || extension == ".vcf";

        protected override GenotypeFile Open(ByteSource bytes, GenotypeOptions options) => new VcfFile(bytes, options);
    }
}
