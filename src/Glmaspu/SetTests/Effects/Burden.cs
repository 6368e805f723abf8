using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>Each subject's number of counted alleles in some variants, unweighted, with a variant's mean for a missing call.</summary>
internal sealed class Burden
{
    /// <summary>A dosage from here up makes a carrier.</summary>
    private const double LeastCarried = 0.5;

    /// <summary>Subjects at a time, so that all the variants add into the first-level cache.</summary>
    private const int Run = 1024;

    /// <summary>With an entry for more than one in this many subjects, a list of rows saves nothing.</summary>
    private const int SubjectsPerListedRow = 4;

    /// <summary>At least <see cref="LeastCarried"/> for the carriers alone. Missing calls and small dosages do not add up to it.</summary>
    private readonly ArraySegment<double> _carried;

    public Burden(IColumnSource source, IEnumerable<int> columns, int subjects, Scratch scratch)
    {
        Values = scratch.Zeros(subjects);
        _carried = scratch.Zeros(subjects);
        List<CallColumn> common = [];
        foreach (int column in columns)
        {
            CompactColumn variant = source.Compact(column) ?? ReadWhole(source, column, subjects);
            if (variant is SparseColumn { Background: 0 } rare)
                AddListed(rare);
            else if (variant is CallColumn calls)
                common.Add(calls);
            else
                AddWhole(variant);
            if (common.Count == CallTally.MostVariants)
                AddAndForget(common);
        }
        AddAndForget(common);
        Rows = NonzeroRows(Values, subjects / SubjectsPerListedRow);
    }

    /// <summary>One for each subject.</summary>
    public ArraySegment<double> Values { get; }

    /// <summary>The subjects whose value is not 0; null if they are many.</summary>
    public int[]? Rows { get; }

    public bool Carries(int subject) => _carried[subject] >= LeastCarried;

    /// <summary>The subjects with a counted allele, and the sum of their outcomes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Carriers, double Outcomes) CountCarriers(double[] outcome)
    {
        ReadOnlySpan<double> carried = _carried;
        int carriers = 0;
        double outcomes = 0;
        for (int k = 0; k < (Rows?.Length ?? outcome.Length); k++)
        {
            int subject = Rows?[k] ?? k;
            // Without a branch, which could not be predicted for common variants.
            int carries = carried[subject] >= LeastCarried ? 1 : 0;
            carriers += carries;
            outcomes += carries * outcome[subject];
        }
        return (carriers, outcomes);
    }

    private static CompactColumn ReadWhole(IColumnSource source, int column, int subjects)
    {
        var values = new double[subjects];
        source.Read(column, values);
        return CompactColumn.Of(values);
    }

    private static int[]? NonzeroRows(ReadOnlySpan<double> values, int most)
    {
        // As whole numbers, for which the search is vectorised.
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(values);
        var rows = new int[Math.Min(bits.Length - bits.Count(0L), most + 1)];
        if (rows.Length > most)
            return null;
        for (int k = 0, next = 0; k < rows.Length; k++)
        {
            rows[k] = next + bits[next..].IndexOfAnyExcept(0L);
            next = rows[k] + 1;
        }
        return rows;
    }

    private void AddAndForget(List<CallColumn> common)
    {
        if (common.Count > 0)
            CallTally.Add([.. common], Values, _carried);
        common.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddListed(SparseColumn variant)
    {
        Span<double> values = Values;
        Span<double> carried = _carried;
        for (int entry = 0; entry < variant.Rows.Length; entry++)
        {
            int subject = variant.Rows[entry];
            values[subject] += variant.Excess(entry);
            carried[subject] = double.MaxNumber(carried[subject], variant.Values[entry]);
        }
    }

    private void AddWhole(CompactColumn variant)
    {
        Span<double> buffer = stackalloc double[Run];
        for (int first = 0; first < variant.Length; first += Run)
        {
            Span<double> run = buffer[..Math.Min(Run, variant.Length - first)];
            Span<double> values = Values.AsSpan(first, run.Length);
            Span<double> carried = _carried.AsSpan(first, run.Length);
            variant.Read(first, run, missing: 0, shift: 0);
            TensorPrimitives.Max<double>(carried, run, carried);
            if (variant.Present < variant.Length)
                variant.Read(first, run, variant.Mean, shift: 0);
            TensorPrimitives.Add<double>(values, run, values);
        }
    }
}
