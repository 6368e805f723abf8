using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace Glmaspu.Numerics;

/// <summary>The distance correlation (the biased estimator, not squared) of many variables with one y. Not thread-safe.</summary>
/// <remarks>
/// With aᵢₖ = |xᵢ − xₖ|, row sums aᵢ and the same b for y, n² dCov² = Σ aᵢₖbᵢₖ − 2 Σ aᵢbᵢ / n + Σ aᵢ Σ bᵢ / n². The row sums come from a sort, and
/// Σ aᵢₖbᵢₖ from a Fenwick tree over the ranks of y, in O(n log n) time. For a small n, summing the pairs in vectors is faster. Memory is O(n) either way.
/// </remarks>
internal sealed class DistanceCorrelation
{
    private const int MostSubjectsByPairs = 400;

    private readonly double[] _y,
        _yRows,
        _x,
        _xRows;
    private readonly int[] _ranks,
        _order;
    private readonly Vector256<double>[] _tree;
    private readonly double _yTotal,
        _yVariance;
    private readonly bool _byPairs;

    public DistanceCorrelation(double[] y, bool? byPairs = null)
    {
        int n = y.Length;
        (_y, _yRows, _x, _xRows, _ranks, _order) = (
            new double[n],
            new double[n],
            new double[n],
            new double[n],
            new int[n],
            new int[n]
        );
        _byPairs = byPairs ?? n <= MostSubjectsByPairs;
        Center(y);
        _x.CopyTo(_y, 0);
        SortAndSumRows();
        _xRows.CopyTo(_yRows, 0);
        int rank = 0;
        for (int k = 0; k < n; k++)
            _ranks[_order[k]] = k > 0 && _x[k] == _x[k - 1] ? rank : ++rank;
        _tree = new Vector256<double>[rank + 1];
        _yTotal = TensorPrimitives.Sum<double>(_yRows);
        _yVariance = Covariance(2 * n * TensorPrimitives.SumOfSquares<double>(_y), _yRows, _yTotal);
    }

    /// <summary>From 0 to 1; 0 if x or y is constant.</summary>
    public double With(ReadOnlySpan<double> x)
    {
        Center(x);
        double squares = 2 * x.Length * TensorPrimitives.SumOfSquares<double>(_x),
            products = _byPairs ? SumPairs() : SumByTree();
        double total = TensorPrimitives.Sum<double>(_xRows),
            n = x.Length;
        double variances =
            _yVariance
            * (squares - (2 * TensorPrimitives.SumOfSquares<double>(_xRows) / n) + (total * total / (n * n)));
        return variances > 0
            ? Math.Sqrt(Math.Clamp(Covariance(products, _xRows, total) / Math.Sqrt(variances), 0, 1))
            : 0;
    }

    private double Covariance(double products, double[] rows, double total) =>
        products
        - (2 * TensorPrimitives.Dot<double>(rows, _yRows) / rows.Length)
        + (total * _yTotal / rows.Length / rows.Length);

    private void Center(ReadOnlySpan<double> x) => TensorPrimitives.Subtract(x, TensorPrimitives.Sum(x) / x.Length, _x);

    /// <summary>Σ aᵢₖbᵢₖ, leaving the row sums. A vector holds several rows; the last one may overlap the one before.</summary>
    private double SumPairs()
    {
        int n = _x.Length,
            lanes = Vector<double>.Count;
        if (n < lanes)
            return SumByTree();
        double[] x = _x,
            y = _y;
        double sum = 0;
        for (int done = 0; done < n; done += lanes)
        {
            int first = Math.Min(done, n - lanes);
            Vector<double> xs = new(x, first),
                ys = new(y, first),
                rows = default,
                products = default;
            for (int k = 0; k < x.Length; k++)
            {
                Vector<double> distance = Vector.Abs(xs - new Vector<double>(x[k]));
                rows += distance;
                products += distance * Vector.Abs(ys - new Vector<double>(y[k]));
            }
            rows.CopyTo(_xRows, first);
            for (int lane = done - first; lane < lanes; lane++)
                sum += products[lane];
        }
        return sum;
    }

    /// <summary>In order of x, each subject meets those before it, split by whether their y is lower. A node sums (1, x, y, xy).</summary>
    private double SumByTree()
    {
        SortAndSumRows();
        Vector256<double>[] tree = _tree;
        Array.Clear(tree);
        Vector256<double> all = default,
            sum = default;
        for (int k = 0; k < _order.Length; k++)
        {
            int rank = _ranks[_order[k]];
            double x = _x[k],
                y = _y[_order[k]];
            Vector256<double> lower = default,
                own = Vector256.Create(1, x, y, x * y);
            for (int node = rank; node > 0; node &= node - 1)
                lower += tree[node];
            sum += (lower + lower - all) * Vector256.Create(x * y, -y, -x, 1);
            all += own;
            for (int node = rank; node < tree.Length; node += node & -node)
                tree[node] += own;
        }
        return 2 * Vector256.Sum(sum);
    }

    /// <summary>Sorts x, and leaves the row sums in the subjects' own order.</summary>
    private void SortAndSumRows()
    {
        int n = _x.Length;
        for (int i = 0; i < n; i++)
            _order[i] = i;
        Array.Sort(_x, _order);
        double total = TensorPrimitives.Sum<double>(_x),
            before = 0;
        for (int k = 0; k < n; before += _x[k++])
            _xRows[_order[k]] = (((2 * k) - n) * _x[k]) + total - (2 * before);
    }
}
