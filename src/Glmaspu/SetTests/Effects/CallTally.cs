using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>Adds up common variants' two-bit calls without unpacking them: a word's addition serves eight subjects.</summary>
internal static class CallTally
{
    /// <summary>So many calls of 2 still fit in a byte.</summary>
    public const int MostVariants = 127;

    private const int CallsPerByte = 4;
    private const ulong FirstCallOfEachByte = 0x0303_0303_0303_0303;

    /// <param name="variants">At most <see cref="MostVariants"/>.</param>
    /// <param name="sums">Gains each subject's calls, with a variant's mean for a missing one.</param>
    /// <param name="carried">Gains the calls that are present.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(CallColumn[] variants, Span<double> sums, Span<double> carried)
    {
        // Byte b of word 4w + c counts for the subject whose call is number c in byte b of word w.
        var tallies = new ulong[CallsPerByte * CallColumn.WordsFor(sums.Length)];
        foreach (CallColumn variant in variants)
            Tally(variant, tallies, sums);

        ReadOnlySpan<byte> counts = MemoryMarshal.AsBytes(tallies.AsSpan());
        for (int subject = 0; subject < sums.Length; subject++)
        {
            (uint word, uint place) = Math.DivRem((uint)subject, CallColumn.SubjectsPerWord);
            (uint inByte, uint call) = Math.DivRem(place, CallsPerByte);
            double count = counts[(int)((sizeof(ulong) * ((CallsPerByte * word) + call)) + inByte)];
            sums[subject] += count;
            carried[subject] += count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tally(CallColumn variant, Span<ulong> tallies, Span<double> sums)
    {
        ReadOnlySpan<ulong> words = variant.Words;
        double mean = variant.Mean;
        for (int word = 0; word < words.Length; word++)
        {
            ulong missing = words[word] & (words[word] >> 1) & CallCounts.LowBits;
            ulong present = words[word] & ~(3 * missing);
            Span<ulong> own = tallies.Slice(CallsPerByte * word, CallsPerByte);
            own[0] += present & FirstCallOfEachByte;
            own[1] += (present >> 2) & FirstCallOfEachByte;
            own[2] += (present >> 4) & FirstCallOfEachByte;
            own[3] += (present >> 6) & FirstCallOfEachByte;
            for (; missing != 0; missing &= missing - 1)
                sums[(word * CallColumn.SubjectsPerWord) + (BitOperations.TrailingZeroCount(missing) / 2)] += mean;
        }
    }
}
