namespace Glmaspu.Genetics;

/// <summary>Turns a layout 2 block of probabilities into expected counts of one allele.</summary>
/// <remarks>
/// Each sample has a list of probabilities for each haplotype if phased, or else one for its genotypes in the order 00, 01, 11, 02, 12, 22.
/// A list leaves out its last entry, since it sums to 1. Missing samples take up space like the others.
/// </remarks>
internal static class BgenProbabilities
{
    private const int MissingBit = 0x80,
        PloidyBits = 0x3F;

    public static void Decode(
        ByteCursor block,
        string path,
        int sampleCount,
        Variant variant,
        int[] samples,
        Span<double> dosages,
        Span<bool> haploid
    )
    {
        int alleles = variant.AlleleCount;
        if (block.Unsigned(4) != sampleCount || block.Unsigned(2) != alleles)
            throw block.Damaged($"variant {variant.Record + 1} disagrees with the header about its samples or alleles");
        block.Take(2);
        ReadOnlySpan<byte> ploidies = block.Take(sampleCount);
        (uint phased, int bits) = (block.Unsigned(1), (int)block.Unsigned(1));
        if (phased > 1 || bits is < 1 or > 32)
            throw block.Damaged($"variant {variant.Record + 1} has an impossible phase flag or precision");

        // The copies of the wanted allele in each entry of a list.
        int[] ofHaplotype = [.. Enumerable.Range(0, alleles).Select(allele => allele == variant.Allele ? 1 : 0)];
        int[] ofGenotype =
        [
            .. Enumerable
                .Range(0, alleles)
                .SelectMany(second => ofHaplotype.Take(second + 1).Select(first => first + ofHaplotype[second])),
        ];

        using var starts = new Borrowed<long>(sampleCount);
        long stored = 0;
        for (int sample = 0; sample < sampleCount; sample++)
        {
            int ploidy = ploidies[sample] & PloidyBits;
            if (ploidy > 2)
                throw new GlmaspuException(
                    $"'{path}': variant {variant.Record + 1} has polyploid calls, which are not supported. Remove it."
                );
            starts.Span[sample] = stored;
            stored += ploidy == 2 && phased == 0 ? ofGenotype.Length - 1 : ploidy * (alleles - 1);
        }
        ReadOnlySpan<byte> packed = block.TakeBits(stored * bits);
        if (!block.Rest.IsEmpty)
            throw block.Damaged($"variant {variant.Record + 1} is longer than its probabilities");

        long one = (1L << bits) - 1;
        for (int i = 0; i < samples.Length; i++)
        {
            int ploidy = ploidies[samples[i]] & PloidyBits;
            if (!haploid.IsEmpty)
                haploid[i] = ploidy < 2;
            if (ploidy == 0 || (ploidies[samples[i]] & MissingBit) != 0)
            {
                dosages[i] = double.NaN;
                continue;
            }
            (int[] copies, int lists) = ploidy == 2 && phased == 0 ? (ofGenotype, 1) : (ofHaplotype, ploidy);
            long at = starts.Span[samples[i]],
                expected = 0;
            for (int list = 0; list < lists; list++)
            {
                long rest = one;
                for (int entry = 0; entry < copies.Length - 1; entry++, at++)
                {
                    long probability = bits == 8 ? packed[(int)at] : ByteCursor.Packed(packed, at, bits);
                    expected += probability * copies[entry];
                    rest -= probability;
                }

                // Some writers round each probability alone, and pass 1 by a unit.
                expected +=
                    rest >= -1
                        ? Math.Max(rest, 0) * copies[^1]
                        : throw block.Damaged(
                            $"the probabilities of variant {variant.Record + 1} add up to more than 1"
                        );
            }
            dosages[i] = Math.Min(2, (double)(ploidy == 1 ? 2 * expected : expected) / one);
        }
    }
}
