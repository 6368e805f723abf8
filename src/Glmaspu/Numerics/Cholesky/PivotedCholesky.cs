using System.Numerics.Tensors;

namespace Glmaspu.Numerics;

/// <summary>A ≈ LLᵀ for a positive semidefinite A, of which only the diagonal and one column per column of L are ever computed.</summary>
internal static class PivotedCholesky
{
    private const double RoundingShare = 1e-12;

    /// <summary>The columns of L, each taken where most of the diagonal is still unexplained. They stop at A's rank, or when the caller stops.</summary>
    /// <param name="rest">A's diagonal on entry, and that of A − LLᵀ after each column.</param>
    /// <param name="columnOf">A new array with a column of A.</param>
    /// <param name="least">A pivot must be larger than this.</param>
    public static IEnumerable<double[]> Columns(double[] rest, Func<int, double[]> columnOf, double least = 0)
    {
        List<double[]> earlier = [];
        if (rest.Length == 0)
            yield break;
        double negligible = Math.Max(least, RoundingShare * rest.Max());
        for (int pivot; rest[pivot = TensorPrimitives.IndexOfMax<double>(rest)] > negligible; )
        {
            double[] column = columnOf(pivot);
            foreach (double[] other in earlier)
                TensorPrimitives.MultiplyAdd<double>(other, -other[pivot], column, column);
            TensorPrimitives.Divide(column, Math.Sqrt(rest[pivot]), column);
            for (int i = 0; i < rest.Length; i++)
                rest[i] = i == pivot ? 0 : Math.Max(0, rest[i] - (column[i] * column[i]));
            earlier.Add(column);
            yield return column;
        }
    }
}
