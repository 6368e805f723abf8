using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>M = I + S (Σ τₖΦₖ) S = LLᵀ, for a diagonal S and a lower triangular L. Vectors are by place.</summary>
/// <remarks>
/// If x has the covariance M, entry i of L⁻¹x is what the entries before i do not predict of xᵢ, at unit variance.
/// A sparse factor serves the listed pairs, and a filter the large groups.
/// </remarks>
internal sealed class Whitening
{
    private readonly SparseCholesky _factor;
    private readonly Dictionary<int, GroupFilter> _filters = [];

    /// <param name="related">The terms.</param>
    /// <param name="variances">τ.</param>
    /// <param name="scales">S.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Whitening(Relatedness related, double[] variances, double[] scales)
    {
        Related = related;
        (int[] starts, int[] rows) = related.Pattern;
        var diagonal = new double[related.Count];
        var below = new double[rows.Length];
        for (int term = 0; term < variances.Length; term++)
        {
            TensorPrimitives.MultiplyAdd<double>(related.Diagonals[term], variances[term], diagonal, diagonal);
            TensorPrimitives.MultiplyAdd<double>(related.Entries[term], variances[term], below, below);
        }
        for (int column = 0; column < diagonal.Length; column++)
        {
            diagonal[column] = 1 + (diagonal[column] * scales[column] * scales[column]);
            for (int entry = starts[column]; entry < starts[column + 1]; entry++)
                below[entry] *= scales[column] * scales[rows[entry]];
        }
        Diagonal = [.. diagonal];
        _factor = new(related.Pattern, diagonal, below);
        Deviations = new double[related.Count];
        TensorPrimitives.Reciprocal(_factor.InverseDiagonal, Deviations);
        foreach (IGrouping<int, (int Term, int[] Places)> groups in related.LargeGroups)
            _filters[groups.Key] = FilterOf(groups.Key, [.. groups], variances, scales);
    }

    public Relatedness Related { get; }

    /// <summary>M's diagonal.</summary>
    public double[] Diagonal { get; }

    /// <summary>L's diagonal: each entry's standard deviation, given those before it.</summary>
    public double[] Deviations { get; }

    /// <summary>ln det M; infinite if rounding has left M without a factor.</summary>
    public double LogDeterminant() => _factor.Failures.Count > 0 ? double.PositiveInfinity : 2 * SumOfLogs(Deviations);

    public static double SumOfLogs(double[] values)
    {
        var logs = new double[values.Length];
        TensorPrimitives.Log<double>(values, logs);
        return TensorPrimitives.Sum<double>(logs);
    }

    /// <summary>x ← L⁻¹x.</summary>
    public void Whiten(Span<double> x)
    {
        _factor.Solve(x, 0, Related.Count);
        foreach ((int cluster, GroupFilter filter) in _filters)
            filter.Whiten(x[PlacesOf(cluster)]);
    }

    /// <summary>The same on one cluster's places alone.</summary>
    public void Whiten(Span<double> x, int cluster)
    {
        _factor.Solve(x, Related.ClusterStarts[cluster], Related.ClusterStarts[cluster + 1]);
        if (_filters.TryGetValue(cluster, out GroupFilter? filter))
            filter.Whiten(x[PlacesOf(cluster)]);
    }

    /// <summary>x ← L⁻ᵀx.</summary>
    public void WhitenTransposed(Span<double> x)
    {
        foreach ((int cluster, GroupFilter filter) in _filters)
            filter.WhitenTransposed(x[PlacesOf(cluster)]);
        _factor.SolveTransposed(x);
    }

    private Range PlacesOf(int cluster) => Related.ClusterStarts[cluster]..Related.ClusterStarts[cluster + 1];

    private GroupFilter FilterOf(int cluster, (int Term, int[] Places)[] groups, double[] variances, double[] scales)
    {
        (int first, int length) = PlacesOf(cluster).GetOffsetAndLength(Related.Count);
        var loadings = new double[length * groups.Length];
        double[] column = System.Buffers.ArrayPool<double>.Shared.Rent(Related.Count);
        foreach ((int group, (int term, int[] places)) in groups.Index())
        {
            column.AsSpan(first, length).Clear();
            foreach (int place in places)
            {
                column[place] = Math.Sqrt(variances[term]) * scales[place];
                Diagonal[place] += column[place] * column[place];
            }
            _factor.Solve(column, first, first + length);
            for (int i = 0; i < length; i++)
                loadings[(i * groups.Length) + group] = column[first + i];
        }
        System.Buffers.ArrayPool<double>.Shared.Return(column);
        var filter = new GroupFilter(loadings, groups.Length);
        Span<double> deviations = Deviations.AsSpan(first, length);
        TensorPrimitives.Divide(deviations, filter.InverseDeviations, deviations);
        return filter;
    }
}
