using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>Decodes the tracks of one .pgen record, in the order that they are stored.</summary>
/// <param name="bytes">The record.</param>
/// <param name="type">Its type from the index.</param>
/// <param name="calls">Two bits a sample: 0, 1 or 2 alternate alleles, or 3 for missing. For an LD-compressed record, it comes in holding the basis.</param>
/// <param name="sampleCount">The number of samples.</param>
internal ref struct PgenRecord(ByteCursor bytes, int type, Span<ulong> calls, int sampleCount)
{
    private const int MultiallelicBit = 8,
        PhaseBit = 0x10,
        DosageBits = 0x60,
        NoPatches = 15;
    private const double DosageUnit = 1 << 14;

    private readonly Span<ulong> _calls = calls;
    private ByteCursor _bytes = bytes;

    public readonly bool HasDosages => (type & DosageBits) != 0;

    /// <summary>Whether the record is just a list of the samples who are not homozygous for the usual allele.</summary>
    public readonly bool IsOnlyDifflist => (type & ~PhaseBit) is 4 or 6;

    public static bool IsLdCompressed(int type) => (type & 7) is 2 or 3;

    /// <summary>Reads a record that <see cref="IsOnlyDifflist"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CompactColumn ReadList(SampleSelection selection)
    {
        int[] differing = ReadDifflist(withCalls: true, out ReadOnlySpan<byte> values);
        using var carriers = new CarrierList(selection, usual: type & 3);
        for (int k = 0; k < differing.Length; k++)
            carriers.Add(differing[k], TwoBitCalls.DosageOfCall[(int)ByteCursor.Packed(values, k, 2)]);
        return carriers.ToColumn();
    }

    /// <summary>Reads the main track, and pads it with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadCalls()
    {
        switch (type & 7)
        {
            case 0:
                _bytes.TakeBits(2L * sampleCount).CopyTo(MemoryMarshal.AsBytes(_calls));
                TwoBitCalls.Pad(_calls, sampleCount, 0);
                return;
            case 1:
                ReadOneBitCalls();
                break;
            case 4 or 6 or 7:
                _calls.Fill(TwoBitCalls.Repeated(type & 3));
                break;
            case 5:
                throw _bytes.Damaged("a record has the reserved type 5");
        }

        int[] differing = ReadDifflist(withCalls: true, out ReadOnlySpan<byte> values);
        for (int k = 0; k < differing.Length; k++)
            TwoBitCalls.Set(_calls, differing[k], (int)ByteCursor.Packed(values, k, 2));
        if ((type & 7) == 3)
        {
            // 0 and 2 change places.
            foreach (ref ulong word in _calls)
                word ^= (~word & CallCounts.LowBits) << 1;
        }
        TwoBitCalls.Pad(_calls, sampleCount, 0);
    }

    /// <summary>Changes the calls from counting any alternate allele to counting one.</summary>
    public void KeepAllele(int allele, int alternates)
    {
        List<(int Sample, int Copies)> patches = [];
        if ((type & MultiallelicBit) != 0)
        {
            if (alternates < 2)
                throw _bytes.Damaged("a record has more alleles than the list of variants gives it");
            uint formats = _bytes.Unsigned(1);
            int[] single = ReadPatched(formats & 15, call: 1);
            int bits = alternates switch
            {
                2 => 0,
                3 => 1,
                <= 5 => 2,
                <= 17 => 4,
                _ => 8,
            };
            ReadOnlySpan<byte> codes = _bytes.TakeBits((long)single.Length * bits);
            for (int k = 0; k < single.Length; k++)
                patches.Add((single[k], ByteCursor.Packed(codes, k, bits) + 2 == allele ? 1 : 0));

            // With two alternates, one bit tells 1/2 from 2/2.
            int[] both = ReadPatched(formats >> 4, call: 2);
            bits = alternates switch
            {
                2 => 1,
                <= 4 => 2,
                <= 16 => 4,
                _ => 8,
            };
            codes = _bytes.TakeBits((long)both.Length * bits * (alternates == 2 ? 1 : 2));
            for (int k = 0; k < both.Length; k++)
            {
                (uint first, uint second) =
                    alternates == 2
                        ? (ByteCursor.Packed(codes, k, 1), 1)
                        : (ByteCursor.Packed(codes, 2 * k, bits), ByteCursor.Packed(codes, 2 * k + 1, bits));
                patches.Add((both[k], (first + 1 == allele ? 1 : 0) + (second + 1 == allele ? 1 : 0)));
            }
        }
        if (allele > 1)
        {
            // Only the missing calls stay.
            foreach (ref ulong word in _calls)
                word = 3 * TwoBitCalls.Matches(word, 3);
        }
        foreach ((int sample, int copies) in patches)
            TwoBitCalls.Set(_calls, sample, copies);
    }

    /// <summary>The stored dosages, and the calls of the samples that have none. For biallelic records only.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CompactColumn ReadDosages(SampleSelection selection)
    {
        if ((type & PhaseBit) != 0)
            SkipPhases();
        using var samples = new Borrowed<int>(sampleCount);
        int count = ReadSamplesWithDosages(samples.Span);
        ReadOnlySpan<ushort> stored = MemoryMarshal.Cast<byte, ushort>(_bytes.Take(2L * count));
        if (stored.ContainsAnyInRange((ushort)(2 * DosageUnit + 1), (ushort)(ushort.MaxValue - 1)))
            throw _bytes.Damaged("a dosage is above 2");

        var carriers = new CarrierList(selection);
        for (int k = 0; k < count; k++)
        {
            carriers.Add(samples.Span[k], stored[k] == ushort.MaxValue ? double.NaN : stored[k] / DosageUnit);
            TwoBitCalls.Set(_calls, samples.Span[k], 0);
        }
        TwoBitCalls.TryList(_calls, usual: 0, TwoBitCalls.DosageOfCall, limit: sampleCount, ref carriers);
        CompactColumn column = carriers.ToColumn();
        carriers.Dispose();
        return column;
    }

    /// <summary>Moves each of 32 bits to the low place of a pair.</summary>
    private static ulong Spread(ulong bits)
    {
        bits = (bits | (bits << 16)) & 0x0000FFFF0000FFFF;
        bits = (bits | (bits << 8)) & 0x00FF00FF00FF00FF;
        bits = (bits | (bits << 4)) & 0x0F0F0F0F0F0F0F0F;
        bits = (bits | (bits << 2)) & 0x3333333333333333;
        return (bits | (bits << 1)) & CallCounts.LowBits;
    }

    /// <summary>The two commonest calls, and a bit for each sample that picks one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadOneBitCalls()
    {
        uint pair = _bytes.Unsigned(1);
        (uint low, uint step) = (pair >> 2, pair & 3);
        if (step == 0 || low + step > 3)
            throw _bytes.Damaged("a record names calls that do not exist");
        ReadOnlySpan<byte> isHigher = _bytes.TakeBits(sampleCount);
        ReadOnlySpan<uint> wholeWords = MemoryMarshal.Cast<byte, uint>(isHigher);
        for (int word = 0; word < _calls.Length; word++)
        {
            ReadOnlySpan<byte> rest = isHigher[(4 * word)..];
            uint bits = word < wholeWords.Length ? wholeWords[word] : ByteCursor.Packed(rest, 0, 8 * rest.Length);
            _calls[word] = TwoBitCalls.Repeated((int)low) + (step * Spread(bits));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadSamplesWithDosages(Span<int> samples)
    {
        if ((type & DosageBits) == 0x20)
        {
            int[] listed = ReadDifflist(withCalls: false, out _);
            listed.CopyTo(samples);
            return listed.Length;
        }
        ReadOnlySpan<byte> present = (type & DosageBits) == 0x60 ? _bytes.TakeBits(sampleCount) : [];
        int count = 0;
        for (int sample = 0; sample < sampleCount; sample++)
        {
            if (present.IsEmpty || ((present[sample >> 3] >> (sample & 7)) & 1) != 0)
                samples[count++] = sample;
        }
        return count;
    }

    private void SkipPhases()
    {
        ReadOnlySpan<byte> first = _bytes.TakeBits(1L + TwoBitCalls.Count(_calls, 1));
        if ((first[0] & 1) == 0)
            return;
        int phased = -1;
        foreach (byte flags in first)
            phased += BitOperations.PopCount(flags);
        _bytes.TakeBits(phased);
    }

    /// <summary>The samples with a call that involves an alternate allele after the first.</summary>
    private int[] ReadPatched(uint format, byte call)
    {
        if (format != 0)
            return format switch
            {
                1 => ReadDifflist(withCalls: false, out _),
                NoPatches => [],
                _ => throw _bytes.Damaged("a multi-allelic record has a reserved format"),
            };
        ReadOnlySpan<byte> flags = _bytes.TakeBits(TwoBitCalls.Count(_calls, call));
        List<int> patched = [];
        for (int word = 0, seen = 0; word < _calls.Length; word++)
        {
            for (ulong matches = TwoBitCalls.Matches(_calls[word], call); matches != 0; matches &= matches - 1)
            {
                if (ByteCursor.Packed(flags, seen++, 1) != 0)
                    patched.Add((word * TwoBitCalls.PerWord) + (BitOperations.TrailingZeroCount(matches) / 2));
            }
        }
        return [.. patched];
    }

    /// <summary>A rising list of samples: the first of each 64 in full, and the others as steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] ReadDifflist(bool withCalls, out ReadOnlySpan<byte> values)
    {
        const int GroupSize = 64;
        values = [];
        long length = _bytes.Varint();
        if (length == 0)
            return [];
        if (length > sampleCount)
            throw _bytes.Damaged("a record lists more samples than there are");

        // A sample number takes as many bytes as the count of samples does.
        int groups = (int)(length + GroupSize - 1) / GroupSize,
            idBytes = BitOperations.Log2((uint)sampleCount) / 8 + 1;
        ReadOnlySpan<byte> starts = _bytes.Take((long)groups * idBytes);
        _bytes.Take(groups - 1);
        if (withCalls)
            values = _bytes.TakeBits(2 * length);
        int[] samples = new int[length];
        for (int k = 0; k < samples.Length; k++)
        {
            long sample =
                k % GroupSize == 0
                    ? ByteCursor.Packed(starts, k / GroupSize, 8 * idBytes)
                    : samples[k - 1] + _bytes.Varint();
            if (sample >= sampleCount || (k > 0 && sample <= samples[k - 1]))
                throw _bytes.Damaged("a record lists a sample that does not exist");
            samples[k] = (int)sample;
        }
        return samples;
    }
}
