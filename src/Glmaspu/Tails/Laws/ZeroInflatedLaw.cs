using System.Numerics;
using System.Runtime.CompilerServices;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>
/// Each y* is drawn from a zero-inflated fit, and gives two rows of e: subject i's rate score at 2i and its susceptible score at 2i + 1,
/// both at the fitted parameters. The choice of both rows is y*.
/// </summary>
internal sealed class ZeroInflatedLaw : MovableLaw, ISubjectMoves
{
    private const int LongestTable = 160;

    private readonly Subject[] _subjects;
    private readonly uint[][] _thresholdsByRow;
    private readonly double[] _noShift;

    /// <param name="laws">Each subject's law.</param>
    /// <param name="units">What each part's scores are multiplied by.</param>
    public ZeroInflatedLaw(ZeroInflatedCount[] laws, double[] units)
        : this([.. laws.Select(law => new Subject(law, units))]) { }

    private ZeroInflatedLaw(Subject[] subjects)
        : base(2 * subjects.Length, null) =>
        (_subjects, _thresholdsByRow, _noShift) = (
            subjects,
            [.. subjects.SelectMany(subject => new[] { subject.Thresholds, [] })],
            new double[Subjects]
        );

    public override int RowsPerSubject => 2;

    public override void Fill(DrawBlock block, long seed, long firstDraw)
    {
        const int Width = DrawBlock.Width;
        DiscreteDraws.Counts(block, _thresholdsByRow, _noShift, seed, firstDraw);
        Span<RandomStream> streams = stackalloc RandomStream[Width];
        RandomStream.Start(streams, seed, Purpose.LargeCounts, firstDraw);
        for (int i = 0; i < _subjects.Length; i++)
        {
            Subject subject = _subjects[i];
            Span<float> rows = block.Values.Span.Slice(2 * i * Width, 2 * Width);
            for (int draw = 0; draw < Width && subject.Thresholds.Length == 0; draw++)
                rows[draw] = subject.Draw(ref streams[draw]);
            subject.ToScores(Lanes.Vectors(rows[..Width]), Lanes.Vectors(rows[Width..]));
        }
    }

    public override ZeroInflatedLaw Independent(int[] subjects) =>
        new([.. subjects.Where(int.IsEvenInteger).Select(row => _subjects[row / 2])]);

    public override ISubjectMoves Moves(int[] subjects) => Independent(subjects);

    public override LawShape Shape()
    {
        double[][] withSquares = [new double[Subjects], new double[Subjects]];
        double[][] cumulants =
        [
            [],
            [],
            new double[Subjects],
            new double[Subjects],
            new double[Subjects],
        ];
        for (int i = 0; i < _subjects.Length; i++)
        {
            foreach ((double chance, double rate, double susceptible) in _subjects[i].Outcomes())
            {
                Add(2 * i, chance, rate, rate, susceptible);
                Add((2 * i) + 1, chance, susceptible, rate, susceptible);
            }
        }
        for (int row = 0; row < Subjects; row++)
            cumulants[4][row] -= 3 * cumulants[2][row] * cumulants[2][row];
        // The counts' tail ends the series, at a tilt that falls as their kurtosis grows.
        double kurtosis = cumulants[4].Sum(Math.Abs) / cumulants[2].Sum();
        return new(cumulants, withSquares) { SeriesReach = LawShape.ReachOfCounts / Math.Sqrt(1 + kurtosis) };

        void Add(int row, double chance, double e, double rate, double susceptible)
        {
            cumulants[2][row] += chance * e * e;
            cumulants[3][row] += chance * e * e * e;
            cumulants[4][row] += chance * e * e * e * e;
            withSquares[Parts.Rate][row] += chance * e * rate * rate;
            withSquares[Parts.Susceptible][row] += chance * e * susceptible * susceptible;
        }
    }

    public void Draw(Span<int> choices, Span<float> e, ref RandomStream random)
    {
        for (int row = 0; row < choices.Length; row += 2)
        {
            choices[row] = choices[row + 1] = _subjects[row / 2].Draw(ref random);
            (e[row], e[row + 1]) = _subjects[row / 2].Scores(choices[row]);
        }
    }

