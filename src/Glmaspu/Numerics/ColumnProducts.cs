using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Glmaspu.Numerics;

/// <summary>Matrix-vector products with chosen columns. Taking four at a time reads the vector a quarter as often and keeps four sums in flight.</summary>
internal static class ColumnProducts
{
    /// <summary>products[a] = columns[chosen[a]] · vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dots(double[][] columns, ReadOnlySpan<int> chosen, double[] vector, Span<double> products)
    {
        ReadOnlySpan<Vector<double>> v = Lanes(vector, vector.Length);
        int a = 0;
        for (; a + 4 <= chosen.Length; a += 4)
        {
            double[] c0 = columns[chosen[a]],
                c1 = columns[chosen[a + 1]],
                c2 = columns[chosen[a + 2]],
                c3 = columns[chosen[a + 3]];
            ref Vector<double> x0 = ref First(c0, vector),
                x1 = ref First(c1, vector),
                x2 = ref First(c2, vector),
                x3 = ref First(c3, vector);
            Vector<double> s0 = default,
                s1 = default,
                s2 = default,
                s3 = default;
            for (int i = 0; i < v.Length; i++)
            {
                Vector<double> value = v[i];
                s0 = Vector.MultiplyAddEstimate(Unsafe.Add(ref x0, i), value, s0);
                s1 = Vector.MultiplyAddEstimate(Unsafe.Add(ref x1, i), value, s1);
                s2 = Vector.MultiplyAddEstimate(Unsafe.Add(ref x2, i), value, s2);
                s3 = Vector.MultiplyAddEstimate(Unsafe.Add(ref x3, i), value, s3);
            }
            double t0 = Vector.Sum(s0),
                t1 = Vector.Sum(s1),
                t2 = Vector.Sum(s2),
                t3 = Vector.Sum(s3);
            for (int i = v.Length * Vector<double>.Count; i < vector.Length; i++)
                (t0, t1, t2, t3) = (
                    t0 + (c0[i] * vector[i]),
                    t1 + (c1[i] * vector[i]),
                    t2 + (c2[i] * vector[i]),
                    t3 + (c3[i] * vector[i])
                );
            (products[a], products[a + 1], products[a + 2], products[a + 3]) = (t0, t1, t2, t3);
        }
        for (; a < chosen.Length; a++)
            products[a] = TensorPrimitives.Dot<double>(columns[chosen[a]], vector);
    }

    /// <summary>sum += Σ factors[a] × columns[chosen[a]].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddCombination(
        double[][] columns,
        ReadOnlySpan<int> chosen,
        ReadOnlySpan<double> factors,
        double[] sum
    )
    {
        Span<Vector<double>> s = Lanes(sum, sum.Length);
        int a = 0;
        for (; a + 4 <= chosen.Length; a += 4)
        {
            double[] c0 = columns[chosen[a]],
                c1 = columns[chosen[a + 1]],
                c2 = columns[chosen[a + 2]],
                c3 = columns[chosen[a + 3]];
            ref Vector<double> x0 = ref First(c0, sum),
                x1 = ref First(c1, sum),
                x2 = ref First(c2, sum),
                x3 = ref First(c3, sum);
            Vector<double> f0 = new(factors[a]),
                f1 = new(factors[a + 1]),
                f2 = new(factors[a + 2]),
                f3 = new(factors[a + 3]);
            for (int i = 0; i < s.Length; i++)
            {
                Vector<double> pair = Vector.MultiplyAddEstimate(
                    Unsafe.Add(ref x1, i),
                    f1,
                    Vector.MultiplyAddEstimate(Unsafe.Add(ref x0, i), f0, s[i])
                );
                s[i] = Vector.MultiplyAddEstimate(
                    Unsafe.Add(ref x3, i),
                    f3,
                    Vector.MultiplyAddEstimate(Unsafe.Add(ref x2, i), f2, pair)
                );
            }
            for (int i = s.Length * Vector<double>.Count; i < sum.Length; i++)
                sum[i] += (c0[i] * f0[0]) + (c1[i] * f1[0]) + (c2[i] * f2[0]) + (c3[i] * f3[0]);
        }
        for (; a < chosen.Length; a++)
            TensorPrimitives.MultiplyAdd<double>(columns[chosen[a]], factors[a], sum, sum);
    }

    private static Span<Vector<double>> Lanes(double[] values, int length) =>
        MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan(0, length));

    /// <summary>The column's start, once it is known to be as long as the vector.</summary>
    private static ref Vector<double> First(double[] column, double[] vector) =>
        ref MemoryMarshal.GetReference(Lanes(column, vector.Length));
}
