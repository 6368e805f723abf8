using System.Numerics.Tensors;

namespace Glmaspu.Numerics;

/// <summary>A = LLᵀ for a small matrix that may turn out not to be positive definite. It reuses its storage.</summary>
internal sealed class CholeskyFactor(int size)
{
    private readonly double[] _lower = new double[size * size];

    public int Size => size;

    /// <summary>Factors the matrix, with <paramref name="ridge"/> times each diagonal entry's size added to it. Reads only the lower triangle.</summary>
    public bool TryFactor(double[,] matrix, double ridge = 0)
    {
        for (int j = 0; j < size; j++)
        {
            Span<double> row = _lower.AsSpan(j * size, size);
            for (int k = 0; k < j; k++)
                row[k] =
                    (matrix[j, k] - TensorPrimitives.Dot<double>(row[..k], _lower.AsSpan(k * size, k)))
                    / _lower[(k * size) + k];
            double pivot =
                matrix[j, j]
                + (ridge * (Math.Abs(matrix[j, j]) + 1e-12))
                - TensorPrimitives.SumOfSquares<double>(row[..j]);
            if (!(pivot > 0 && double.IsFinite(pivot)))
                return false;
            row[j] = Math.Sqrt(pivot);
        }
        return true;
    }

    /// <summary>ln det A.</summary>
    public double LogDeterminant() => 2 * Enumerable.Range(0, size).Sum(j => Math.Log(_lower[j * (size + 1)]));

    /// <summary>x ← L⁻¹x.</summary>
    public void Whiten(Span<double> x)
    {
        for (int j = 0; j < size; j++)
            x[j] = (x[j] - TensorPrimitives.Dot<double>(_lower.AsSpan(j * size, j), x[..j])) / _lower[(j * size) + j];
    }

    /// <summary>M ← ML⁻ᵀ, for the matrix with these columns.</summary>
    public void WhitenColumns(IReadOnlyList<double[]> columns)
    {
        for (int j = 0; j < size; j++)
        {
            for (int k = 0; k < j; k++)
                TensorPrimitives.MultiplyAdd<double>(columns[k], -_lower[(j * size) + k], columns[j], columns[j]);
            TensorPrimitives.Divide(columns[j], _lower[(j * size) + j], columns[j]);
        }
    }

    /// <summary>x ← A⁻¹x.</summary>
    public void Solve(Span<double> x)
    {
        Whiten(x);
        Unwhiten(x);
    }

    /// <summary>x ← L⁻ᵀx, which gives standard normals the covariance A⁻¹.</summary>
    public void Unwhiten(Span<double> x)
    {
        for (int j = size - 1; j >= 0; j--)
        {
            x[j] /= _lower[(j * size) + j];
            TensorPrimitives.MultiplyAdd<double>(_lower.AsSpan(j * size, j), -x[j], x[..j], x[..j]);
        }
    }
}
