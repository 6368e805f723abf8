using Glmaspu.Numerics;

namespace Glmaspu.Resampling;

/// <summary>The matrix that turns a draw into scores, in runs of columns when it is too large to hold.</summary>
internal interface IScoreMatrix
{
    int Columns { get; }

    /// <summary>The most columns that <see cref="Pack"/> should be asked for in ordinary use.</summary>
    int ColumnsAtOnce { get; }

    PackedMatrix Pack(int firstColumn, int count, Workers workers);
}

/// <summary>How far out in the null distribution are these observed statistics?</summary>
internal sealed class TailProblem
{
    /// <param name="draws">The null draws.</param>
    /// <param name="matrix">Scaled so that scores are of the order of 1.</param>
    /// <param name="statistic">The statistic.</param>
    /// <param name="scores">The matrix's transpose times the draws' observed residuals.</param>
    public TailProblem(NullDraws draws, IScoreMatrix matrix, ScoreStatistic statistic, double[] scores)
    {
        (Draws, Matrix, Statistic) = (draws, matrix, statistic);
        WeightedNorm = statistic.SubjectWeights is { } weights ? draws.NormWith(weights) : null;
        var sums = new double[statistic.Sums.Count];
        statistic.Sums.Compute(scores, 1, sums);
        Observed = new float[statistic.Components];
        statistic.Evaluate(sums, statistic.SubjectWeights?.Zip(draws.Residuals, (d, r) => d * r * r).Sum() ?? 0, Observed);
        if (!Observed.All(float.IsFinite))
            throw new GlmaspuException("The test statistic overflows. Use lower powers, or standardize the set.");
        Reach = [.. Observed.Select((value, component) => statistic.LowestTie(component, value))];
    }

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
internal sealed record TailEstimate(Tail Overall, IReadOnlyList<Tail> Components, long Draws, bool UsedSplitting, IReadOnlyList<string> Warnings);
