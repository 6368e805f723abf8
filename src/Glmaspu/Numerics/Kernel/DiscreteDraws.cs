using System.Numerics;

namespace Glmaspu.Numerics;

/// <summary>Fills a block with binary or count outcomes, a vector of draws at a time.</summary>
internal static class DiscreteDraws
{
    /// <summary>A subject's bit is 1 when its random number is below its threshold.</summary>
    public static void Bits(DrawBlock block, ReadOnlySpan<uint> thresholds, long seed, long firstDraw)
    {
        Span<uint> bits = block.Bits.Span;
        for (int draw = 0; draw < DrawBlock.Width; draw += Vector<uint>.Count)
        {
            LaneRandom random = LaneRandom.Start(seed, firstDraw + draw);
            for (int first = 0; first < thresholds.Length; first += DrawBlock.SubjectsPerWord)
            {
                Vector<uint> word = default,
                    bit = Vector<uint>.One;
                foreach (
                    uint threshold in thresholds[first..Math.Min(thresholds.Length, first + DrawBlock.SubjectsPerWord)]
                )
                {
                    word |= Vector.LessThan(random.Next(), new Vector<uint>(threshold)) & bit;
                    bit += bit;
                }
                word.CopyTo(bits[((first / DrawBlock.SubjectsPerWord * DrawBlock.Width) + draw)..]);
            }
        }
    }

    /// <summary>A subject's count is how many of its rising thresholds its random number reaches. The block gets the count less the mean.</summary>
    public static void Counts(DrawBlock block, uint[][] thresholds, double[] mean, long seed, long firstDraw)
    {
        Span<LaneRandom> randoms = stackalloc LaneRandom[DrawBlock.Width / Vector<uint>.Count];
        for (int k = 0; k < randoms.Length; k++)
            randoms[k] = LaneRandom.Start(seed, firstDraw + (k * Vector<uint>.Count));
        Span<float> values = block.Values.Span;
        for (int i = 0; i < mean.Length; i++)
        {
            foreach (ref LaneRandom random in randoms)
            {
                Vector<uint> drawn = random.Next(),
                    count = default;
                // Going through the whole table is quicker than a mispredicted early exit.
                foreach (uint threshold in thresholds[i])
                    count -= Vector.GreaterThanOrEqual(drawn, new Vector<uint>(threshold));
                (Vector.ConvertToSingle(Vector.AsVectorInt32(count)) - new Vector<float>((float)mean[i])).CopyTo(
                    values
                );
                values = values[Vector<float>.Count..];
            }
        }
    }
}
