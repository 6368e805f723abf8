using Glmaspu.Numerics;
using Glmaspu.Tails;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Glmaspu.Tests.Summaries;

public class JumpLawTests
{
    private const int Blocks = 3000;

    [Theory]
    [InlineData(1, 0.02)]
    [InlineData(7, 0.9)]
    [InlineData(30, 0.4)]
    [InlineData(500_000, 1e-5)]
    public void CountsFollowTheBinomialLaw(int trials, double chance)
    {
        LaneRandom random = LaneRandom.Start(1, 0);
        List<float> counts = [];
        while (counts.Count < 200_000)
        {
            var drawn = LaneBinomial.Draw(trials, new((float)chance), new((float)(1 - chance)), ref random);
            counts.AddRange(Enumerable.Range(0, System.Numerics.Vector<float>.Count).Select(lane => drawn[lane]));
        }
        for (int k = 0; k <= Math.Min(trials, 25); k++)
        {
            double expected = counts.Count * Binomial.PMF(chance, trials, k);
            Assert.InRange(
                counts.Count(count => count == k),
                expected - (4.5 * Math.Sqrt(expected)) - 2,
                expected + (4.5 * Math.Sqrt(expected)) + 2
            );
        }
    }

    /// <summary>Importance sampling is right only if the tilted draws, their moments and their normaliser belong together.</summary>
    [Theory]
    [InlineData(3, 0.01, 2.0)]
    [InlineData(4000, 0.02, 0.1)]
    [InlineData(10, 0.5, -0.5)]
    public void ATiltsDrawsHaveItsMomentsAndItsWeightsAverageOne(int trials, double chance, double tilt)
    {
        var law = new RowLaw(0.1, [Jumps.Binomial(1, trials, chance), Jumps.Poisson(-0.5, 0.3)]);
        var sampler = (TiltedRowSampler)new JumpLaw([law]).Sampler([0]);
        (float[] tilts, float[] logs, float[] means, float[] variances) = (
            Lanes.New(1),
            Lanes.New(1),
            Lanes.New(1),
            Lanes.New(1)
        );
        sampler.Expect(0, tilts, logs, means, variances);
        Expect.Close(law.Variance, variances[0], 1e-5);

        Array.Fill(tilts, (float)tilt);
        sampler.Expect(0, tilts, logs, means, variances);
        sampler.Begin(1);
        var e = new float[Blocks * Lanes.Width];
        for (int block = 0; block < Blocks; block++)
            sampler.Draw(0, tilts, Lanes.Row(e, block));
        Assert.Equal(means[0], e.Mean(), 4 * Math.Sqrt(variances[0] / e.Length));
        Expect.Close(variances[0], e.Variance(), 0.02);
        Expect.Close(1, e.Average(value => Math.Exp(logs[0] - (tilt * value))), 0.02);
    }
}
