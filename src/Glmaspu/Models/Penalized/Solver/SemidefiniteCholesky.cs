using System.Numerics.Tensors;

namespace Glmaspu.Models;

/// <summary>A = LLᵀ for a matrix of inner products that may be singular, as duplicate variants make it. A redundant row gets a zero column.</summary>
internal sealed class SemidefiniteCholesky
{
    private const double Redundancy = 1e-11;

    private readonly double[][] _rows;
    private readonly double[] _inversePivots;

    public SemidefiniteCholesky(int size, Func<int, int, double> entry)
    {
        (_rows, _inversePivots) = (new double[size][], new double[size]);
        for (int j = 0; j < size; j++)
        {
            double[] row = _rows[j] = new double[j + 1];
            for (int k = 0; k < j; k++)
                row[k] = entry(j, k);
            Forward(row.AsSpan(0, j));
            double diagonal = entry(j, j),
                rest = diagonal - TensorPrimitives.SumOfSquares<double>(row);
            if (rest > Redundancy * diagonal)
                _inversePivots[j] = 1 / (row[j] = Math.Sqrt(rest));
        }
    }

    /// <summary>The columns of L that are not zero.</summary>
    public IEnumerable<double[]> Columns() =>
        Enumerable
            .Range(0, _rows.Length)
            .Where(k => _inversePivots[k] > 0)
            .Select(k => _rows.Select(row => k < row.Length ? row[k] : 0).ToArray());

    /// <summary>b ← L⁻¹b.</summary>
    public void Forward(Span<double> b)
    {
        for (int k = 0; k < b.Length; k++)
            b[k] = (b[k] - TensorPrimitives.Dot<double>(b[..k], _rows[k].AsSpan(0, k))) * _inversePivots[k];
    }

    /// <summary>b ← A⁻¹b, with 0 in the redundant places.</summary>
    public void Solve(Span<double> b)
    {
        Forward(b);
        for (int k = b.Length - 1; k >= 0; k--)
        {
            b[k] *= _inversePivots[k];
            TensorPrimitives.MultiplyAdd<double>(_rows[k].AsSpan(0, k), -b[k], b[..k], b[..k]);
        }
    }
}
