using System.Numerics;

namespace Glmaspu.Numerics;

/// <summary>A term that is summed over the variables, beyond those that the kernel fuses.</summary>
internal abstract class ScoreTerm
{
    public abstract double Of(int variable, double score);

    /// <summary>Adds the terms of a tile of unscaled scores [variable, draw] to each draw's sum.</summary>
    public virtual void AddTile(int firstVariable, ReadOnlySpan<float> tile, float[] scale, Span<double> sums)
    {
        for (int at = 0; at < tile.Length; at++)
            sums[at % DrawBlock.Width] += Of(
                firstVariable + (at / DrawBlock.Width),
                tile[at] * scale[at % DrawBlock.Width]
            );
    }
}

internal sealed class FunctionTerm(Func<int, double, double> term) : ScoreTerm
{
    public override double Of(int variable, double score) => term(variable, score);
}

/// <summary>wⱼUⱼ, or wⱼUⱼ².</summary>
internal sealed class WeightedTerm(double[] weights, bool squared) : ScoreTerm
{
    public override double Of(int variable, double score) => weights[variable] * (squared ? score * score : score);

    public override void AddTile(int firstVariable, ReadOnlySpan<float> tile, float[] scale, Span<double> sums)
    {
        for (int draw = 0; draw < DrawBlock.Width; draw += Vector<float>.Count)
        {
            Span<double> lowSums = sums[draw..],
                highSums = sums[(draw + Vector<double>.Count)..];
            Vector<double> lowSum = new(lowSums),
                highSum = new(highSums);
            for (int at = draw, j = firstVariable; at < tile.Length; at += DrawBlock.Width, j++)
            {
                Vector<float> score = new Vector<float>(tile[at..]) * new Vector<float>(scale, draw);
                Vector.Widen(squared ? score * score : score, out Vector<double> low, out Vector<double> high);
                (lowSum, highSum) = (lowSum + (low * weights[j]), highSum + (high * weights[j]));
            }
            lowSum.CopyTo(lowSums);
            highSum.CopyTo(highSums);
        }
    }
}

/// <summary>U to a high power, in double precision so that it cannot overflow.</summary>
internal sealed class PowerTerm(int power) : ScoreTerm
{
    public override double Of(int variable, double score)
    {
        double product = 1;
        for (int left = power; left > 0; left >>= 1, score *= score)
            product *= (left & 1) == 1 ? score : 1;
        return product;
    }

    public override void AddTile(int firstVariable, ReadOnlySpan<float> tile, float[] scale, Span<double> sums)
    {
        for (int draw = 0; draw < DrawBlock.Width; draw += Vector<float>.Count)
        {
            Span<double> lowSums = sums[draw..],
                highSums = sums[(draw + Vector<double>.Count)..];
            Vector<double> lowSum = new(lowSums),
                highSum = new(highSums);
            for (int at = draw; at < tile.Length; at += DrawBlock.Width)
            {
                Vector.Widen(
                    new Vector<float>(tile[at..]) * new Vector<float>(scale, draw),
                    out Vector<double> low,
                    out Vector<double> high
                );
                Vector<double> lowProduct = Vector<double>.One,
                    highProduct = lowProduct;
                for (int left = power; left > 0; left >>= 1, low *= low, high *= high)
                {
                    if ((left & 1) == 1)
                        (lowProduct, highProduct) = (lowProduct * low, highProduct * high);
                }
                (lowSum, highSum) = (lowSum + lowProduct, highSum + highProduct);
            }
            lowSum.CopyTo(lowSums);
            highSum.CopyTo(highSums);
        }
    }
}
