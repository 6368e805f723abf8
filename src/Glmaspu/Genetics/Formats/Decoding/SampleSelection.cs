using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>Which of a file's samples are the analysed subjects, and in what order.</summary>
internal sealed class SampleSelection
{
    private const int PerWord = CallColumn.SubjectsPerWord;

    /// <summary>The selected samples' bits in each word of two-bit calls; null unless they are in the file's order.</summary>
    private readonly ulong[]? _selectedBits;

    /// <param name="samples">Each subject's place in the file.</param>
    /// <param name="sampleCount">The number of samples in the file.</param>
    /// <param name="sexes">Each sample's sex, if the file has it.</param>
    public SampleSelection(int[] samples, int sampleCount, Sex[]? sexes = null)
    {
        Samples = samples;
        SubjectOf = new int[sampleCount];
        Array.Fill(SubjectOf, -1);
        var selectedBits = new ulong[CallColumn.WordsFor(sampleCount)];
        bool ascending = true;
        for (int subject = 0; subject < samples.Length; subject++)
        {
            int sample = samples[subject];
            SubjectOf[sample] = subject;
            selectedBits[sample / PerWord] |= 3UL << (2 * (sample % PerWord));
            ascending &= subject == 0 || samples[subject - 1] < sample;
        }
        _selectedBits = ascending ? selectedBits : null;

        SubjectMask OfSex(Sex sex) => SubjectMask.Where(Count, subject => sexes?[samples[subject]] == sex);
        Males = new(() => OfSex(Sex.Male));
        Females = new(() => OfSex(Sex.Female));
        Everyone = new(() => SubjectMask.Where(Count, _ => true));
    }

    /// <summary>Each subject's place in the file.</summary>
    public int[] Samples { get; }

    /// <summary>Each sample's subject, or -1.</summary>
    public int[] SubjectOf { get; }

    public int Count => Samples.Length;

    public Lazy<SubjectMask> Males { get; }

    public Lazy<SubjectMask> Females { get; }

    public Lazy<SubjectMask> Everyone { get; }

    /// <summary>The subjects' column, from the two-bit calls of every sample. The padding can be anything.</summary>
    public CompactColumn ColumnOf(ReadOnlySpan<ulong> calls)
    {
        var selected = new ulong[CallColumn.WordsFor(Count)];
        if (_selectedBits is not null && Count == SubjectOf.Length)
            CopyAll(calls, selected);
        else if (_selectedBits is not null && Bmi2.X64.IsSupported)
            Extract(calls, _selectedBits, selected);
        else
            Gather(MemoryMarshal.AsBytes(calls), selected);
        return CompactColumn.OfCalls(selected, Count);
    }

    private void CopyAll(ReadOnlySpan<ulong> calls, ulong[] selected)
    {
        calls.CopyTo(selected);
        selected[^1] &= _selectedBits![^1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Extract(ReadOnlySpan<ulong> calls, ulong[] selectedBits, ulong[] selected)
    {
        long filled = 0;
        for (int word = 0; word < calls.Length; word++)
        {
            int count = BitOperations.PopCount(selectedBits[word]);
            if (count == 0)
                continue;
            ulong bits = Bmi2.X64.ParallelBitExtract(calls[word], selectedBits[word]);
            int used = (int)(filled & 63);
            selected[filled >> 6] |= bits << used;
            if (used + count > 64)
                selected[(filled >> 6) + 1] = bits >> (64 - used);
            filled += count;
        }
    }

    /// <summary>Gives each call a byte first, since picking bytes takes half the time of picking pairs of bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(ReadOnlySpan<byte> calls, ulong[] selected)
    {
        using var fours = new Borrowed<uint>(calls.Length);
        Span<uint> spread = fours.Span;
        for (int at = 0; at < calls.Length; at++)
        {
            uint halves = calls[at] | ((uint)calls[at] << 12);
            spread[at] = (halves | (halves << 6)) & 0x03030303;
        }

        ReadOnlySpan<byte> call = MemoryMarshal.AsBytes(spread);
        Span<byte> packed = MemoryMarshal.AsBytes(selected.AsSpan());
        ReadOnlySpan<int> samples = Samples;
        int filled = 0;
        for (; samples.Length >= 4; samples = samples[4..])
            packed[filled++] = (byte)(
                call[samples[0]] | (call[samples[1]] << 2) | (call[samples[2]] << 4) | (call[samples[3]] << 6)
            );
        for (int i = 0; i < samples.Length; i++)
            packed[filled] |= (byte)(call[samples[i]] << (2 * i));
    }
}
