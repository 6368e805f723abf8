using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>One allele of a variant among the analysed subjects.</summary>
/// <param name="Column">Its dosage from 0 to 2, also for a haploid call; NaN where missing.</param>
/// <param name="Haploid">The subjects with one copy; null if there are none.</param>
internal readonly record struct Dosages(CompactColumn Column, SubjectMask? Haploid = null)
{
    /// <summary>How far a dosage may be from 0, 1 or 2 and still count as that call: PLINK 2's default.</summary>
    private const double HardCallDistance = 0.1 + 1e-9;

    /// <summary>The subjects with no copy, as females on Y. They are missing, but not for want of a call.</summary>
    public int WithoutChromosome { get; init; }

    /// <summary>The calls that lack one of their two alleles, such as <c>1/.</c>.</summary>
    public int HalfCalls { get; init; }

    /// <summary>Whether the record has dosages without the calls that would say who is haploid.</summary>
    public bool LacksPloidy { get; init; }

    /// <summary>The nearest of 0, 1 and 2, or NaN if the dosage is too uncertain.</summary>
    public static double HardCall(double dosage)
    {
        double call = Math.Round(dosage);
        return Math.Abs(dosage - call) <= HardCallDistance ? call : double.NaN;
    }

    /// <summary>Each dosage that is present, with its ploidy and how many subjects it stands for.</summary>
    /// <remarks>A rare variant costs only its carriers, and diploid hard calls cost nothing.</remarks>
    public void Tally(Action<double, bool, int> add)
    {
        if (Column is SparseColumn listed)
        {
            TallyList(listed, add);
        }
        else if (Column is CallColumn { Counts: var counts } && Haploid is null)
        {
            add(0, false, counts.Zeros);
            add(1, false, counts.Ones);
            add(2, false, counts.Twos);
        }
        else
        {
            using var values = new Borrowed<double>(Column.Length);
            Column.Read(values.Span);
            for (int subject = 0; subject < Column.Length; subject++)
            {
                if (!double.IsNaN(values.Span[subject]))
                    add(values.Span[subject], IsHaploid(subject), 1);
            }
        }
    }

    private bool IsHaploid(int subject) => Haploid?.Contains(subject) == true;

    private void TallyList(SparseColumn listed, Action<double, bool, int> add)
    {
        int unlistedHaploids = Haploid?.Count ?? 0;
        for (int entry = 0; entry < listed.Rows.Length; entry++)
        {
            bool haploid = IsHaploid(listed.Rows[entry]);
            unlistedHaploids -= haploid ? 1 : 0;
            if (!double.IsNaN(listed.Values[entry]))
                add(listed.Values[entry], haploid, 1);
        }
        add(listed.Background, true, unlistedHaploids);
        add(listed.Background, false, listed.Length - listed.Rows.Length - unlistedHaploids);
    }
}
