using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>One subject's law of an outcome numbered from 0, and the score e that each outcome has.</summary>
internal abstract class SubjectLaw
{
    /// <summary>The distribution function as thresholds for 32 random bits; empty where it is too long to tabulate.</summary>
    public abstract uint[] Thresholds { get; }

    /// <summary>The spacing of its scores.</summary>
    public abstract double Step { get; }

    /// <summary>The largest tilt at which its cumulants' series holds.</summary>
    public abstract double SeriesReach { get; }

    public abstract float Score(int outcome);

    /// <summary>From the law times exp(te).</summary>
    public abstract int Draw(double tilt, ref RandomStream random);

    /// <summary>ln E exp(te), and the mean and variance of e under that tilt. NaN where the first is infinite.</summary>
    public abstract (double Log, double Mean, double Variance) Tilted(double tilt);

    /// <summary>By order, from 2 to <see cref="LawShape.HighestOrder"/>.</summary>
    public abstract void FillCumulants(double[] cumulants);
}

/// <summary>Independent subjects, each with a <see cref="SubjectLaw"/>. A choice is the outcome.</summary>
internal sealed class DiscreteLaw(SubjectLaw[] laws) : MovableLaw(laws.Length, null), ISubjectMoves
{
    private readonly uint[][] _thresholds = Array.ConvertAll(laws, law => law.Thresholds);
    private readonly double[] _noShift = new double[laws.Length];

    public override void Fill(DrawBlock block, long seed, long firstDraw)
    {
        DiscreteDraws.Counts(block, _thresholds, _noShift, seed, firstDraw);
        Span<RandomStream> streams = stackalloc RandomStream[DrawBlock.Width];
        RandomStream.Start(streams, seed, Purpose.LargeCounts, firstDraw);
        for (int i = 0; i < laws.Length; i++)
        {
            Span<float> row = block.Values.Span.Slice(i * DrawBlock.Width, DrawBlock.Width);
            for (int draw = 0; draw < row.Length; draw++)
                row[draw] = laws[i]
                    .Score(_thresholds[i].Length > 0 ? (int)row[draw] : laws[i].Draw(0, ref streams[draw]));
        }
    }

    public override DiscreteLaw Independent(int[] subjects) => new(Array.ConvertAll(subjects, i => laws[i]));

    public override ISubjectMoves Moves(int[] subjects) => Independent(subjects);

    public override RowSampler Sampler(int[] subjects) =>
        new Rows(Array.ConvertAll(subjects, i => laws[i]), base.Sampler(subjects));

    public override LawShape Shape()
    {
        double[][] cumulants = LawShape.ByOrder(Subjects, LawShape.HighestOrder, (i, own) =>
            laws[i].FillCumulants(own)
        );
        return new(cumulants, [cumulants[3]])
        {
            SeriesReach = laws.Min(law => law.SeriesReach),
            Step = laws.Average(law => law.Step),
        };
    }

    public void Draw(Span<int> choices, Span<float> e, ref RandomStream random)
    {
        for (int i = 0; i < choices.Length; i++)
            e[i] = laws[i].Score(choices[i] = Outcome(i, ref random));
    }

    public void Redraw(Span<int> choices, int count, ref RandomStream random, MoveLog log)
    {
        for (; count > 0; count--)
        {
            int i = random.NextIndex(choices.Length);
            int old = choices[i];
            choices[i] = Outcome(i, ref random);
            log.Add(i, old, laws[i].Score(old), laws[i].Score(choices[i]), old != choices[i]);
        }
    }

    private int Outcome(int subject, ref RandomStream random)
    {
        uint[] thresholds = _thresholds[subject];
        if (thresholds.Length == 0)
            return laws[subject].Draw(0, ref random);
        int reached = thresholds.AsSpan().IndexOfAnyExceptInRange(0u, (uint)random.NextBits());
        return reached < 0 ? thresholds.Length : reached;
    }

    private sealed class Rows(SubjectLaw[] laws, RowSampler plain) : TiltedRowSampler
    {
        private RandomStream _random;

        public override void Begin(long seed)
        {
            plain.Begin(seed);
            _random = new(seed, Purpose.LargeCounts, 0);
        }

        public override void Draw(int first, Span<float> e) => plain.Draw(first, e);

        public override void Draw(int first, ReadOnlySpan<float> tilts, Span<float> e)
        {
            for (int at = 0; at < tilts.Length; at++)
            {
                SubjectLaw law = laws[first + (at / Lanes.Width)];
                e[at] = law.Score(law.Draw(tilts[at], ref _random));
            }
        }

        public override void Expect(
            int first,
            ReadOnlySpan<float> tilts,
            Span<float> logs,
            Span<float> means,
            Span<float> variances
        )
        {
            for (int at = 0; at < tilts.Length; at++)
            {
                (double log, double mean, double variance) = laws[first + (at / Lanes.Width)].Tilted(tilts[at]);
                (logs[at], means[at], variances[at]) = ((float)log, (float)mean, (float)variance);
            }
        }
    }
}
