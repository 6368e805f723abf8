using System.Numerics;

namespace Glmaspu.Numerics;

/// <summary>Draws 0/1 outcomes a vector of draws at a time. Each draw has its own xoshiro128++ state, so the vector width changes nothing.</summary>
internal static class BernoulliBits
{
    /// <summary>The number below which 32 random bits mean a 1.</summary>
    public static uint Threshold(double chance) => (uint)Math.Min(Math.Round(chance * 4294967296.0), uint.MaxValue);

    public static void Fill(DrawBlock block, ReadOnlySpan<uint> thresholds, long seed, long firstDraw)
    {
        int lanes = Vector<uint>.Count;
        Span<uint> state = stackalloc uint[4 * lanes], bits = block.Bits.Span;
        for (int draw = 0; draw < DrawBlock.Width; draw += lanes)
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                var stream = new RandomStream(seed, Purpose.NullDraw, firstDraw + draw + lane);
                for (int part = 0; part < 4; part++)
                    state[(part * lanes) + lane] = (uint)(stream.NextBits() >> 32);
            }
            Vector<uint> s0 = new(state), s1 = new(state[lanes..]), s2 = new(state[(2 * lanes)..]), s3 = new(state[(3 * lanes)..]);
            for (int first = 0; first < thresholds.Length; first += DrawBlock.SubjectsPerWord)
            {
                Vector<uint> word = default, bit = Vector<uint>.One;
                foreach (uint threshold in thresholds[first..Math.Min(thresholds.Length, first + DrawBlock.SubjectsPerWord)])
                {
                    Vector<uint> sum = s0 + s3, random = ((sum << 7) | (sum >>> 25)) + s0, shifted = s1 << 9;
                    s2 ^= s0;
                    s3 ^= s1;
                    s1 ^= s2;
                    s0 ^= s3;
                    s2 ^= shifted;
                    s3 = (s3 << 11) | (s3 >>> 21);
                    word |= Vector.LessThan(random, new Vector<uint>(threshold)) & bit;
                    bit += bit;
                }
                word.CopyTo(bits[((first / DrawBlock.SubjectsPerWord * DrawBlock.Width) + draw)..]);
            }
        }
    }
}
