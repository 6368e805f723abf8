using Glmaspu.Numerics;
using Glmaspu.Tails;
using MathNet.Numerics;

namespace Glmaspu.Tests.Tails;

/// <summary>Each law is compared with a list of all its outcomes.</summary>
public class StratumTests
{
    private static readonly double[] Eta = [-1.5, 0.3, 2, -0.2, 1.1, 0];

    public static TheoryData<bool, int> Totals { get; } =
        new()
        {
            { true, 0 },
            { true, 1 },
            { true, 3 },
            { true, 5 },
            { true, 6 },
            { false, 0 },
            { false, 4 },
        };

    [Theory]
    [MemberData(nameof(Totals))]
    public void ItsMeansAndItsNormalizerAreExact(bool isBinary, int total)
    {
        Stratum stratum = Make(isBinary, total);
        double[] tilted = [.. Eta.Select((eta, i) => eta + (7 * (i - 2.0)))];
        Stratum shifted = stratum.Copy();
        shifted.Shift(tilted);

        foreach ((Stratum law, double[] eta) in new[] { (stratum, Eta), (shifted, tilted) })
        {
            var outcomes = Outcomes(isBinary, total, eta);
            for (int i = 0; i < eta.Length; i++)
                Assert.Equal(outcomes.Sum(o => o.Weight * o.Y[i]) / outcomes.Sum(o => o.Weight), law.Means()[i], 1e-10);
        }
        double ratio =
            Outcomes(isBinary, total, tilted).Sum(o => o.Weight) / Outcomes(isBinary, total, Eta).Sum(o => o.Weight);
        Assert.Equal(Math.Log(ratio), shifted.LogNormalizer - stratum.LogNormalizer, 1e-9);
    }

    [Theory]
    [InlineData(true, 2, "blocks")]
    [InlineData(true, 4, "blocks")]
    [InlineData(false, 3, "blocks")]
    [InlineData(true, 4, "rows")]
    [InlineData(false, 3, "rows")]
    [InlineData(true, 2, "moves")]
    [InlineData(true, 4, "moves")]
    [InlineData(false, 3, "moves")]
    public void EveryWayOfDrawingGivesEachOutcomeItsChance(bool isBinary, int total, string way)
    {
        const int Blocks = 500;
        const double ChanceOfOther = 0.3;
        Stratum stratum = Make(isBinary, total);
        double[] mean = [.. stratum.Means(), ChanceOfOther];
        var law = new StratifiedLaw(
            means => isBinary ? new BernoulliLaw(means) : new PoissonLaw(means),
            mean,
            [stratum]
        );
        int[][] draws =
        [
            .. Enumerable
                .Range(0, Blocks)
                .SelectMany(block => Draws(law, way, block))
                .Select(e => e.Zip(mean, (value, mu) => (int)Math.Round(value + mu)).ToArray()),
        ];

        var outcomes = Outcomes(isBinary, total, Eta);
        var counts = draws.CountBy(y => string.Concat(y[..^1])).ToDictionary();
        Assert.Subset(outcomes.Select(o => string.Concat(o.Y)).ToHashSet(), counts.Keys.ToHashSet());
        foreach ((int[] y, double weight) in outcomes)
        {
            double expected = draws.Length * weight / outcomes.Sum(o => o.Weight);
            Assert.Equal(expected, counts.GetValueOrDefault(string.Concat(y)), (4.5 * Math.Sqrt(expected)) + 2);
        }
        Assert.Equal(ChanceOfOther, draws.Average(y => y[^1]), 4.5 * Math.Sqrt(ChanceOfOther / draws.Length));
    }

    [Fact]
    public void ALargeStratumWithVeryUnequalOddsKeepsItsTotal()
    {
        double[] logOdds = Frames.Make(5000, i => 6 - (i / 100.0));
        double[] means = new FixedCases([.. Enumerable.Range(0, logOdds.Length)], logOdds, cases: 60).Means();
        Assert.Equal(60, means.Sum(), 1e-8);
        Assert.Equal(means.OrderDescending().Take(1000), means.Take(1000));
    }

    private static Stratum Make(bool isBinary, int total)
    {
        int[] members = [.. Enumerable.Range(0, Eta.Length)];
        return isBinary ? new FixedCases(members, Eta, total) : new FixedEvents(members, Eta, total);
    }

    private static (int[] Y, double Weight)[] Outcomes(bool isBinary, int total, double[] eta)
    {
        IEnumerable<int[]> all =
        [
            [],
        ];
        for (int member = 0; member < eta.Length; member++)
            all = all.SelectMany(y =>
                Enumerable.Range(0, isBinary ? 2 : total + 1).Select(next => (int[])[.. y, next])
            );
        return
        [
            .. all.Where(y => y.Sum() == total)
                .Select(y =>
                    (y, Math.Exp(y.Zip(eta, (count, own) => (count * own) - SpecialFunctions.FactorialLn(count)).Sum()))
                ),
        ];
    }

    private static IEnumerable<float[]> Draws(StratifiedLaw law, string way, int index)
    {
        int[] everyone = [.. Enumerable.Range(0, law.Subjects)];
        IEnumerable<int> lanes = Enumerable.Range(0, Lanes.Width);
        if (way == "moves")
            return lanes.Select(lane => Moved(law.Moves(everyone), law.Subjects, (index * Lanes.Width) + lane));
        if (way == "blocks")
        {
            DrawBlock block = law.NewBlock();
            law.Fill(block, seed: 1, index * Lanes.Width);
            return lanes.Select(lane => Array.ConvertAll(everyone, i => block[i, lane]));
        }
        RowSampler sampler = law.Sampler(everyone);
        float[] e = Lanes.New(law.Subjects);
        sampler.Begin(index);
        sampler.Draw(0, e);
        return lanes.Select(lane => Lanes.Column(e, lane));
    }

    /// <summary>A draw after many moves, by the changes that they log.</summary>
    private static float[] Moved(ISubjectMoves moves, int subjects, int index)
    {
        const int Moves = 100;
        var random = new RandomStream(1, Purpose.Splitting, index);
        (int[] choices, float[] e, MoveLog log) = (new int[subjects], new float[subjects], new(2 * Moves + 1));
        moves.Draw(choices, e, ref random);
        moves.Redraw(choices, Moves, ref random, log);
        for (int k = 0; k < log.Count; k++)
            e[log.Subjects[k]] += log.Changes[k];
        return e;
    }
}
