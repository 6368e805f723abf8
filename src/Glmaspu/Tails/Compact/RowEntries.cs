using System.Runtime.CompilerServices;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>The sparse entries of some <see cref="SubjectRows"/> by row, for methods that visit a few rows at a time.</summary>
internal sealed class RowEntries
{
    private readonly (int Score, float Value)[] _entries;
    private readonly int[] _starts;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowEntries(SubjectRows rows)
    {
        _starts = new int[rows.Rows.Length + 1];
        foreach (SubjectRows.Slab slab in rows.Slabs)
        {
            foreach (SparseLaneMatrix.Entry entry in slab.Sparse.Entries)
                _starts[slab.First + entry.Row + 1]++;
        }
        for (int row = 1; row < _starts.Length; row++)
            _starts[row] += _starts[row - 1];

        _entries = new (int, float)[_starts[^1]];
        int[] next = [.. _starts];
        foreach (SubjectRows.Slab slab in rows.Slabs)
        {
            foreach ((int row, int score, float value) in slab.Sparse.Entries)
                _entries[next[slab.First + row]++] = (score, value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<(int Score, float Value)> Of(int row) =>
        _entries.AsSpan(_starts[row], _starts[row + 1] - _starts[row]);
}
