using System.Numerics.Tensors;

namespace Glmaspu.Numerics;

/// <summary>
/// Columns B that span the same space as Z, with BᵀWB = I for a diagonal W. Gram-Schmidt is applied twice to each column,
/// which is as accurate as a Householder QR.
/// </summary>
internal sealed class WeightedBasis
{
    /// <summary>A column is redundant when less than this share of its length lies outside the span.</summary>
    public const double Redundancy = 1e-9;

    private readonly List<double[]> _columns = [],
        _weighted = [],
        _triangle = [];
    private readonly double[] _weights;

    public WeightedBasis(double[] weights) => _weights = weights;

    /// <summary>B.</summary>
    public IReadOnlyList<double[]> Columns => _columns;

    /// <summary>WB.</summary>
    public IReadOnlyList<double[]> WeightedColumns => _weighted;

    /// <summary>ln det ZᵀWZ.</summary>
    public double LogDeterminant => 2 * _triangle.Sum(coordinates => Math.Log(coordinates[^1]));

    /// <summary>The basis of those columns that are not redundant.</summary>
    public static WeightedBasis Of(IEnumerable<double[]> columns, double[] weights)
    {
        var basis = new WeightedBasis(weights);
        foreach (double[] column in columns)
            basis.TryAdd(column);
        return basis;
    }

    /// <summary>Extends the basis, unless no more than this share of the column's length lies outside its span.</summary>
    public bool TryAdd(double[] column, double leastShare = Redundancy)
    {
        double[] rest = [.. column],
            weighted = new double[column.Length],
            coordinates = new double[_columns.Count + 1];
        TensorPrimitives.Multiply(rest, _weights, weighted);
        double before = Math.Sqrt(TensorPrimitives.Dot<double>(rest, weighted));
        Project(rest, coordinates);
        Project(rest, coordinates);
        TensorPrimitives.Multiply(rest, _weights, weighted);
        double length = Math.Sqrt(TensorPrimitives.Dot<double>(rest, weighted));
        if (!(length > leastShare * before))
            return false;
        TensorPrimitives.Divide(rest, length, rest);
        TensorPrimitives.Divide(weighted, length, weighted);
        coordinates[^1] = length;
        _columns.Add(rest);
        // Under unit weights the two are equal, and a scan of several outcomes has no memory to spare.
        _weighted.Add(weighted.AsSpan().SequenceEqual(rest) ? rest : weighted);
        _triangle.Add(coordinates);
        return true;
    }

    /// <summary>x ← x − Z(ZᵀWZ)⁻¹ZᵀWx.</summary>
    public void Project(Span<double> x) => Project(x, []);

    /// <summary>The coefficients on Z of the vector with these coordinates on B.</summary>
    public double[] Coefficients(ReadOnlySpan<double> coordinates)
    {
        double[] solution = [.. coordinates];
        for (int k = solution.Length - 1; k >= 0; k--)
        {
            solution[k] /= _triangle[k][k];
            for (int j = 0; j < k; j++)
                solution[j] -= _triangle[k][j] * solution[k];
        }
        return solution;
    }

    /// <summary>(ZᵀWZ)⁻¹Zᵀe.</summary>
    public double[] Solve(double[] e) =>
        Coefficients([.. _columns.Select(column => TensorPrimitives.Dot<double>(column, e))]);

    /// <summary>The diagonal of (ZᵀWZ)⁻¹.</summary>
    public double[] InverseDiagonal()
    {
        var diagonal = new double[_columns.Count];
        for (int k = 0; k < diagonal.Length; k++)
        {
            var unit = new double[diagonal.Length];
            unit[k] = 1;
            double[] column = Coefficients(unit);
            TensorPrimitives.MultiplyAdd<double>(column, column, diagonal, diagonal);
        }
        return diagonal;
    }

    /// <summary>The diagonal of the hat matrix.</summary>
    public double[] Leverage()
    {
        var leverage = new double[_weights.Length];
        for (int k = 0; k < _columns.Count; k++)
            TensorPrimitives.MultiplyAdd<double>(_columns[k], _weighted[k], leverage, leverage);
        return leverage;
    }

    private void Project(Span<double> x, Span<double> coordinates)
    {
        for (int k = 0; k < _columns.Count; k++)
        {
            double along = TensorPrimitives.Dot<double>(_weighted[k], x);
            TensorPrimitives.MultiplyAdd<double>(_columns[k], -along, x, x);
            if (!coordinates.IsEmpty)
                coordinates[k] += along;
        }
    }
}
