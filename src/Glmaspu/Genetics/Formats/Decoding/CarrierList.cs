using System.Runtime.CompilerServices;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>Collects the samples whose dosage is not the usual one, and makes the subjects' column of them.</summary>
/// <param name="selection">The subjects. Other samples are ignored.</param>
/// <param name="usual">The dosage of every sample that is not added: 0 or 2.</param>
internal ref struct CarrierList(SampleSelection selection, double usual = 0)
{
    /// <summary>Past one carrier in this many subjects, a column is not a list, so sorting one would be wasted.</summary>
    public const int SubjectsPerCarrier = 16;

    private readonly Borrowed<int> _subjects = new(selection.Count);
    private readonly Borrowed<double> _dosages = new(selection.Count);
    private readonly int[] _subjectOf = selection.SubjectOf;
    private int _count;
    private SubjectMask? _haploid;

    /// <summary>Adds a sample, at most once and in any order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int sample, double dosage)
    {
        int subject = _subjectOf[sample];
        if (subject < 0 || dosage == usual)
            return;
        _subjects.Span[_count] = subject;
        _dosages.Span[_count++] = dosage;
    }

    /// <summary>Adds consecutive samples that have the same call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRun(int first, int count, double dosage, bool haploid)
    {
        for (int sample = first; dosage != usual && sample < first + count; sample++)
            Add(sample, dosage);
        for (int sample = first; haploid && sample < first + count; sample++)
        {
            if (_subjectOf[sample] >= 0)
                (_haploid ??= new SubjectMask(selection.Count)).Add(_subjectOf[sample]);
        }
    }

    public readonly Dosages ToDosages() => new(ToColumn(), _haploid);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly CompactColumn ToColumn()
    {
        Span<int> subjects = _subjects.Span[.._count];
        Span<double> dosages = _dosages.Span[.._count];
        if ((long)_count * SubjectsPerCarrier <= selection.Count)
        {
            if (!IsAscending(subjects))
                subjects.Sort(dosages);
            return CompactColumn.OfList(selection.Count, usual, subjects.ToArray(), dosages.ToArray());
        }

        using var all = new Borrowed<double>(selection.Count);
        all.Span.Fill(usual);
        for (int entry = 0; entry < subjects.Length; entry++)
            all.Span[subjects[entry]] = dosages[entry];
        return CompactColumn.Of(all.Span);
    }

    public readonly void Dispose()
    {
        _subjects.Dispose();
        _dosages.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsAscending(ReadOnlySpan<int> subjects)
    {
        for (int entry = 1; entry < subjects.Length; entry++)
        {
            if (subjects[entry] < subjects[entry - 1])
                return false;
        }
        return true;
    }
}
