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
        (Parts, Draws, Statistic) = (parts, draws, statistic);
        SumCount = parts.Length * statistic.Sums.Count;
        Scores = parts.Sum(part => part.Matrix.Columns);
        if (
            parts.Any(part => part.Draws.Law != draws.Law || part.Sums.Count != statistic.Sums.Count)
            || (parts.Length > 1 && statistic.SubjectWeights is not null)
        )
            throw new ArgumentException(
                "Parts share one law, have equally many sums, and take no subject weights.",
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

    /// <summary>The first part's.</summary>
    public NullDraws Draws { get; }

    /// <summary>The number of scores in all the parts.</summary>
    public int Scores { get; }

    public ScoreStatistic Statistic { get; }

    public ResidualNorm? WeightedNorm { get; }

    /// <summary>The component with the smallest tail, if that is known and no other's own far tail is wanted.</summary>
    public int? Leader { get; init; }

    public float[] Observed { get; }

    /// <summary>For each component, the value at or above which a draw is a hit.</summary>
    public float[] Reach { get; }

    /// <summary>Stores each component's statistics of a block of draws.</summary>
    /// <param name="blockSums">Each part's sums as [sum, draw].</param>
    /// <param name="partStride">How far each part's sums start after those of the one before.</param>
    /// <param name="norms">Each draw's weighted norm; empty if the statistic takes none.</param>
    /// <param name="values">Receives them.</param>
    /// <param name="firstDraw">The block's place there.</param>
    public void EvaluateBlock(
        ReadOnlySpan<double> blockSums,
        int partStride,
        ReadOnlySpan<double> norms,
        float[][] values,
        int firstDraw
    )
    {
        const int Width = DrawBlock.Width;
        int copied = 0;
        while (copied < values.Length && Statistic.TryCopy(copied, blockSums, values[copied].AsSpan(firstDraw, Width)))
            copied++;
        if (copied == values.Length)
            return;
        Span<double> sums = stackalloc double[SumCount];
        Span<int> starts = stackalloc int[SumCount];
        for (int k = 0; k < starts.Length; k++)
            starts[k] = (k / Statistic.Sums.Count * partStride) + (k % Statistic.Sums.Count * Width);
        Span<float> components = stackalloc float[Statistic.Components];
        for (int draw = 0; draw < Width; draw++)
        {
            for (int k = 0; k < sums.Length; k++)
                sums[k] = blockSums[starts[k] + draw];
            Statistic.Evaluate(sums, norms.IsEmpty ? 0 : norms[draw], components);
            for (int component = 0; component < components.Length; component++)
                values[component][firstDraw + draw] = components[component];
        }
    }
}
