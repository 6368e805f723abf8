using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>A correlation matrix whose entries off the diagonal are those of S − FFᵀ, with S sparse and F narrow.</summary>
/// <remarks>Most pairs of rare variants share no carrier, and are correlated only through the covariates, which F holds.</remarks>
/// <param name="Factor">F, by variant. Its values fit half precision.</param>
/// <param name="Sparse">By variant, its entries of S with earlier variants, ascending.</param>
internal sealed record StoredCorrelations(double[][] Factor, (int Other, float Value)[][] Sparse)
{
    /// <summary>No correlation is off by more.</summary>
    private const double Tolerance = 1e-4;

    /// <summary>What the covariates take from a variance, as a share of it, is rounding below this.</summary>
    private const double Rounding = 1e-9;

    public static StoredCorrelations Empty { get; } = new([], []);

    /// <param name="covariance">Square, and with the covariates taken out.</param>
    /// <param name="raw">The same without that.</param>
    /// <param name="signs">What each score is multiplied by.</param>
    /// <param name="rank">The most columns that F may have.</param>
    public static StoredCorrelations Of(double[] covariance, double[] raw, double[] signs, int rank)
    {
        int count = signs.Length;
        int[] all = [.. Enumerable.Range(0, count)];
        double[] scales = [.. signs.Select((sign, j) => sign / Math.Sqrt(covariance[j * (count + 1)]))];
        double Taken(int j, int k) => (raw[(j * count) + k] - covariance[(j * count) + k]) * scales[j] * scales[k];

        // With unequal variances the difference is only nearly of low rank. Whatever F misses goes into S.
        double[][] columns =
        [
            .. PivotedCholesky
                .Columns(
                    Array.ConvertAll(all, j => Taken(j, j)),
                    j => Array.ConvertAll(all, k => Taken(j, k)),
                    Rounding
                )
                .Take(rank)
                .TakeWhile(column => column.All(value => Math.Abs(value) < 10)),
        ];
        double[][] factor = Array.ConvertAll(all, j => Array.ConvertAll(columns, column => (double)(Half)column[j]));

        var sparse = new (int, float)[count][];
        List<(int, float)> row = [];
        for (int j = 0; j < count; j++)
        {
            for (int k = 0; k < j; k++)
            {
                double value = (covariance[(j * count) + k] * scales[j] * scales[k]) + Dot(factor[j], factor[k]);
                if (Math.Abs(value) > Tolerance)
                    row.Add((k, (float)value));
            }
            sparse[j] = [.. row];
            row.Clear();
        }
        return new(factor, sparse);
    }

    /// <summary>A variant's correlations with the earlier ones.</summary>
    public double[] Before(int variant)
    {
        var row = new double[variant];
        for (int other = 0; other < variant; other++)
            row[other] = -Dot(Factor[variant], Factor[other]);
        foreach ((int other, float value) in Sparse[variant])
            row[other] += value;
        return row;
    }

    /// <summary>wᵀRw.</summary>
    public double VarianceOf(double[] weights)
    {
        var shared = new double[Factor.FirstOrDefault()?.Length ?? 0];
        double variance = 0;
        for (int j = 0; j < weights.Length; j++)
        {
            if (weights[j] == 0)
                continue;
            variance += weights[j] * weights[j] * (1 + Dot(Factor[j], Factor[j]));
            foreach ((int other, float value) in Sparse[j])
                variance += 2 * weights[j] * weights[other] * value;
            for (int k = 0; k < shared.Length; k++)
                shared[k] += weights[j] * Factor[j][k];
        }
        return variance - Dot(shared, shared);
    }

    private static double Dot(double[] left, double[] right) =>
        left.Length == 0 ? 0 : TensorPrimitives.Dot<double>(left, right);
}
