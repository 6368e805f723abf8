using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Glmaspu.Numerics;

/// <summary>A matrix A given by its entries, which multiplies <see cref="Lanes"/>.</summary>
internal sealed unsafe class SparseLaneMatrix(int rows, int columns)
{
    private readonly List<Entry> _entries = [];

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public ReadOnlySpan<Entry> Entries => CollectionsMarshal.AsSpan(_entries);

    public void Add(int row, int column, float value)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)Columns);
        _entries.Add(new(row, column, value));
    }

    /// <summary>output += A × input.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(ReadOnlySpan<float> input, Span<float> output) => Multiply(transposed: false, input, output);

    /// <summary>output += Aᵀ × input.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTransposedProduct(ReadOnlySpan<float> input, Span<float> output) =>
        Multiply(transposed: true, input, output);

    /// <summary>Inlined, so that the direction is a constant in the loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Multiply(bool transposed, ReadOnlySpan<float> input, Span<float> output)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(input.Length, (transposed ? Rows : Columns) * Lanes.Width);
        ArgumentOutOfRangeException.ThrowIfLessThan(output.Length, (transposed ? Columns : Rows) * Lanes.Width);
        fixed (
            float* from = input,
                to = output
        )
        {
            foreach (Entry entry in Entries)
            {
                nint source = transposed ? entry.Row : entry.Column;
                nint target = transposed ? entry.Column : entry.Row;
                AddRow(from + (source * Lanes.Width), entry.Value, to + (target * Lanes.Width));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow(float* from, float value, float* to)
    {
        var factor = new Vector<float>(value);
        int size = Vector<float>.Count;
        for (int lane = 0; lane < Lanes.Width; lane += 4 * size)
        {
            AddVector(from + lane, factor, to + lane);
            AddVector(from + lane + size, factor, to + lane + size);
            AddVector(from + lane + (2 * size), factor, to + lane + (2 * size));
            AddVector(from + lane + (3 * size), factor, to + lane + (3 * size));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddVector(float* from, Vector<float> factor, float* to) =>
        Vector.MultiplyAddEstimate(Vector.Load(from), factor, Vector.Load(to)).Store(to);

    internal readonly record struct Entry(int Row, int Column, float Value);
}
