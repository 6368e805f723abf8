using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.Numerics;

/// <summary>Matrices of inner products, and their spectra.</summary>
internal static class Gram
{
    /// <summary>AᵀA for the matrix with these columns.</summary>
    public static Matrix<double> Of(IReadOnlyList<double[]> columns)
    {
        int size = columns.Count;
        var products = new double[size * size];
        for (int j = 0; j < size; j++)
        {
            for (int k = 0; k <= j; k++)
                products[(j * size) + k] = products[(k * size) + j] = TensorPrimitives.Dot<double>(
                    columns[j],
                    columns[k]
                );
        }
        return Matrix<double>.Build.Dense(size, size, products);
    }

    /// <summary>AᵀA or AAᵀ, whichever is smaller. They have the same eigenvalues but for zeros.</summary>
    public static Matrix<double> Smaller(IReadOnlyList<double[]> columns) =>
        Of(columns.Count <= columns[0].Length ? columns : Transpose(columns));

    public static double[][] Transpose(IReadOnlyList<double[]> columns) =>
        [.. Enumerable.Range(0, columns[0].Length).Select(i => columns.Select(column => column[i]).ToArray())];

    /// <summary>The eigenvalues of a symmetric matrix, without those that are rounding error.</summary>
    public static double[] Eigenvalues(Matrix<double> symmetric)
    {
        double[] values = [.. symmetric.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real)];
        double negligible = 1e-12 * values.Max(Math.Abs);
        return [.. values.Where(value => Math.Abs(value) > negligible)];
    }
}
