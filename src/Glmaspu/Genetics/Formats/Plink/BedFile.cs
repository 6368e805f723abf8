using System.Runtime.CompilerServices;

namespace Glmaspu.Genetics;

/// <summary>PLINK 1's variant-major .bed: three magic bytes, then two bits a call.</summary>
internal sealed class BedFile : PlinkFile
{
    private const int HeaderLength = 3;

    private static readonly double[] DosageOfCode = [2, double.NaN, 1, 0];

    /// <summary>The four dosages of each possible byte.</summary>
    private static readonly double[] DosagesOfByte =
    [
        .. Enumerable.Range(0, 4 * 256).Select(at => DosageOfCode[((at / 4) >> (2 * (at % 4))) & 3]),
    ];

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
                throw Mismatch("has calls for more samples (or padding that `plink2 --make-bed` would clear)");
        }
    }

    protected override void ReadDosages(Variant variant, int[] samples, Span<double> dosages)
    {
        if (variant.AlleleCount > 2)
            throw new GlmaspuException(
                $"'{Paths[1]}': variant {variant.Record + 1} has several alternate alleles, which a .bed file cannot hold. Use the .pgen file."
            );
        using Borrowed<byte> packed = Bytes.Borrow(HeaderLength + (long)variant.Record * PackedLength, PackedLength);
        Unpack(packed.Span, samples, dosages);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Unpack(ReadOnlySpan<byte> packed, ReadOnlySpan<int> samples, Span<double> dosages)
    {
        double[] table = DosagesOfByte;
        dosages = dosages[..samples.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            int sample = samples[i];
            dosages[i] = table[4 * packed[sample >> 2] + (sample & 3)];
        }
    }

    /// <summary>A .bed file is also a valid .pgen file, and then has that format's companions.</summary>
    private static string[] Prefer(ByteSource bytes, string plink1, string plink2) =>
        bytes.Path.EndsWith(".pgen", StringComparison.OrdinalIgnoreCase) ? [plink2, plink1] : [plink1];
}
