using System.Numerics;
using System.Runtime.Intrinsics;

namespace Glmaspu.Numerics;

/// <summary>Rows of floats, padded so that a few of them can be combined at full vector width: the cost of one move in splitting.</summary>
internal sealed unsafe class RowTable
{
    private const int Padding = 32;
    private readonly AlignedArray<float> _values;

    public RowTable(int rows, int columns)
    {
        Rows = rows;
        Stride = StrideFor(columns);
        _values = new(rows * Stride);
    }

    public int Rows { get; }

    public int Stride { get; }

    public Span<float> this[int row] => _values.Span.Slice(row * Stride, Stride);

    public static int StrideFor(int columns) => (columns + Padding - 1) / Padding * Padding;

    /// <summary>result = start + Σₖ factorₖ × rowₖ. The change is summed in float and added in double, so a long walk does not drift.</summary>
    public void Combine(
        ReadOnlySpan<int> rows,
        ReadOnlySpan<float> factors,
        ReadOnlySpan<double> start,
        Span<double> result,
        SimdPath path
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(start.Length, result.Length), Stride);
        ArgumentOutOfRangeException.ThrowIfLessThan(factors.Length, rows.Length);
        fixed (
            float* table = _values,
                factor = factors
        )
        fixed (
            double* source = start,
                target = result
        )
        {
            if (path == SimdPath.Avx512)
                Combine<Simd512, Vector512<float>>(table, rows, factor, source, target);
            else if (path == SimdPath.Avx2)
                Combine<Simd256, Vector256<float>>(table, rows, factor, source, target);
            else
                Combine<Simd128, Vector128<float>>(table, rows, factor, source, target);
        }
    }

    private void Combine<TSimd, TVector>(
        float* table,
        ReadOnlySpan<int> rows,
        float* factors,
        double* start,
        double* result
    )
        where TSimd : ISimd<TVector>
        where TVector : unmanaged
    {
        float* change = stackalloc float[4 * Padding];
        nint stride = Stride;
        for (int first = 0; first < stride; first += 4 * TSimd.Lanes)
        {
            // A last strip of half the width reads its first half twice, which is cheaper than a second loop.
            int length = Math.Min(4 * TSimd.Lanes, (int)stride - first);
            nint half = length - (2 * TSimd.Lanes);
            TVector a = default,
                b = default,
                c = default,
                d = default;
            for (int k = 0; k < rows.Length; k++)
            {
                float* row = table + (rows[k] * stride) + first;
                TVector factor = TSimd.Broadcast(factors[k]);
                a = TSimd.MultiplyAdd(TSimd.Load(row), factor, a);
                b = TSimd.MultiplyAdd(TSimd.Load(row + TSimd.Lanes), factor, b);
                c = TSimd.MultiplyAdd(TSimd.Load(row + half), factor, c);
                d = TSimd.MultiplyAdd(TSimd.Load(row + half + TSimd.Lanes), factor, d);
            }
            TSimd.Store(a, change);
            TSimd.Store(b, change + TSimd.Lanes);
            TSimd.Store(c, change + half);
            TSimd.Store(d, change + half + TSimd.Lanes);
            for (int j = 0; j < length; j += Vector<float>.Count)
            {
                Vector.Widen(Vector.Load(change + j), out Vector<double> low, out Vector<double> high);
                (Vector.Load(start + first + j) + low).Store(result + first + j);
                (Vector.Load(start + first + j + Vector<double>.Count) + high).Store(
                    result + first + j + Vector<double>.Count
                );
            }
        }
    }
}
