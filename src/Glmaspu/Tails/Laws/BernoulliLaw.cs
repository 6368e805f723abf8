using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>e = y* − μ, with each y* an independent 0 or 1.</summary>
internal sealed class BernoulliLaw(double[] mean)
    : MovableLaw(mean.Length, [.. mean.Select(mu => (float)mu)]),
        ISubjectMoves
{
    private readonly uint[] _thresholds = [.. mean.Select(LaneRandom.Threshold)];

    public IReadOnlyList<double> Means => mean;

    public override void Fill(DrawBlock block, long seed, long firstDraw) =>
        DiscreteDraws.Bits(block, _thresholds, seed, firstDraw);

    public override BernoulliLaw Independent(int[] subjects) => new([.. subjects.Select(i => mean[i])]);

    public override ISubjectMoves Moves(int[] subjects) => Independent(subjects);

    public override RowSampler Sampler(int[] subjects) =>
        new BernoulliRows(Array.ConvertAll(subjects, i => Centre![i]), Array.ConvertAll(subjects, i => _thresholds[i]));

    public override LawShape Shape()
    {
        double[][] cumulants = LawShape.ByOrder(Subjects, LawShape.HighestOrder, (i, own) =>
        {
            double v = mean[i] * (1 - mean[i]);
            double lean = 1 - (2 * mean[i]);
            (own[2], own[3], own[4]) = (v, v * lean, v * (1 - (6 * v)));
            (own[5], own[6]) = (v * lean * (1 - (12 * v)), v * (1 - (30 * v) + (120 * v * v)));
        });
        return new(cumulants, [cumulants[3]]) { SeriesReach = LawShape.ReachOfCounts, Step = 1 };
    }

    public void Draw(Span<int> choices, Span<float> e, ref RandomStream random)
    {
        for (int i = 0; i < choices.Length; i++)
        {
            choices[i] = (uint)random.NextBits() < _thresholds[i] ? 1 : 0;
            e[i] = choices[i] - Centre![i];
        }
    }

    public void Redraw(Span<int> choices, int count, ref RandomStream random, MoveLog log)
    {
        RandomStream local = random;
        uint[] thresholds = _thresholds;
        int[] subjects = log.Subjects,
            oldChoices = log.OldChoices;
        int first = log.Count,
            at = first;
        // This loop is most of a binary tail's time, so it only notes who changed, and takes subject and outcome from one number.
        for (; count > 0; count--)
        {
            ulong bits = local.NextBits();
            int i = (int)(((bits >> 32) * (ulong)choices.Length) >> 32),
                old = choices[i],
                drawn = (uint)bits < thresholds[i] ? 1 : 0;
            (choices[i], subjects[at], oldChoices[at]) = (drawn, i, old);
            at += old ^ drawn;
        }
        random = local;
        float[] centre = Centre!,
            changes = log.Changes,
            squareChanges = log.SquareChanges;
        for (int k = first; k < at; k++)
        {
            changes[k] = 1 - (2 * oldChoices[k]);
            squareChanges[k] = changes[k] * (1 - (2 * centre[subjects[k]]));
        }
        log.Count = at;
    }
}
