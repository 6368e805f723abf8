using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>Work on whole words of two-bit codes, 32 samples a word from the low bits up.</summary>
internal static class TwoBitCalls
{
    public const int PerWord = CallColumn.SubjectsPerWord;

    private const ulong LowBits = CallCounts.LowBits;

    /// <summary>The dosage of each call, as .pgen and the compact columns code them.</summary>
    public static ReadOnlySpan<double> DosageOfCall => [0, 1, 2, double.NaN];

    /// <summary>A word in which every sample has one code.</summary>
    public static ulong Repeated(int code) => LowBits * (ulong)code;

    /// <summary>The low bit of each sample in a word that has this code.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Matches(ulong word, int code)
    {
        ulong differing = word ^ Repeated(code);
        return ~(differing | (differing >> 1)) & LowBits;
    }

    public static void Set(Span<ulong> codes, int sample, int code)
    {
        int shift = 2 * (sample % PerWord);
        ref ulong word = ref codes[sample / PerWord];
        word = (word & ~(3UL << shift)) | ((ulong)code << shift);
    }

    /// <summary>Gives the places after the last sample a code.</summary>
    public static void Pad(Span<ulong> codes, int samples, int code)
    {
        if (samples % PerWord == 0)
            return;
        ulong padding = ulong.MaxValue << (2 * (samples % PerWord));
        codes[^1] = (codes[^1] & ~padding) | (Repeated(code) & padding);
    }

    /// <summary>Adds the samples whose code is not the usual one, unless they are more than a limit.</summary>
    /// <param name="codes">Padded with the usual code.</param>
    /// <param name="usual">The code to skip.</param>
    /// <param name="dosageOfCode">What each code means.</param>
    /// <param name="limit">The most samples worth listing.</param>
    /// <param name="carriers">Receives them.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryList(
        ReadOnlySpan<ulong> codes,
        int usual,
        ReadOnlySpan<double> dosageOfCode,
        int limit,
        ref CarrierList carriers
    )
    {
        ulong usualWord = Repeated(usual);
        for (int word = Skip(codes, 0, usualWord); word < codes.Length; word = Skip(codes, word + 1, usualWord))
        {
            ulong unusual = ~Matches(codes[word], usual) & LowBits;
            limit -= BitOperations.PopCount(unusual);
            if (limit < 0)
                return false;
            for (; unusual != 0; unusual &= unusual - 1)
            {
                int bit = BitOperations.TrailingZeroCount(unusual);
                carriers.Add((word * PerWord) + (bit / 2), dosageOfCode[(int)(codes[word] >> bit) & 3]);
            }
        }
        return true;
    }

    /// <summary>The column of a rare variant, at the cost of its carriers; null if the variant is not rare.</summary>
    /// <param name="codes">Every sample's code. The padding is overwritten.</param>
    /// <param name="dosageOfCode">What each code means.</param>
    /// <param name="selection">The subjects.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CompactColumn? TryListRare(
        Span<ulong> codes,
        ReadOnlySpan<double> dosageOfCode,
        SampleSelection selection
    )
    {
        // The first samples are only a guess at the usual call. A wrong guess costs time and changes nothing.
        const int WordsToGuessFrom = 16;
        ReadOnlySpan<ulong> start = codes[..Math.Min(codes.Length, WordsToGuessFrom)];
        (int none, int both) = (dosageOfCode.IndexOf(0), dosageOfCode.IndexOf(2));
        (int withNone, int withBoth) = (Count(start, none), Count(start, both));
        int seenCarriers = (start.Length * PerWord) - Math.Max(withNone, withBoth);
        if (start.Length < codes.Length && seenCarriers * CarrierList.SubjectsPerCarrier > start.Length * PerWord)
            return null;

        int usual = withNone >= withBoth ? none : both;
        int samples = selection.SubjectOf.Length;
        Pad(codes, samples, usual);
        var carriers = new CarrierList(selection, dosageOfCode[usual]);
        bool isRare = TryList(codes, usual, dosageOfCode, samples / CarrierList.SubjectsPerCarrier, ref carriers);
        CompactColumn? column = isRare ? carriers.ToColumn() : null;
        carriers.Dispose();
        return column;
    }

    /// <summary>How many places have a code, the padding included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Count(ReadOnlySpan<ulong> codes, int code)
    {
        int count = 0;
        foreach (ulong word in codes)
            count += BitOperations.PopCount(Matches(word, code));
        return count;
    }

    /// <summary>The first word from one on that is not the usual word, or the number of words.</summary>
    /// <remarks>IndexOfAnyExcept does this too, but for words it starts unoptimised, which took most of a short scan.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Skip(ReadOnlySpan<ulong> codes, int word, ulong usualWord)
    {
        var usual = new Vector<ulong>(usualWord);
        foreach (Vector<ulong> words in MemoryMarshal.Cast<ulong, Vector<ulong>>(codes[word..]))
        {
            if (words != usual)
                break;
            word += Vector<ulong>.Count;
        }
        while (word < codes.Length && codes[word] == usualWord)
            word++;
        return word;
    }
}
