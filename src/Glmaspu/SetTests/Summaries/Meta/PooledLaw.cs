using System.Numerics.Tensors;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The null law of the cohorts' summed scores, as the rows of a stand-in study.</summary>
/// <remarks>
/// Their covariance is factored as LDLᵀ, the rarest variant first. Each variant's row is what the rarer ones leave of it,
/// and has that share of its jumps. So the covariance is exact, and so is the law where variants have the same carriers,
/// or none in common, or where one's are among another's.
/// </remarks>
internal sealed class PooledLaw
{
    /// <summary>A variant with a smaller share of its variance left has no row. Stored correlations are not more exact.</summary>
    private const double LeastShareLeft = 1e-3;

    /// <summary>This share of every row is normal, so that a draw without any jump does not always fall just short of such data.</summary>
    private const double LeastNormalShare = 2e-3;

    /// <summary>The correlations that are left out of one variant's loadings add up to no more.</summary>
    private const double MostLeftOut = 0.005;

    private const long MostLoadings = 16_000_000;

    private readonly List<RowLaw> _rows = [];

    /// <summary>For each place in the order, its row and that row's deviation; −1 if it has none.</summary>
    private readonly List<(int Row, double Deviation)> _pivots = [];

    public PooledLaw(
        PooledVariant[] variants,
        IReadOnlyList<Cohort> cohorts,
        StoredSet?[] sets,
        CancellationToken cancellation
    )
    {
        int[] order = [.. Enumerable.Range(0, variants.Length).OrderBy(j => variants[j].Variance)];
        PooledVariant[] ordered = Array.ConvertAll(order, j => variants[j]);
        double[][] lower = Covariance(ordered, sets);
        Variants = new StandInVariant[variants.Length];
        long loadings = 0;
        for (int j = 0; j < ordered.Length; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            double left = Eliminate(lower, j, ordered[j].Variance);
            _pivots.Add(left > 0 ? AddRow(ordered[j], left, cohorts) : (-1, 0));
            Variants[order[j]] = StandInFor(ordered[j], lower[j], MostLeftOut / ordered.Length);
            OptionRules.Require(
                (loadings += Variants[order[j]].Rows.Length) <= MostLoadings,
                $"The covariance of this set's {variants.Length:N0} variants takes more than {MostLoadings:N0} values. Leave some out, as with --variants."
            );
        }
    }

    /// <summary>In the order given.</summary>
    public StandInVariant[] Variants { get; }

    public IReadOnlyList<RowLaw> Rows => _rows;

    /// <summary>Below the diagonal.</summary>
    private static double[][] Covariance(PooledVariant[] variants, StoredSet?[] sets)
    {
        double[][] lower = [.. variants.Select((_, j) => new double[j + 1])];
        (int Place, double Scale)[][] places = [.. sets.Select(set => new (int, double)[set?.Variants.Length ?? 0])];
        foreach ((int place, PooledVariant variant) in variants.Index())
        {
            foreach (CohortShare share in variant.Shares)
                places[share.Cohort][share.Index] = (place, share.Sign * Math.Sqrt(share.Stored.Variance));
        }
        foreach ((StoredSet? set, (int Place, double Scale)[] own) in sets.Zip(places))
        {
            for (int j = 0; j < own.Length; j++)
            {
                double[] correlations = own[j].Scale == 0 ? [] : set!.Correlations.Before(j);
                for (int k = 0; k < correlations.Length; k++)
                    lower[Math.Max(own[j].Place, own[k].Place)][Math.Min(own[j].Place, own[k].Place)] +=
                        correlations[k] * own[j].Scale * own[k].Scale;
            }
        }
        return lower;
    }

    /// <summary>Turns a row of the covariance into one of Cholesky's factor, and gives the variance that is left, or 0.</summary>
    private static double Eliminate(double[][] lower, int j, double variance)
    {
        Span<double> row = lower[j];
        double left = variance;
        for (int k = 0; k < j; k++)
        {
            double known = k == 0 ? 0 : TensorPrimitives.Dot<double>(row[..k], lower[k].AsSpan(0, k));
            // Rounding can make the matrix indefinite, and no loading may claim more than is left.
            double most = Math.Sqrt(Math.Max(left, 0));
            row[k] = lower[k][k] == 0 ? 0 : Math.Clamp((row[k] - known) / lower[k][k], -most, most);
            left -= row[k] * row[k];
        }
        left = left > LeastShareLeft * variance ? left : 0;
        row[j] = Math.Sqrt(left);
        return left;
    }

    /// <summary>A row is measured in its largest jumps, which is the scale that tilts are limited on.</summary>
    private (int Row, double Deviation) AddRow(PooledVariant variant, double variance, IReadOnlyList<Cohort> cohorts)
    {
        List<Jumps> kept = [];
        foreach (CohortShare share in variant.Shares)
        {
            Jumps[] own = [.. share.JumpsUnder(cohorts[share.Cohort].Header)];
            // Taking the covariates out leaves a little less variance than the carriers' jumps have.
            double fitting = Math.Min(
                1,
                (1 - LeastNormalShare) * share.Stored.Variance / own.Sum(jumps => jumps.Variance)
            );
            kept.AddRange(own.Select(jumps => jumps.Thinned(fitting * Math.Min(1, variance / variant.Variance))));
        }
        double unit = kept.Count == 0 ? Math.Sqrt(variance) : kept.Max(jumps => Math.Abs(jumps.Size));
        double normal = variance - kept.Sum(jumps => jumps.Variance);
        _rows.Add(new(normal / (unit * unit), [.. kept.Select(jumps => jumps.Times(1 / unit))]));
        return (_rows.Count - 1, Math.Sqrt(variance) / unit);
    }

    private StandInVariant StandInFor(PooledVariant variant, double[] factor, double leastCorrelation)
    {
        double least = leastCorrelation * Math.Sqrt(variant.Variance);
        int[] used = [.. Enumerable.Range(0, factor.Length).Where(k => Math.Abs(factor[k]) > least)];
        return new(
            variant.Name,
            variant.Locus,
            new SummarizedFacts(variant.Score, variant.Mean, variant.Deviation),
            Array.ConvertAll(used, k => _pivots[k].Row),
            Array.ConvertAll(used, k => factor[k] / _pivots[k].Deviation)
        );
    }
}
