using System.Numerics;
using System.Runtime.CompilerServices;

namespace Glmaspu.Numerics;

/// <summary>A dense matrix A, stored by rows, that multiplies <see cref="Lanes"/>.</summary>
internal sealed unsafe class LaneMatrix(int rows, int columns)
{
    /// <summary>Six rows of two vectors, with their operands, fill sixteen registers.</summary>
    private const int RowsAtOnce = 6;

    /// <summary>This many rows of input stay in the first-level cache.</summary>
    private const int TermsAtOnce = 96;

    private readonly float[] _values = new float[rows * columns];

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public Span<float> this[int row] => _values.AsSpan(row * Columns, Columns);

    /// <summary>output += A × input.</summary>
    public void AddProduct(ReadOnlySpan<float> input, Span<float> output) =>
        Add(Rows, Columns, Columns, 1, input, output);

    /// <summary>output += Aᵀ × input.</summary>
    public void AddTransposedProduct(ReadOnlySpan<float> input, Span<float> output) =>
        Add(Columns, Rows, 1, Columns, input, output);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddSixRows(float* a, nint rowStep, nint termStep, int terms, float* input, float* output)
    {
        int half = Vector<float>.Count;
        Vector<float> s00 = default,
            s01 = default,
            s10 = default,
            s11 = default,
            s20 = default,
            s21 = default;
        Vector<float> s30 = default,
            s31 = default,
            s40 = default,
            s41 = default,
            s50 = default,
            s51 = default;
        for (
            float* lower = a + (3 * rowStep);
            terms > 0;
            terms--, a += termStep, lower += termStep, input += Lanes.Width
        )
        {
            Vector<float> x0 = Vector.Load(input);
            Vector<float> x1 = Vector.Load(input + half);
            var factor = new Vector<float>(a[0]);
            s00 = Vector.MultiplyAddEstimate(factor, x0, s00);
            s01 = Vector.MultiplyAddEstimate(factor, x1, s01);
            factor = new(a[rowStep]);
            s10 = Vector.MultiplyAddEstimate(factor, x0, s10);
            s11 = Vector.MultiplyAddEstimate(factor, x1, s11);
            factor = new(a[2 * rowStep]);
            s20 = Vector.MultiplyAddEstimate(factor, x0, s20);
            s21 = Vector.MultiplyAddEstimate(factor, x1, s21);
            factor = new(lower[0]);
            s30 = Vector.MultiplyAddEstimate(factor, x0, s30);
            s31 = Vector.MultiplyAddEstimate(factor, x1, s31);
            factor = new(lower[rowStep]);
            s40 = Vector.MultiplyAddEstimate(factor, x0, s40);
            s41 = Vector.MultiplyAddEstimate(factor, x1, s41);
            factor = new(lower[2 * rowStep]);
            s50 = Vector.MultiplyAddEstimate(factor, x0, s50);
            s51 = Vector.MultiplyAddEstimate(factor, x1, s51);
        }
        AddPair(output, s00, s01);
        AddPair(output + Lanes.Width, s10, s11);
        AddPair(output + (2 * Lanes.Width), s20, s21);
        AddPair(output + (3 * Lanes.Width), s30, s31);
        AddPair(output + (4 * Lanes.Width), s40, s41);
        AddPair(output + (5 * Lanes.Width), s50, s51);
    }

    /// <summary>Four vectors of one row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddOneRow(float* a, nint termStep, int terms, float* input, float* output)
    {
        int size = Vector<float>.Count;
        Vector<float> s0 = default,
            s1 = default,
            s2 = default,
            s3 = default;
        for (; terms > 0; terms--, a += termStep, input += Lanes.Width)
        {
            var factor = new Vector<float>(*a);
            s0 = Vector.MultiplyAddEstimate(factor, Vector.Load(input), s0);
            s1 = Vector.MultiplyAddEstimate(factor, Vector.Load(input + size), s1);
            s2 = Vector.MultiplyAddEstimate(factor, Vector.Load(input + (2 * size)), s2);
            s3 = Vector.MultiplyAddEstimate(factor, Vector.Load(input + (3 * size)), s3);
        }
        AddPair(output, s0, s1);
        AddPair(output + (2 * size), s2, s3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPair(float* output, Vector<float> first, Vector<float> second)
    {
        (Vector.Load(output) + first).Store(output);
        (Vector.Load(output + Vector<float>.Count) + second).Store(output + Vector<float>.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int outputs, int terms, nint rowStep, nint termStep, ReadOnlySpan<float> input, Span<float> output)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(input.Length, terms * Lanes.Width);
        ArgumentOutOfRangeException.ThrowIfLessThan(output.Length, outputs * Lanes.Width);
        fixed (
            float* matrix = _values,
                from = input,
                to = output
        )
        {
            for (int first = 0; first < terms; first += TermsAtOnce)
            {
                int count = Math.Min(TermsAtOnce, terms - first);
                float* a = matrix + (first * termStep);
                float* x = from + ((nint)first * Lanes.Width);
                nint row = 0;
                for (; row + RowsAtOnce <= outputs; row += RowsAtOnce)
                {
                    for (int lane = 0; lane < Lanes.Width; lane += 2 * Vector<float>.Count)
                        AddSixRows(
                            a + (row * rowStep),
                            rowStep,
                            termStep,
                            count,
                            x + lane,
                            to + (row * Lanes.Width) + lane
                        );
                }
                for (; row < outputs; row++)
                {
                    for (int lane = 0; lane < Lanes.Width; lane += 4 * Vector<float>.Count)
                        AddOneRow(a + (row * rowStep), termStep, count, x + lane, to + (row * Lanes.Width) + lane);
                }
            }
        }
    }
}