    public void Redraw(Span<int> choices, int count, ref RandomStream random, MoveLog log)
    {
        for (; count > 0; count -= 2)
        {
            int i = random.NextIndex(_subjects.Length),
                old = choices[2 * i],
                drawn = choices[2 * i] = choices[(2 * i) + 1] = _subjects[i].Draw(ref random);
            var (before, after) = (_subjects[i].Scores(old), _subjects[i].Scores(drawn));
            log.Add(2 * i, old, before.Rate, after.Rate, old != drawn);
            log.Add((2 * i) + 1, old, before.Susceptible, after.Susceptible, old != drawn);
        }
    }

    private sealed class Subject(ZeroInflatedCount law, double[] units)
    {
        // For a zero and then for any other count: the rate score's intercept, and the susceptible score.
        private readonly (double Rate, float Susceptible)[] _atKind =
        [
            (law.RateScore(0) * units[Parts.Rate], (float)(law.SusceptibleScore(0) * units[Parts.Susceptible])),
            (-law.Mean * law.Damping * units[Parts.Rate], (float)(law.SusceptibleScore(1) * units[Parts.Susceptible])),
        ];

        private readonly double _slope = law.Damping * units[Parts.Rate];

        /// <summary>The distribution function as thresholds for 32 random bits; empty where counts reach too far to tabulate.</summary>
        public uint[] Thresholds { get; } = Tabulate(law);

        /// <summary>Turns counts into their rate scores, and gives their susceptible scores.</summary>
        public void ToScores(Span<Vector<float>> counts, Span<Vector<float>> susceptible)
        {
            (Vector<float> rateOfZero, Vector<float> intercept) = (
                new((float)_atKind[0].Rate),
                new((float)_atKind[1].Rate)
            );
            (Vector<float> ofZero, Vector<float> ofOthers) = (new(_atKind[0].Susceptible), new(_atKind[1].Susceptible));
            float slope = (float)_slope;
            for (int k = 0; k < counts.Length; k++)
            {
                Vector<int> isZero = Vector.Equals(counts[k], Vector<float>.Zero);
                counts[k] = Vector.ConditionalSelect(isZero, rateOfZero, intercept + (slope * counts[k]));
                susceptible[k] = Vector.ConditionalSelect(isZero, ofZero, ofOthers);
            }
        }

        /// <summary>Without a branch on the zero, which would be mispredicted.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (float Rate, float Susceptible) Scores(int count)
        {
            (double intercept, float susceptible) = _atKind[(int)((uint)-count >> 31)];
            return ((float)(intercept + (_slope * count)), susceptible);
        }

        /// <summary>Each count's chance and scores, until the rest is negligible. A wide law is taken in steps of several counts.</summary>
        public IEnumerable<(double Chance, double Rate, double Susceptible)> Outcomes()
        {
            double deviation = Math.Sqrt(law.Mean / law.Damping);
            int step = 1 + (int)(Math.Min(deviation, law.Mean) / 20);
            double chance = law.ChanceOfZero;
            int count = 0;
            for (
                int next = Math.Max((step + 1) / 2, (int)(law.Mean - (8 * deviation)));
                chance > 1e-13 || count <= law.Mean;
                next += step
            )
            {
                (float rate, float susceptible) = Scores(count);
                yield return (chance, rate, susceptible);
                chance =
                    count > 0 && step == 1 && chance > 0
                        ? chance * law.RatioAfter(count)
                        : step * law.Probability(next);
                count = next;
            }
        }

        public int Draw(ref RandomStream random) =>
            Thresholds.Length == 0 ? (int)Math.Min(law.Draw(ref random), int.MaxValue)
            : Thresholds.AsSpan().IndexOfAnyExceptInRange(0u, (uint)random.NextBits()) is int reached and >= 0 ? reached
            : Thresholds.Length;

        private static uint[] Tabulate(ZeroInflatedCount law)
        {
            List<uint> thresholds = [];
            for (
                double mass = law.Probability(1), total = law.ChanceOfZero;
                LaneRandom.Threshold(total) < uint.MaxValue;
                total += mass, mass *= law.RatioAfter(thresholds.Count)
            )
            {
                if (thresholds.Count == LongestTable)
                    return [];
                thresholds.Add(LaneRandom.Threshold(total));
            }
            return [.. thresholds];
        }
    }
}
