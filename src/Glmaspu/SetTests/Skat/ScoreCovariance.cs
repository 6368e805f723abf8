using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>The covariance Σ = AᵀA of Gaussian scores U, and the χ²₁ weights of quadratic forms in them, from the smaller Gram matrix.</summary>
internal sealed class ScoreCovariance
{
    /// <summary>Without subjects there is no smaller Gram matrix, and the eigenvalues of a larger Σ take many minutes.</summary>
    private const int MostSummarized = 4096;

    /// <summary>A; empty if only Σ is known.</summary>
    private readonly IReadOnlyList<double[]> _columns = [];
    private readonly CancellationToken _cancellation;
    private readonly double[] _sum = [],
        _withSum;
    private double[]? _gram;

    /// <param name="columns">A.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ScoreCovariance(IReadOnlyList<double[]> columns, CancellationToken cancellation)
    {
        (_columns, _cancellation, _sum) = (columns, cancellation, new double[columns[0].Length]);
        foreach (double[] column in columns)
            TensorPrimitives.Add<double>(_sum, column, _sum);
        _withSum = [.. columns.Select(column => TensorPrimitives.Dot<double>(column, _sum))];
        Variances = [.. columns.Select(column => TensorPrimitives.SumOfSquares<double>(column))];
        SumVariance = TensorPrimitives.SumOfSquares<double>(_sum);
    }

    private ScoreCovariance(double[] matrix, int count, CancellationToken cancellation)
    {
        (_gram, _cancellation) = (matrix, cancellation);
        _withSum =
        [
            .. Enumerable.Range(0, count).Select(j => TensorPrimitives.Sum<double>(matrix.AsSpan(j * count, count))),
        ];
        Variances = [.. Enumerable.Range(0, count).Select(j => matrix[j * (count + 1)])];
        SumVariance = _withSum.Sum();
    }

    public int Count => Variances.Length;

    /// <summary>Var Uⱼ.</summary>
    public double[] Variances { get; }

    /// <summary>Var ΣU.</summary>
    public double SumVariance { get; }

    /// <summary>Cov(Uⱼ, ΣU).</summary>
    public IReadOnlyList<double> WithSum => _withSum;

    /// <summary>X̃ᵀWX̃, the covariance of Xᵀr / √φ̂.</summary>
    public static ScoreCovariance Of(PreparedSet set, Workers workers)
    {
        int[] chosen = [.. set.Variables.Select(variable => variable.Column)];
        OptionRules.Require(
            set.HasSubjects || set.Count <= MostSummarized,
            $"From summaries, the asymptotic p-value takes up to {MostSummarized:N0} variants, and this set has {set.Count:N0}. Use the calibrated one."
        );
        if (set.HasSubjects && (set.Count > set.N || !set.Summary.IsWellConditioned(chosen)))
            return FromSubjects(set, workers.Cancellation);
        double[] factors = [.. set.Variables.Select(variable => variable.Factor)];
        double[] matrix = set.Summary.Covariance(chosen, workers);
        for (int at = 0; at < matrix.Length; at++)
            matrix[at] *= factors[at / factors.Length] * factors[at % factors.Length];
        return new(matrix, set.Count, workers.Cancellation);
    }

    private static ScoreCovariance FromSubjects(PreparedSet set, CancellationToken cancellation)
    {
        double[][] columns = set.ReadAll(adjusted: true);
        double[] deviations = [.. set.Fit.Variance.Select(Math.Sqrt)];
        foreach (double[] column in columns)
            TensorPrimitives.Multiply<double>(column, deviations, column);
        return new(columns, cancellation);
    }

    /// <summary>Var Σ cⱼUⱼ.</summary>
    public double VarianceOf(double[] c)
    {
        if (_columns.Count == 0)
            return c.Select((own, j) => own * TensorPrimitives.Dot<double>(c, _gram.AsSpan(j * Count, Count))).Sum();
        var combined = new double[_sum.Length];
        for (int j = 0; j < Count; j++)
            TensorPrimitives.MultiplyAdd<double>(_columns[j], c[j], combined, combined);
        return TensorPrimitives.SumOfSquares<double>(combined);
    }

    /// <summary>The weights of Σⱼ (ownⱼ Uⱼ + sharedⱼ ΣU)².</summary>
    public double[] Weights(Func<int, double> own, Func<int, double>? shared = null)
    {
        double[] a = [.. Enumerable.Range(0, Count).Select(own)],
            b = shared is null ? new double[Count] : [.. Enumerable.Range(0, Count).Select(shared)];
        double[] sizes = [.. Variances.Select((variance, j) => (a[j] * a[j] * variance) + (b[j] * b[j] * SumVariance))];
        // High powers of weights leave few terms that matter, and so a much smaller matrix.
        double negligible = 1e-13 * sizes.Max();
        int[] kept = [.. Enumerable.Range(0, Count).Where(j => sizes[j] > negligible)];
        bool fromGram = _columns.Count <= _sum.Length;
        int size = fromGram ? kept.Length : Math.Min(kept.Length, _sum.Length);
        return size == 0
            ? []
            : Spectrum.Of(fromGram ? FromGram(kept, a, b) : FromColumns(kept, a, b), size, _cancellation);
    }

    private double[] FromGram(int[] kept, double[] a, double[] b)
    {
        double[] gram = _gram ??= Gram.Of(_columns).AsColumnMajorArray(),
            matrix = new double[kept.Length * kept.Length];
        int at = 0,
            count = Count;
        foreach (int j in kept)
        {
            double withSum = (a[j] * _withSum[j]) + (b[j] * SumVariance);
            foreach (int k in kept)
                matrix[at++] = (a[k] * ((a[j] * gram[(j * count) + k]) + (b[j] * _withSum[k]))) + (b[k] * withSum);
        }
        return matrix;
    }

    private double[] FromColumns(int[] kept, double[] a, double[] b) =>
        Gram.Smaller([
                .. kept.Select(j =>
                {
                    var column = new double[_sum.Length];
                    TensorPrimitives.Multiply(_columns[j], a[j], column);
                    TensorPrimitives.MultiplyAdd<double>(_sum, b[j], column, column);
                    return column;
                }),
            ])
            .AsColumnMajorArray();
}
