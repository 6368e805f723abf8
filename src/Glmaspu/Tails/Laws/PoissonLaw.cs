using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>e = y* − μ, with each y* an independent Poisson count.</summary>
internal sealed class PoissonLaw(double[] mean, uint[][]? tables = null) : MovableLaw(mean.Length, null), ISubjectMoves
{
    private const double LargestTabulatedMean = 30;

    /// <summary>A count with a smaller mean is mostly 0 or 1, and cannot vary much less than Poisson's.</summary>
    private const double LeastShrinkableMean = 0.2;

    /// <summary>Each subject's distribution function, as thresholds for 32 random bits; empty for a large mean.</summary>
    private readonly uint[][] _thresholds = tables
        ?? [.. mean.Select(mu => mu <= LargestTabulatedMean ? Tabulate(mu) : [])];

    public IReadOnlyList<double> Means => mean;

    public override void Fill(DrawBlock block, long seed, long firstDraw)
    {
        DiscreteDraws.Counts(block, _thresholds, mean, seed, firstDraw);
        Span<RandomStream> streams = stackalloc RandomStream[DrawBlock.Width];
        RandomStream.Start(streams, seed, Purpose.LargeCounts, firstDraw);
        for (int i = 0; i < mean.Length; i++)
        {
            for (int draw = 0; mean[i] > LargestTabulatedMean && draw < DrawBlock.Width; draw++)
                block.Values.Span[(i * DrawBlock.Width) + draw] = (float)(Count(i, ref streams[draw]) - mean[i]);
        }
    }

    public override PoissonLaw Independent(int[] subjects) =>
        new(Array.ConvertAll(subjects, i => mean[i]), Array.ConvertAll(subjects, i => _thresholds[i]));

    public override ISubjectMoves Moves(int[] subjects) => Independent(subjects);

    public override RowSampler Sampler(int[] subjects) =>
        new PoissonRows(Array.ConvertAll(subjects, i => mean[i]), base.Sampler(subjects));

    public override LawShape Shape() =>
        new(
            [
                [],
                [],
                mean,
                mean,
                mean,
                mean,
                mean,
            ],
            [mean]
        )
        {
            SeriesReach = LawShape.ReachOfCounts,
            Step = 1,
        };

    public override (double Mean, double Variance)? SumOfSquares(ScoreModel model, int part) =>
        mean.Min() < LeastShrinkableMean ? base.SumOfSquares(model, part) : null;

    public void Draw(Span<int> choices, Span<float> e, ref RandomStream random)
    {
        for (int i = 0; i < choices.Length; i++)
        {
            choices[i] = Count(i, ref random);
            e[i] = (float)(choices[i] - mean[i]);
        }
    }

    public void Redraw(Span<int> choices, int count, ref RandomStream random, MoveLog log)
    {
        for (; count > 0; count--)
        {
            int i = random.NextIndex(choices.Length),
                old = choices[i];
            choices[i] = Count(i, ref random);
            log.Add(i, old, (float)(old - mean[i]), (float)(choices[i] - mean[i]), old != choices[i]);
        }
    }

    private static uint[] Tabulate(double mu)
    {
        List<uint> thresholds = [];
        for (
            double mass = Math.Exp(-mu), total = mass;
            LaneRandom.Threshold(total) < uint.MaxValue;
            total += mass *= mu / thresholds.Count
        )
            thresholds.Add(LaneRandom.Threshold(total));
        return [.. thresholds];
    }

    private int Count(int subject, ref RandomStream random)
    {
        if (mean[subject] > LargestTabulatedMean)
            return (int)random.NextPoisson(mean[subject], 0);
        uint[] thresholds = _thresholds[subject];
        int reached = thresholds.AsSpan().IndexOfAnyExceptInRange(0u, (uint)random.NextBits());
        return reached < 0 ? thresholds.Length : reached;
    }
}
