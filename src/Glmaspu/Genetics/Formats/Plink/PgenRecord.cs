using System.Numerics;

namespace Glmaspu.Genetics;

/// <summary>Decodes the tracks of one .pgen record, in the order that they are stored.</summary>
/// <param name="bytes">The record.</param>
/// <param name="type">Its type from the index.</param>
/// <param name="calls">One per sample: 0, 1 or 2 alternate alleles, or 3 for missing. For an LD-compressed record, it comes in holding the basis.</param>
internal ref struct PgenRecord(ByteCursor bytes, int type, Span<byte> calls)
{
    private const int MultiallelicBit = 8,
        PhaseBit = 0x10,
        DosageBits = 0x60,
        NoPatches = 15;
    private const double DosageUnit = 1 << 14;

    private readonly Span<byte> _calls = calls;
    private ByteCursor _bytes = bytes;

    public readonly bool HasDosages => (type & DosageBits) != 0;

    public static bool IsLdCompressed(int type) => (type & 7) is 2 or 3;

    public void ReadCalls()
    {
        switch (type & 7)
        {
            case 0:
                ReadOnlySpan<byte> packed = _bytes.TakeBits(2L * _calls.Length);
                for (int i = 0; i < _calls.Length; i++)
                    _calls[i] = (byte)((packed[i >> 2] >> ((i & 3) << 1)) & 3);
                return;
            case 1:
                uint pair = _bytes.Unsigned(1),
                    low = pair >> 2,
                    step = pair & 3;
                if (step == 0 || low + step > 3)
                    throw _bytes.Damaged("a record names calls that do not exist");
                ReadOnlySpan<byte> isHigher = _bytes.TakeBits(_calls.Length);
                for (int i = 0; i < _calls.Length; i++)
                    _calls[i] = (byte)(low + step * ((isHigher[i >> 3] >> (i & 7)) & 1));
                break;
            case 4 or 6 or 7:
                _calls.Fill((byte)(type & 3));
                break;
            case 5:
                throw _bytes.Damaged("a record has the reserved type 5");
        }

        int[] differing = ReadDifflist(withCalls: true, out ReadOnlySpan<byte> values);
        for (int k = 0; k < differing.Length; k++)
            _calls[differing[k]] = (byte)ByteCursor.Packed(values, k, 2);
        if ((type & 7) == 3)
        {
            foreach (ref byte call in _calls)
                call ^= (byte)((~call & 1) << 1);
        }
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
            _calls.Replace((byte)1, (byte)0);
            _calls.Replace((byte)2, (byte)0);
        }
        foreach ((int sample, int copies) in patches)
            _calls[sample] = (byte)copies;
    }

    /// <summary>Overwrites the wanted samples that have a dosage. For biallelic records only.</summary>
    public void ReadDosages(int[] samples, Span<double> dosages)
    {
        if ((type & PhaseBit) != 0)
            SkipPhases();

        // Each sample's place among the stored dosages, or -1.
        using var places = new Borrowed<int>(_calls.Length);
        places.Span.Fill(-1);
        int count = 0;
        if ((type & DosageBits) == 0x20)
        {
            foreach (int sample in ReadDifflist(withCalls: false, out _))
                places.Span[sample] = count++;
        }
        else
        {
            ReadOnlySpan<byte> present = (type & DosageBits) == 0x60 ? _bytes.TakeBits(_calls.Length) : [];
            for (int sample = 0; sample < _calls.Length; sample++)
            {
                if (present.IsEmpty || ((present[sample >> 3] >> (sample & 7)) & 1) != 0)
                    places.Span[sample] = count++;
            }
        }

        ReadOnlySpan<byte> stored = _bytes.Take(2L * count);
        for (int i = 0; i < samples.Length; i++)
        {
            if (places.Span[samples[i]] is not (>= 0 and int place))
                continue;
            int value = stored[2 * place] | (stored[2 * place + 1] << 8);
            dosages[i] =
                value <= 2 * DosageUnit ? value / DosageUnit
                : value == ushort.MaxValue ? double.NaN
                : throw _bytes.Damaged("a dosage is above 2");
        }
    }

    private void SkipPhases()
    {
        ReadOnlySpan<byte> first = _bytes.TakeBits(1L + _calls.Count((byte)1));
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
        ReadOnlySpan<byte> flags = _bytes.TakeBits(_calls.Count(call));
        List<int> patched = [];
        for (int sample = 0, seen = 0; sample < _calls.Length; sample++)
        {
            if (_calls[sample] == call && ByteCursor.Packed(flags, seen++, 1) != 0)
                patched.Add(sample);
        }
        return [.. patched];
    }

    /// <summary>A rising list of samples: the first of each 64 in full, and the others as steps.</summary>
    private int[] ReadDifflist(bool withCalls, out ReadOnlySpan<byte> values)
    {
        const int GroupSize = 64;
        values = [];
        long length = _bytes.Varint();
        if (length == 0)
            return [];
        if (length > _calls.Length)
            throw _bytes.Damaged("a record lists more samples than there are");

        // A sample number takes as many bytes as the count of samples does.
        int groups = (int)(length + GroupSize - 1) / GroupSize,
            idBytes = BitOperations.Log2((uint)_calls.Length) / 8 + 1;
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
            if (sample >= _calls.Length || (k > 0 && sample <= samples[k - 1]))
                throw _bytes.Damaged("a record lists a sample that does not exist");
            samples[k] = (int)sample;
        }
        return samples;
    }
}
