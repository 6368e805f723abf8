using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>The matrix that turns a draw into scores, in runs of columns when it is too large to hold.</summary>
internal interface IScoreMatrix
{
    int Columns { get; }

    /// <summary>The most columns that <see cref="Pack"/> should be asked for in ordinary use.</summary>
    int ColumnsAtOnce { get; }

    PackedMatrix Pack(int firstColumn, int count, Workers workers);
}

/// <summary>Scores that share one scale in each draw.</summary>
/// <param name="Draws">The null draws, which give that scale.</param>
/// <param name="Matrix">Turns a draw into these scores.</param>
/// <param name="Sums">What is wanted of them.</param>
/// <param name="Scores">The observed ones.</param>
internal sealed record ScorePart(NullDraws Draws, IScoreMatrix Matrix, ScoreSums Sums, double[] Scores);

/// <summary>How far out in the null distribution are these observed statistics?</summary>
internal sealed class TailProblem
{
    /// <param name="draws">The null draws.</param>
    /// <param name="matrix">Scaled so that scores are of the order of 1.</param>
    /// <param name="statistic">The statistic.</param>
    /// <param name="scores">The matrix's transpose times the draws' observed residuals.</param>
    public TailProblem(NullDraws draws, IScoreMatrix matrix, ScoreStatistic statistic, double[] scores)
        : this([new(draws, matrix, statistic.Sums, scores)], statistic) { }

    /// <summary>A statistic of several runs of scores from one e, such as those of a two-part model.</summary>
    public TailProblem(ScorePart[] parts, ScoreStatistic statistic)
    {
        NullDraws draws = parts[0].Draws;
        (Parts, Draws, Matrix, Statistic, SumCount) = (
            parts,
            draws,
            parts[0].Matrix,
            statistic,
            parts.Length * statistic.Sums.Count
        );
        if (
            parts.Any(part =>
                part.Draws.Law != draws.Law
                || part.Matrix.Columns != Matrix.Columns
                || part.Sums.Count != statistic.Sums.Count
            ) || (parts.Length > 1 && statistic.SubjectWeights is not null)
        )
            throw new ArgumentException(
                "Parts share one law, have equally many scores and sums, and take no subject weights.",
                nameof(parts)
            );
        WeightedNorm = statistic.SubjectWeights is { } weights ? draws.NormWith(weights) : null;
        var sums = new double[SumCount];
        for (int k = 0; k < parts.Length; k++)
            parts[k].Sums.Compute(parts[k].Scores, 1, sums.AsSpan(k * statistic.Sums.Count));
        Observed = new float[statistic.Components];
        statistic.Evaluate(
            sums,
            statistic.SubjectWeights?.Zip(draws.Residuals, (d, r) => d * r * r).Sum() ?? 0,
            Observed
        );
        if (!Observed.All(float.IsFinite))
            throw new GlmaspuException("The test statistic overflows. Use lower powers, or standardize the set.");
        Reach = [.. Observed.Select((value, component) => statistic.LowestTie(component, value))];
    }

    public ScorePart[] Parts { get; }

    /// <summary>The number of sums in all the parts.</summary>
    public int SumCount { get; }

    /// <summary>The first part's, like <see cref="Matrix"/>.</summary>
    public NullDraws Draws { get; }

    public IScoreMatrix Matrix { get; }

    public ScoreStatistic Statistic { get; }

    public ResidualNorm? WeightedNorm { get; }

    public float[] Observed { get; }

    /// <summary>For each component, the value at or above which a draw is a hit.</summary>
    public float[] Reach { get; }
}

/// <summary>A natural-log p-value with its relative standard error (0 if it is not random). A bound is only known to be at most this.</summary>
internal readonly record struct Tail(double LogP, double RelativeError = 0, bool IsBound = false);

/// <param name="Overall">The p-value of the smallest component p-value.</param>
/// <param name="Components">Each component's own.</param>
/// <param name="Draws">The number of plain draws.</param>
/// <param name="UsedSplitting">Whether multilevel splitting took over.</param>
/// <param name="Warnings">What limits the estimate.</param>
internal sealed record TailEstimate(
    Tail Overall,
    IReadOnlyList<Tail> Components,
    long Draws,
    bool UsedSplitting,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>Null unless the p-values were counted from draws.</summary>
    public NullSample? Sample { get; init; }
}

/// <summary>Each component's observed value and its first draws, in the kernel's units, for a chart of the null distribution.</summary>
internal sealed record NullSample(float[] Observed, float[][] Draws);
