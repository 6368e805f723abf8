using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Glmaspu.Numerics;

/// <summary>Where a Cholesky factor has entries below its diagonal.</summary>
/// <param name="Starts">Each column's first entry, and at the end their number.</param>
/// <param name="Rows">Each entry's row, ascending within a column.</param>
internal sealed record SparsePattern(int[] Starts, int[] Rows)
{
    /// <summary>The entry that joins two rows.</summary>
    public int EntryOf(int a, int b)
    {
        int column = Math.Min(a, b);
        return Array.BinarySearch(Rows, Starts[column], Starts[column + 1] - Starts[column], Math.Max(a, b));
    }
}

/// <summary>A = LLᵀ for a sparse matrix. Solves take a run of rows that no entry joins to any other.</summary>
internal sealed class SparseCholesky
{
    /// <summary>Shorter columns are quicker without vectors.</summary>
    private const int ShortestVector = 16;

    private readonly int[] _starts;
    private readonly int[] _rows;
    private readonly double[] _below;
    private readonly double[] _inverses;
    private readonly List<int> _failures = [];

    /// <summary>Takes over A's diagonal and its entries below it.</summary>
    public SparseCholesky(SparsePattern pattern, double[] diagonal, double[] below)
    {
        (_starts, _rows, _inverses, _below) = (pattern.Starts, pattern.Rows, diagonal, below);
        Factor();
    }

    /// <summary>The columns whose pivot was not positive. The factor is of no use unless there is none.</summary>
    public IReadOnlyList<int> Failures => _failures;

    /// <summary>One over L's diagonal.</summary>
    public ReadOnlySpan<double> InverseDiagonal => _inverses;

    /// <summary>x ← L⁻¹x, on the rows from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> x, int first, int end)
    {
        (int[] starts, int[] rows, double[] below, double[] inverses) = (_starts, _rows, _below, _inverses);
        for (int column = first; column < end; column++)
        {
            double value = x[column] *= inverses[column];
            (int entry, int last) = (starts[column], starts[column + 1] - 1);
            if (last - entry >= ShortestVector && rows[last] - rows[entry] == last - entry)
            {
                Span<double> run = x[rows[entry]..(rows[last] + 1)];
                TensorPrimitives.MultiplyAdd<double>(below.AsSpan(entry, run.Length), -value, run, run);
                continue;
            }
            for (; entry <= last; entry++)
                x[rows[entry]] -= below[entry] * value;
        }
    }

    /// <summary>x ← L⁻ᵀx.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveTransposed(Span<double> x)
    {
        for (int column = x.Length - 1; column >= 0; column--)
        {
            double rest = x[column];
            for (int entry = _starts[column]; entry < _starts[column + 1]; entry++)
                rest -= _below[entry] * x[_rows[entry]];
            x[column] = rest * _inverses[column];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor()
    {
        double[] diagonal = _inverses;
        for (int column = 0; column < diagonal.Length; column++)
        {
            if (!(diagonal[column] > 0))
            {
                _failures.Add(column);
                continue;
            }
            double inverse = _inverses[column] = 1 / Math.Sqrt(diagonal[column]);
            int end = _starts[column + 1];
            for (int entry = _starts[column]; entry < end; entry++)
                _below[entry] *= inverse;
            for (int entry = _starts[column]; entry < end; entry++)
            {
                diagonal[_rows[entry]] -= _below[entry] * _below[entry];
                Update(entry, end);
            }
        }
    }

    /// <summary>Takes a column's entries after this one from the column of this one's row, whose pattern holds them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Update(int entry, int end)
    {
        (int target, int count, double factor) = (_starts[_rows[entry]], end - entry - 1, _below[entry]);
        if (count >= ShortestVector && _starts[_rows[entry] + 1] - target == count)
        {
            Span<double> same = _below.AsSpan(target, count);
            TensorPrimitives.MultiplyAdd<double>(_below.AsSpan(entry + 1, count), -factor, same, same);
            return;
        }
        for (int other = entry + 1; other < end; other++)
        {
            while (_rows[target] != _rows[other])
                target++;
            _below[target] -= factor * _below[other];
        }
    }
}
