using System.Numerics;
using System.Runtime.CompilerServices;

namespace Glmaspu.Numerics;

/// <summary>32 random bits for each of a vector of draws. Each draw has its own xoshiro128++ state, so the vector width changes nothing.</summary>
internal struct LaneRandom
{
    private Vector<uint> _s0,
        _s1,
        _s2,
        _s3;

    public static LaneRandom Start(long seed, long firstDraw)
    {
        int lanes = Vector<uint>.Count;
        Span<uint> state = stackalloc uint[4 * lanes];
        for (int lane = 0; lane < lanes; lane++)
        {
            var stream = new RandomStream(seed, Purpose.NullDraw, firstDraw + lane);
            for (int part = 0; part < 4; part++)
                state[(part * lanes) + lane] = (uint)(stream.NextBits() >> 32);
        }
        return new()
        {
            _s0 = new(state),
            _s1 = new(state[lanes..]),
            _s2 = new(state[(2 * lanes)..]),
            _s3 = new(state[(3 * lanes)..]),
        };
    }

    /// <summary>The number below which 32 random bits fall with this chance.</summary>
    public static uint Threshold(double chance) => (uint)Math.Min(Math.Round(chance * 4294967296.0), uint.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<uint> Next()
    {
        Vector<uint> sum = _s0 + _s3,
            result = ((sum << 7) | (sum >>> 25)) + _s0,
            shifted = _s1 << 9;
        _s2 ^= _s0;
        _s3 ^= _s1;
        _s1 ^= _s2;
        _s0 ^= _s3;
        _s2 ^= shifted;
        _s3 = (_s3 << 11) | (_s3 >>> 21);
        return result;
    }
}
