using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Poisson counts, given their total: each event falls on a member in proportion to its rate.</summary>
internal sealed class FixedEvents : Stratum
{
    private readonly double[] _rates;
    private readonly double[] _cumulative;

    public FixedEvents(int[] members, double[] logRates, int events)
        : base(members, logRates)
    {
        (Steps, _rates, _cumulative) = (events, new double[members.Length], new double[members.Length]);
        Shift(logRates);
    }

    public override int LargestOutcome => int.MaxValue;

    public override Stratum Copy() => new FixedEvents(Members, Eta, Steps);

    public override void Shift(ReadOnlySpan<double> eta)
    {
        (double largest, double total) = (TensorPrimitives.Max(eta), 0);
        TensorPrimitives.Subtract(eta, largest, _rates);
        TensorPrimitives.Exp<double>(_rates, _rates);
        for (int i = 0; i < _rates.Length; i++)
            _cumulative[i] = total += _rates[i];
        LogNormalizer = Steps * (largest + Math.Log(total));
    }

    public override void Expect(Span<double> means) =>
        TensorPrimitives.Multiply(_rates, Steps / _cumulative[^1], means);

    public override void Draw(Span<int> places, ref RandomStream random)
    {
        for (int step = 0; step < Steps; step++)
        {
            int found = _cumulative.AsSpan().BinarySearch(random.NextUniform() * _cumulative[^1]);
            places[step] = found < 0 ? ~found : found;
        }
    }
}
