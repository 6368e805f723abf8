using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Glmaspu.Models;

/// <summary>The triangular factor of I + VVᵀ for a V of few columns, as Kalman's filter: each row improves the estimate of the groups' effects.</summary>
internal sealed class GroupFilter
{
    private readonly int _groups;

    /// <summary>[row, group]: V, and what a row's standardised surprise adds to the estimate.</summary>
    private readonly double[] _loadings;
    private readonly double[] _gains;

    /// <param name="loadings">V by rows.</param>
    /// <param name="groups">Its number of columns.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GroupFilter(double[] loadings, int groups)
    {
        (_loadings, _groups, _gains) = (loadings, groups, new double[loadings.Length]);
        InverseDeviations = new double[loadings.Length / groups];
        var covariance = new double[groups * groups];
        for (int group = 0; group < groups; group++)
            covariance[group * (groups + 1)] = 1;
        for (int row = 0; row < InverseDeviations.Length; row++)
        {
            Span<double> gain = Row(_gains, row);
            for (int group = 0; group < groups; group++)
                Add(Row(covariance, group), loadings[(row * groups) + group], gain);
            double inverse = InverseDeviations[row] = 1 / Math.Sqrt(1 + Dot(gain, Row(loadings, row)));
            TensorPrimitives.Multiply(gain, inverse, gain);
            for (int group = 0; group < groups; group++)
                Add(gain, -gain[group], Row(covariance, group));
        }
    }

    /// <summary>One over the factor's diagonal.</summary>
    public double[] InverseDeviations { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Whiten(Span<double> x)
    {
        var effects = new double[_groups];
        for (int row = 0; row < x.Length; row++)
        {
            x[row] = (x[row] - Dot(Row(_loadings, row), effects)) * InverseDeviations[row];
            Add(Row(_gains, row), x[row], effects);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WhitenTransposed(Span<double> x)
    {
        var pulls = new double[_groups];
        for (int row = x.Length - 1; row >= 0; row--)
        {
            x[row] = (x[row] + Dot(Row(_gains, row), pulls)) * InverseDeviations[row];
            Add(Row(_loadings, row), -x[row], pulls);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        a.Length == 1 ? a[0] * b[0] : TensorPrimitives.Dot(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ReadOnlySpan<double> values, double factor, Span<double> sums)
    {
        if (values.Length == 1)
            sums[0] += factor * values[0];
        else if (factor != 0)
            TensorPrimitives.MultiplyAdd(values, factor, sums, sums);
    }

    private Span<double> Row(double[] matrix, int row) => matrix.AsSpan(row * _groups, _groups);
}
