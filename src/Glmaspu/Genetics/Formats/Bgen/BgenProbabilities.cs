using System.Runtime.CompilerServices;

namespace Glmaspu.Genetics;

/// <summary>Turns a layout 2 block of probabilities into expected counts of one allele.</summary>
/// <remarks>
/// Each sample has a list of probabilities for each haplotype if phased, or else one for its genotypes in the order 00, 01, 11, 02, 12, 22.
/// A list leaves out its last entry, since it sums to 1. Missing samples take up space like the others.
/// </remarks>
internal readonly ref struct BgenProbabilities
{
    private const int MissingBit = 0x80;
    private const int PloidyBits = 0x3F;

    /// <summary>This many samples of one ploidy fill whole bytes, at any precision.</summary>
    private const int Group = 8;

    private readonly ByteSource _source;
    private readonly string _name;
    private readonly ReadOnlySpan<byte> _ploidies;
    private readonly ReadOnlySpan<byte> _packed;
    private readonly bool _isPhased;
    private readonly int _bits;

    /// <summary>The copies of the wanted allele in each entry of a list.</summary>
    private readonly int[] _ofHaplotype;
    private readonly int[] _ofGenotype;

    /// <param name="bytes">The unpacked block.</param>
    /// <param name="source">Its file.</param>
    /// <param name="sampleCount">The number of samples in the file's header.</param>
    /// <param name="variant">The allele to count.</param>
    public BgenProbabilities(ReadOnlySpan<byte> bytes, ByteSource source, int sampleCount, Variant variant)
    {
        _source = source;
        string name = _name = variant.Where;
        var block = new ByteCursor(bytes, source);
        int alleles = variant.AlleleCount;
        if (block.Unsigned(4) != sampleCount || block.Unsigned(2) != alleles)
            throw source.Damaged($"{name} disagrees with the header about its samples or alleles");
        block.Take(2);
        _ploidies = block.Take(sampleCount);
        uint phased = block.Unsigned(1);
        (_isPhased, _bits) = (phased == 1, (int)block.Unsigned(1));
        if (phased > 1 || _bits is < 1 or > 32)
            throw source.Damaged($"{name} has an impossible phase flag or precision");

        int[] ofHaplotype = _ofHaplotype = new int[alleles];
        ofHaplotype[variant.Allele] = 1;
        _ofGenotype =
        [
            .. ofHaplotype.SelectMany((second, at) => ofHaplotype[..(at + 1)].Select(first => first + second)),
        ];

        _packed = block.TakeBits(StoredCount() * _bits);
        if (!block.Rest.IsEmpty)
            throw source.Damaged($"{name} is longer than its probabilities");
    }

    /// <summary>Once a group of samples in a row have the same dosage, any repeats of their bytes are passed at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Dosages Decode(SampleSelection selection, bool useDosages)
    {
        // With the reference last, a rare variant has 2 in nearly everyone. A wrong guess costs time and changes nothing.
        bool startsWithTwo = _ploidies is [2, ..] && DosageAt(0, 2) == 2;
        using var carriers = new CarrierList(selection, usual: startsWithTwo ? 2 : 0);
        long entry = 0;
        double previous = -1;
        for (int sample = 0, alike = 0; sample < _ploidies.Length; )
        {
            int ploidy = _ploidies[sample] & PloidyBits;
            int entries = EntriesOf(ploidy);
            bool isMissing = ploidy == 0 || (_ploidies[sample] & MissingBit) != 0;
            double dosage = isMissing ? double.NaN : DosageAt(entry, ploidy);
            alike = dosage == previous && _ploidies[sample] == _ploidies[sample - 1] ? alike + 1 : 1;
            previous = dosage;

            int run = 1 + (alike >= Group ? RepeatsFrom(sample + 1, entry + entries, entries) : 0);
            carriers.AddRun(sample, run, useDosages ? dosage : Dosages.HardCall(dosage), haploid: ploidy < 2);
            sample += run;
            entry += (long)run * entries;
        }
        return carriers.ToDosages();
    }

    private int EntriesOf(int ploidy) =>
        ploidy == 2 && !_isPhased ? _ofGenotype.Length - 1 : ploidy * (_ofHaplotype.Length - 1);

    private long StoredCount()
    {
        long stored = 0;
        int counted = 0;
        for (int ploidy = 2; ploidy >= 0 && counted < _ploidies.Length; ploidy--)
        {
            int samples = _ploidies.Count((byte)ploidy) + _ploidies.Count((byte)(ploidy | MissingBit));
            stored += (long)samples * EntriesOf(ploidy);
            counted += samples;
        }
        return counted == _ploidies.Length
            ? stored
            : throw new GlmaspuException(
                $"'{_source.Path}': {_name} has polyploid calls, which are not supported. Remove it."
            );
    }

    /// <summary>How many samples from this one on repeat the group before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RepeatsFrom(int sample, long entry, int entriesPerSample)
    {
        long bit = entry * _bits;
        if (bit % 8 != 0)
            return 0;
        int at = (int)(bit / 8);
        int bitsPerSample = entriesPerSample * _bits;
        int bytesPerGroup = bitsPerSample * Group / 8;
        long sameBits = 8L * _packed[at..].CommonPrefixLength(_packed[(at - bytesPerGroup)..]);
        ReadOnlySpan<byte> ploidies = _ploidies[sample..];
        ploidies = ploidies[..(int)Math.Min(ploidies.Length, sameBits / bitsPerSample)];
        int otherPloidy = ploidies.IndexOfAnyExcept(_ploidies[sample - 1]);
        return otherPloidy < 0 ? ploidies.Length : otherPloidy;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DosageAt(long entry, int ploidy)
    {
        (int[] copies, int lists) = ploidy == 2 && !_isPhased ? (_ofGenotype, 1) : (_ofHaplotype, ploidy);
        long one = (1L << _bits) - 1;
        long expected = 0;
        for (int list = 0; list < lists; list++)
        {
            long rest = one;
            for (int k = 0; k < copies.Length - 1; k++, entry++)
            {
                long probability = _bits == 8 ? _packed[(int)entry] : ByteCursor.Packed(_packed, entry, _bits);
                expected += probability * copies[k];
                rest -= probability;
            }

            // Some writers round each probability alone, and pass 1 by a unit.
            if (rest < -1)
                throw _source.Damaged($"the probabilities of {_name} add up to more than 1");
            expected += Math.Max(rest, 0) * copies[^1];
        }
        return Math.Min(2, (double)(ploidy == 1 ? 2 * expected : expected) / one);
    }
}
