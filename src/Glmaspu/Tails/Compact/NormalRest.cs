using System.Numerics.Tensors;
using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>What the subjects who are not drawn one by one add to the scores and to ‖r*‖², as functions of standard normals.</summary>
/// <remarks>
/// Their scores are Gz, put on the sphere whose radius is their own norm: that keeps the rescaling by ‖r‖ / ‖r*‖ exact for
/// normal residuals. After z come one more normal for the rest of that sphere, and one for each part's norm.
/// </remarks>
internal sealed class NormalRest
{
    /// <summary>Less variance than this is the rounding of the exact rows' single-precision sums, or of double precision.</summary>
    private const double RoundingWithRows = 3e-5;
    private const double Rounding = 1e-9;

    /// <summary>For each part: the mean of the rest's Σe², its variance, and the standard deviation that z does not explain.</summary>
    private readonly (double Mean, double Variance, double Noise)[] _norms;
    private readonly double[] _taken;
    private readonly double _degrees;

    public NormalRest(ScoreSpace space, DrawPlan plan, SubjectRows exact, Workers workers)
    {
        int subjects = space.Model.Subjects - plan.Exact.Length;
        _degrees = (subjects * space.Parts) - 1;
        _taken = [.. space.Model.Probes.TakenFromNorm.Select(taken => taken * space.Model.Probes.VarianceFactor)];
        MeanRow = new double[space.Size];
        Factor = new(space.Size + space.Parts, 0);
        if (subjects > 0)
        {
            var rest = new RestCovariance(space, plan.Smooth, exact, workers);
            if (space.Shape.IsPermutation)
                MeanRow = TakeOutMean(space, rest, subjects);
            Factor = FactorOf(space, rest, exact.Rows.Length > 0 ? RoundingWithRows : Rounding, workers.Cancellation);
        }
        _norms = [.. Enumerable.Range(0, space.Parts).Select(part => NormOf(space, exact, part))];
    }

    /// <summary>G, with a row for each score and then for each part's Σe².</summary>
    public LaneMatrix Factor { get; }

    public int Rank => Factor.Columns;

    /// <summary>The standard normals that a draw takes.</summary>
    public int Normals => Rank + 1 + _norms.Length;

    /// <summary>Under a permutation, the rest's mean σx̃: what they add for each unit of the pool that the exact rows leave them.</summary>
    public double[] MeanRow { get; }

    /// <summary>What Gz is multiplied by, and what the rest adds to ‖r*‖², in one part of one draw.</summary>
    /// <param name="part">The part.</param>
    /// <param name="squares">‖z‖².</param>
    /// <param name="ofSphere">The normal after z.</param>
    /// <param name="normShift">The part's last row of Gz.</param>
    /// <param name="ofNorm">The part's own normal.</param>
    public (double Factor, double Norm) Finish(
        int part,
        double squares,
        double ofSphere,
        double normShift,
        double ofNorm
    )
    {
        (double mean, double variance, double noise) = _norms[part];
        double growth = 1;
        if (variance > 0)
        {
            // Cornish and Fisher's term gives the norm the skewness of a count of cases.
            double change = (normShift + (noise * ofNorm)) / mean;
            growth = Math.Max(0.05, 1 + change + (((change * change) - (variance / (mean * mean))) / 6));
        }
        double norm = (growth * mean) - _taken[part];
        if (Rank == 0)
            return (0, norm);

        // Wilson and Hilferty's χ², for the dimensions that no score lies in.
        double spread = 2 / (9 * (_degrees - Rank));
        double root = 1 - spread + (ofSphere * Math.Sqrt(spread));
        return (Math.Sqrt(growth * _degrees / (squares + ((_degrees - Rank) * root * root * root))), norm);
    }

    /// <summary>A permutation fixes the rest's sum, given the exact rows. Takes that direction out of their covariance.</summary>
    private static double[] TakeOutMean(ScoreSpace space, RestCovariance rest, int subjects)
    {
        double[] means = [.. rest.Anchored.Select(sums => sums[0] / subjects)];
        for (int j = 0; j < rest.Size; j++)
            TensorPrimitives.MultiplyAdd<double>(means, -means[j] * subjects, rest.Matrix[j], rest.Matrix[j]);
        return ToScores(space, rest, means);
    }

    /// <summary>x̃ = y − Dβ.</summary>
    private static double[] ToScores(ScoreSpace space, RestCovariance rest, ReadOnlySpan<double> column)
    {
        ReadOnlySpan<double> dense = column[rest.Scores.Length..rest.Size];
        var scores = new double[space.Size];
        for (int score = 0; score < scores.Length && !dense.IsEmpty; score++)
            scores[score] = -TensorPrimitives.Dot(space.Moments[score].Loadings, dense) / space.Deviations[score];
        for (int j = 0; j < rest.Scores.Length; j++)
            scores[rest.Scores[j]] += column[j];
        return scores;
    }

    private static LaneMatrix FactorOf(
        ScoreSpace space,
        RestCovariance rest,
        double negligible,
        CancellationToken cancellation
    )
    {
        // The norms follow as rows that are never pivots, which regresses them on the others.
        int norms = space.Shape.IsPermutation ? 0 : space.Parts;
        double[] diagonal = [.. rest.Matrix.Select((row, j) => row[j]), .. new double[norms]];
        List<double[]> columns = [];
        foreach (
            double[] column in PivotedCholesky.Columns(
                diagonal,
                j => [.. rest.Matrix[j], .. rest.Anchored[j][..norms]],
                negligible
            )
        )
        {
            cancellation.ThrowIfCancellationRequested();
            columns.Add(column);
        }

        var factor = new LaneMatrix(space.Size + space.Parts, columns.Count);
        double unit = Math.Sqrt(space.Model.Probes.VarianceFactor);
        foreach ((int k, double[] column) in columns.Index())
        {
            double[] values = [.. ToScores(space, rest, column), .. column.AsSpan(rest.Size)];
            for (int row = 0; row < values.Length; row++)
                factor[row][k] = (float)(unit * values[row]);
        }
        return factor;
    }

    private (double, double, double) NormOf(ScoreSpace space, SubjectRows exact, int part)
    {
        PowerWeights all = space.Model.Probes.Powers[part];
        // Every order of a pool has about the same norm, so no row's square is counted.
        if (space.Shape.IsPermutation)
            return (all.TotalVariance * space.Model.Probes.VarianceFactor, 0, 0);
        if (exact.Rows.Length == space.Model.Rows)
            return (0, 0, 0);

        (double mean, double variance) = (all.TotalVariance, all.VarianceOfSquares);
        double[][] cumulants = space.Shape.Cumulants;
        for (int place = part; place < exact.Rows.Length; place += space.Parts)
        {
            int row = exact.Rows[place];
            mean -= cumulants[2][row];
            variance -= cumulants[4][row] + (2 * cumulants[2][row] * cumulants[2][row]);
        }
        double explained = TensorPrimitives.SumOfSquares<float>(Factor[space.Size + part]);
        return (mean, variance, Math.Sqrt(Math.Max(0, variance - explained)));
    }
}
