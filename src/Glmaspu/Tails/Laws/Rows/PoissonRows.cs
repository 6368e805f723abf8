using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Rows of <see cref="PoissonLaw"/>. A tilt adds to the log of the mean.</summary>
internal sealed class PoissonRows(double[] rates, RowSampler plain) : TiltedRowSampler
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
            double rate = rates[first + (at / Lanes.Width)];
            double tilted = rate * Math.Exp(tilts[at]);
            e[at] = (float)(_random.NextPoisson(tilted, Math.Exp(-tilted)) - rate);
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
            double rate = rates[first + (at / Lanes.Width)];
            double growth = Math.Exp(tilts[at]) - 1;
            logs[at] = (float)(rate * (growth - tilts[at]));
            means[at] = (float)(rate * growth);
            variances[at] = (float)(rate * (1 + growth));
        }
    }
}
