using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Glmaspu.Numerics;

/// <summary>Inner products of many columns with many, over a run of subjects short enough to stay in cache.</summary>
internal static class TileProducts
{
    /// <summary>The subjects in a tile: a multiple of 32, and no power of two, whose columns would share cache sets.</summary>
    public const int Run = 480;

    /// <summary>result[a × stride + b] += left[a][0..length] · right[b][offset..].</summary>
    public static void Add(
        ReadOnlySpan<double[]> left,
        ReadOnlySpan<double[]> right,
        int offset,
        int length,
        Span<double> result,
        int stride
    )
    {
        Span<double> sums = stackalloc double[12];
        for (int b = 0; b < right.Length; b += 4)
        {
            ReadOnlySpan<double[]> four = right.Slice(b, Math.Min(4, right.Length - b));
            for (int a = 0; a < left.Length; a += 3)
            {
                ReadOnlySpan<double[]> three = left.Slice(a, Math.Min(3, left.Length - a));
                ThreeByFour(three, four, offset, length, sums);
                for (int j = 0; j < three.Length; j++)
                {
                    for (int k = 0; k < four.Length; k++)
                        result[((a + j) * stride) + b + k] += sums[(4 * j) + k];
                }
            }
        }
    }

    /// <summary>Twelve sums and four operands fill sixteen registers. Where there are fewer columns, the last is repeated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ThreeByFour(
        ReadOnlySpan<double[]> left,
        ReadOnlySpan<double[]> right,
        int offset,
        int length,
        Span<double> sums
    )
    {
        ref double a0 = ref Start(left, 0, 0, length);
        ref double a1 = ref Start(left, 1, 0, length);
        ref double a2 = ref Start(left, 2, 0, length);
        ref double b0 = ref Start(right, 0, offset, length);
        ref double b1 = ref Start(right, 1, offset, length);
        ref double b2 = ref Start(right, 2, offset, length);
        ref double b3 = ref Start(right, 3, offset, length);
        Vector<double> s00 = default,
            s01 = default,
            s02 = default,
            s03 = default,
            s10 = default,
            s11 = default;
        Vector<double> s12 = default,
            s13 = default,
            s20 = default,
            s21 = default,
            s22 = default,
            s23 = default;
        nuint whole = (nuint)(length - (length % Vector<double>.Count));
        for (nuint i = 0; i < whole; i += (nuint)Vector<double>.Count)
        {
            Vector<double> x0 = Vector.LoadUnsafe(ref a0, i);
            Vector<double> x1 = Vector.LoadUnsafe(ref a1, i);
            Vector<double> x2 = Vector.LoadUnsafe(ref a2, i);
            Vector<double> y = Vector.LoadUnsafe(ref b0, i);
            s00 = Vector.MultiplyAddEstimate(x0, y, s00);
            s10 = Vector.MultiplyAddEstimate(x1, y, s10);
            s20 = Vector.MultiplyAddEstimate(x2, y, s20);
            y = Vector.LoadUnsafe(ref b1, i);
            s01 = Vector.MultiplyAddEstimate(x0, y, s01);
            s11 = Vector.MultiplyAddEstimate(x1, y, s11);
            s21 = Vector.MultiplyAddEstimate(x2, y, s21);
            y = Vector.LoadUnsafe(ref b2, i);
            s02 = Vector.MultiplyAddEstimate(x0, y, s02);
            s12 = Vector.MultiplyAddEstimate(x1, y, s12);
            s22 = Vector.MultiplyAddEstimate(x2, y, s22);
            y = Vector.LoadUnsafe(ref b3, i);
            s03 = Vector.MultiplyAddEstimate(x0, y, s03);
            s13 = Vector.MultiplyAddEstimate(x1, y, s13);
            s23 = Vector.MultiplyAddEstimate(x2, y, s23);
        }
        (sums[0], sums[1], sums[2], sums[3]) = (Vector.Sum(s00), Vector.Sum(s01), Vector.Sum(s02), Vector.Sum(s03));
        (sums[4], sums[5], sums[6], sums[7]) = (Vector.Sum(s10), Vector.Sum(s11), Vector.Sum(s12), Vector.Sum(s13));
        (sums[8], sums[9], sums[10], sums[11]) = (Vector.Sum(s20), Vector.Sum(s21), Vector.Sum(s22), Vector.Sum(s23));

        for (int i = (int)whole; i < length; i++)
        {
            for (int j = 0; j < left.Length; j++)
            {
                for (int k = 0; k < right.Length; k++)
                    sums[(4 * j) + k] += left[j][i] * right[k][offset + i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Start(ReadOnlySpan<double[]> columns, int index, int offset, int length) =>
        ref MemoryMarshal.GetReference(columns[Math.Min(index, columns.Length - 1)].AsSpan(offset, length));
}
