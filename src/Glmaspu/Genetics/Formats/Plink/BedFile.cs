using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>PLINK 1's variant-major .bed: three magic bytes, then two bits a call.</summary>
internal sealed class BedFile : PlinkFile
{
    private const int HeaderLength = 3;

    private static readonly double[] DosageOfCode = [2, double.NaN, 1, 0];

    public BedFile(ByteSource bytes, GenotypeOptions options)
        : base(bytes, options, Prefer(bytes, ".bim", ".pvar"), Prefer(bytes, ".fam", ".psam"))
    {
        long expected = HeaderLength + (long)RecordCount * PackedLength;
        if (bytes.Length != expected)
            throw Mismatch($"has {bytes.Length} bytes instead of {expected}");

        // A .fam that lacks up to three lines gives the same length, but leaves calls in what should be zero padding.
        int usedBits = 2 * (Samples.Count % 4);
        for (int record = 1; usedBits > 0 && record <= RecordCount; record += RecordCount / 200 + 1)
        {
            using Borrowed<byte> last = bytes.Borrow(HeaderLength + (long)record * PackedLength - 1, 1);
            if (((last.Span[0] >> usedBits) & 0b101010) != 0)
                throw Mismatch("has calls for more samples (or stray bits after the last)");
        }
    }

    protected override int ExpectedRecords =>
        (int)Math.Min(Math.Min(Bytes.Length / Math.Max(1, PackedLength), new FileInfo(Paths[1]).Length), 1 << 26);

    protected override CompactColumn ReadColumn(Variant variant, SampleSelection selection)
    {
        if (variant.AlleleCount > 2)
            throw new GlmaspuException(
                $"'{Paths[1]}': {variant.Where} has several alternate alleles, which a .bed file cannot hold. Use the .pgen file."
            );
        using var codes = new Borrowed<ulong>(CallColumn.WordsFor(Samples.Count));
        Span<byte> packed = MemoryMarshal.AsBytes(codes.Span)[..PackedLength];
        Bytes.Read(HeaderLength + variant.Place.Offset * PackedLength, packed);
        if (TwoBitCalls.TryListRare(codes.Span, DosageOfCode, selection) is { } rare)
            return rare;
        Recode(codes.Span);
        return selection.ColumnOf(codes.Span);
    }

    /// <summary>Turns the codes 00, 01, 10 and 11 into the calls 2, missing, 1 and 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Recode(Span<ulong> codes)
    {
        const ulong LowBits = CallCounts.LowBits;
        foreach (ref ulong word in codes)
            word = (~word & (LowBits << 1)) | ((word ^ (word >> 1)) & LowBits);
    }

    /// <summary>A .bed file is also a valid .pgen file, and then has that format's companions.</summary>
    private static string[] Prefer(ByteSource bytes, string plink1, string plink2) =>
        bytes.Path.EndsWith(".pgen", StringComparison.OrdinalIgnoreCase) ? [plink2, plink1] : [plink1];

    internal sealed class Format : GenotypeFormat
    {
        public override string Name => "PLINK .bed";

        public override string[] Endings => [".bed"];

        public override string[] CompanionEndings => [".bim", ".fam"];

        protected override int Precedence => 1;

        protected override bool Recognizes(byte[] start, string extension) => start is [0x6C, 0x1B, 0 or 1, ..];

        protected override GenotypeFile Open(ByteSource bytes, GenotypeOptions options) =>
            PlinkFile.Open(bytes, options);
    }
}
