using System.Numerics;
using System.Runtime.CompilerServices;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Rows of <see cref="PermutationLaw"/>: values from its pool, without replacement.</summary>
/// <remarks>
/// For plain draws each row takes its own random place in a shuffled ring of the values, and lane k reads k places on.
/// No two rows then share a value in any lane, and a row's lanes are one vector load.
/// Tilted rows are drawn with replacement, and <see cref="Correction"/> makes up for that exactly.
/// </remarks>
/// <param name="ring">The shuffled values, followed by the first of them again.</param>
/// <param name="pool">The same values, for tilts.</param>
/// <param name="sigma">What each row's value is multiplied by.</param>
internal sealed class PermutedRows(float[] ring, Lazy<TiltedPool> pool, float[] sigma) : TiltedRowSampler
{
    private readonly int _size = ring.Length - Lanes.Width;
    private readonly ulong[] _taken = new ulong[ring.Length / 64];
    private readonly double[] _corrections = new double[Lanes.Width];

    /// <summary>[bin, lane]: the values of each bin that no row has taken.</summary>
    private int[] _left = [];
    private RandomStream _random;

    public override void Begin(long seed) => _random = new(seed, Purpose.NullDraw, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(int first, Span<float> e)
    {
        if (first == 0)
            Array.Clear(_taken);
        RandomStream random = _random;
        Span<Vector<float>> values = Lanes.Vectors(e);
        for (int at = 0, row = first; at < values.Length; row++)
        {
            int place;
            do place = random.NextIndex(_size);
            while ((_taken[place / 64] & (1UL << place)) != 0);
            _taken[place / 64] |= 1UL << place;

            var factor = new Vector<float>(sigma[row]);
            foreach (Vector<float> run in Lanes.ToRead(ring.AsSpan(place, Lanes.Width)))
                values[at++] = run * factor;
        }
        _random = random;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(int first, ReadOnlySpan<float> tilts, Span<float> e)
    {
        TiltedPool bins = pool.Value;
        if (first == 0)
            Refill(bins);
        RandomStream random = _random;
        (int[] left, double[] corrections) = (_left, _corrections);
        for (int at = 0, row = first; at < tilts.Length; row++)
        {
            float factor = sigma[row];
            double perValueLeft = (double)_size / (_size - row);
            for (int lane = 0; lane < Lanes.Width; lane++, at++)
            {
                int bin = bins.Draw(tilts[at] * factor, ref random);
                e[at] = factor * bins.Values[bin];
                // Without replacement the bin's chance is left / (n − row); with it, count / n.
                corrections[lane] *= left[(bin * Lanes.Width) + lane]-- * perValueLeft / bins.Counts[bin];
            }
        }
        _random = random;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Expect(
        int first,
        ReadOnlySpan<float> tilts,
        Span<float> logs,
        Span<float> means,
        Span<float> variances
    )
    {
        TiltedPool bins = pool.Value;
        for (int at = 0; at < tilts.Length; at++)
        {
            float factor = sigma[first + (at / Lanes.Width)];
            (logs[at], float mean, float variance) = bins.Expect(tilts[at] * factor);
            means[at] = factor * mean;
            variances[at] = factor * factor * variance;
        }
    }

    public override double Correction(int lane) => sigma.Length == 0 ? 1 : Math.Abs(_corrections[lane]);

    private void Refill(TiltedPool bins)
    {
        if (_left.Length == 0)
            _left = new int[bins.Counts.Length * Lanes.Width];
        for (int bin = 0; bin < bins.Counts.Length; bin++)
            _left.AsSpan(bin * Lanes.Width, Lanes.Width).Fill(bins.Counts[bin]);
        Array.Fill(_corrections, 1);
    }
}
