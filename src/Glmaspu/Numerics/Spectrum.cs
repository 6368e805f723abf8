using System.Numerics;
using System.Numerics.Tensors;

namespace Glmaspu.Numerics;

/// <summary>The eigenvalues of a covariance matrix, by Householder's reduction and the implicit QL method.</summary>
/// <remarks>Math.NET always finds the vectors too, which takes five times as long at order 100. The error is about 1e-15 of the largest eigenvalue.</remarks>
internal static class Spectrum
{
    /// <summary>The eigenvalues that are not rounding error, in no order.</summary>
    /// <param name="matrix">Symmetric and positive semidefinite. It is overwritten.</param>
    /// <param name="size">Its order.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static double[] Of(double[] matrix, int size, CancellationToken cancellation = default)
    {
        double scale = size == 0 ? 0 : TensorPrimitives.Max<double>(matrix);
        if (scale <= 0)
            return [];
        TensorPrimitives.Divide(matrix, scale, matrix);
        double[] diagonal = new double[size],
            beside = new double[size];
        Reduce(matrix, diagonal, beside, cancellation);
        Diagonalize(diagonal, beside);
        double negligible = 1e-12 * TensorPrimitives.Max<double>(diagonal);
        return [.. diagonal.Where(value => value > negligible).Select(value => value * scale)];
    }

    /// <summary>To tridiagonal form, from the last row up, on the lower triangle. beside[k] joins k and k + 1.</summary>
    private static void Reduce(double[] matrix, double[] diagonal, double[] beside, CancellationToken cancellation)
    {
        int size = diagonal.Length;
        var product = new double[size];
        for (int last = size - 1; last > 0; last--)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<double> v = matrix.AsSpan(last * size, last),
                p = product.AsSpan(0, last);
            diagonal[last] = matrix[(last * size) + last];
            double length = Math.CopySign(Math.Sqrt(TensorPrimitives.SumOfSquares<double>(v)), v[^1]);
            beside[last - 1] = -length;
            if (Math.Abs(length) < 1e-100)
                continue;
            v[^1] += length;
            double half = length * v[^1];
            for (int i = 0; i < last; i++)
                p[i] = DotAndAdd(matrix.AsSpan(i * size, i), v, v[i], p) + (matrix[(i * size) + i] * v[i]);
            TensorPrimitives.Divide(p, half, p);
            TensorPrimitives.MultiplyAdd<double>(v, -TensorPrimitives.Dot<double>(v, p) / (2 * half), p, p);
            for (int i = 0; i < last; i++)
                SubtractTwo(matrix.AsSpan(i * size, i + 1), v, p[i], p, v[i]);
        }
        diagonal[0] = matrix[0];
    }

    /// <summary>Gives row · v, and adds factor × row to the sum: a row's two parts in a symmetric product.</summary>
    private static double DotAndAdd(ReadOnlySpan<double> row, ReadOnlySpan<double> v, double factor, Span<double> sum)
    {
        Vector<double> lanes = default;
        int k = 0;
        for (; k + Vector<double>.Count <= row.Length; k += Vector<double>.Count)
        {
            var values = new Vector<double>(row[k..]);
            lanes += values * new Vector<double>(v[k..]);
            (new Vector<double>(sum[k..]) + (values * factor)).CopyTo(sum[k..]);
        }
        double dot = Vector.Sum(lanes);
        for (; k < row.Length; k++)
            (dot, sum[k]) = (dot + (row[k] * v[k]), sum[k] + (row[k] * factor));
        return dot;
    }

    /// <summary>row ← row − ax − by.</summary>
    private static void SubtractTwo(
        Span<double> row,
        ReadOnlySpan<double> x,
        double a,
        ReadOnlySpan<double> y,
        double b
    )
    {
        int k = 0;
        for (; k + Vector<double>.Count <= row.Length; k += Vector<double>.Count)
            (new Vector<double>(row[k..]) - (new Vector<double>(x[k..]) * a) - (new Vector<double>(y[k..]) * b)).CopyTo(
                row[k..]
            );
        for (; k < row.Length; k++)
            row[k] -= (x[k] * a) + (y[k] * b);
    }

    /// <summary>Leaves the eigenvalues on the diagonal of a tridiagonal matrix whose norm is at least 1.</summary>
    private static void Diagonalize(double[] d, double[] e)
    {
        double negligible = 2e-16 * Math.Max(TensorPrimitives.Max<double>(d), 1);
        for (int first = 0, sweeps = 0; first < d.Length; sweeps++)
        {
            int last = first;
            while (last < d.Length - 1 && Math.Abs(e[last]) > negligible)
                last++;
            if (last == first)
            {
                (first, sweeps) = (first + 1, 0);
                continue;
            }
            if (sweeps > 200)
                throw new ArithmeticException("The eigenvalues did not converge.");
            // One sweep of rotations with Wilkinson's shift, chasing the bulge from the bottom of the block to its top.
            double gap = (d[first + 1] - d[first]) / (2 * e[first]);
            double lead = d[last] - d[first] + (e[first] / (gap + Math.CopySign(Math.Sqrt((gap * gap) + 1), gap)));
            double sine = 1,
                cosine = 1,
                moved = 0;
            for (int i = last - 1; i >= first; i--)
            {
                double bulge = sine * e[i],
                    kept = cosine * e[i],
                    length = Math.Sqrt((bulge * bulge) + (lead * lead));
                e[i + 1] = length;
                (sine, cosine) = length > 0 ? (bulge / length, lead / length) : (0, 1);
                double below = d[i + 1] - moved,
                    turn = ((d[i] - below) * sine) + (2 * cosine * kept);
                moved = sine * turn;
                d[i + 1] = below + moved;
                lead = (cosine * turn) - kept;
            }
            (d[first], e[first], e[last]) = (d[first] - moved, lead, 0);
        }
    }
}
