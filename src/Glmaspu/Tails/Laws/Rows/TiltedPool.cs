using System.Runtime.CompilerServices;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>The law of one value from a pool, times exp(tv). The values are binned, and tilts are tabulated as they are met.</summary>
internal sealed class TiltedPool
{
    /// <summary>In standard deviations. Binning then loses 1e-4 of the variance, and leaves the extreme values alone in their bins.</summary>
    private const double BinWidth = 0.04;

    /// <summary>The spacing of the tables times the values' range. A draw from the nearest table is kept at least three times in four.</summary>
    private const double SpacingByRange = 0.5;

    private readonly Node?[] _nodes;
    private readonly float _spacing,
        _perSpacing;

    /// <param name="pool">The values.</param>
    /// <param name="largestTilt">The largest |t| that will be asked for.</param>
    public TiltedPool(float[] pool, double largestTilt)
    {
        float[] sorted = [.. pool];
        Array.Sort(sorted);
        double width = BinWidth * Math.Sqrt(sorted.Average(value => (double)value * value));
        List<float> values = [];
        List<int> counts = [];
        for (int first = 0, end = 0; first < sorted.Length; first = end)
        {
            double sum = 0;
            for (; end < sorted.Length && sorted[end] <= sorted[first] + width; end++)
                sum += sorted[end];
            values.Add((float)(sum / (end - first)));
            counts.Add(end - first);
        }
        (Values, Counts, Size) = ([.. values], [.. counts], pool.Length);
        _spacing = (float)(SpacingByRange / (Values[^1] - Values[0]));
        _perSpacing = 1 / _spacing;
        _nodes = new Node?[(2 * (int)Math.Ceiling(1.01 * largestTilt / _spacing)) + 3];
    }

    /// <summary>Each bin's mean, ascending.</summary>
    public float[] Values { get; }

    public int[] Counts { get; }

    public int Size { get; }

    /// <summary>ln E exp(tv) and its first two derivatives, by Taylor's series from the nearest table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Log, float Mean, float Variance) Expect(float tilt)
    {
        Node node = Nearest(tilt);
        float h = tilt - node.Tilt;
        return (
            node.Log
                + (
                    h
                    * (
                        node.Mean
                        + (h * 0.5f * (node.Variance + (h * (1f / 3) * (node.Third + (h * 0.25f * node.Fourth)))))
                    )
                ),
            node.Mean + (h * (node.Variance + (h * 0.5f * (node.Third + (h * (1f / 3) * node.Fourth))))),
            node.Variance + (h * (node.Third + (h * 0.5f * node.Fourth)))
        );
    }

    /// <summary>A bin, drawn from the nearest table and kept with the chance that makes its law exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(float tilt, ref RandomStream random)
    {
        Node node = Nearest(tilt);
        float h = tilt - node.Tilt;
        float most = Math.Max(h * Values[0], h * Values[^1]);
        while (true)
        {
            ulong bits = random.NextBits();
            ulong scaled = (bits >> 24) * (ulong)Values.Length;
            (uint Own, int Other) cell = node.Aliases[(int)(scaled >> 40)];
            int bin = (uint)(scaled >> 8) < cell.Own ? (int)(scaled >> 40) : cell.Other;

            // exp(x) for x from −¼ to 0, to 1e-5.
            float x = (h * Values[bin]) - most;
            float chance = 1 + (x * (1 + (x * (0.5f + (x * ((1f / 6) + (x * (1f / 24))))))));
            if ((int)(bits & 0xFFFFFF) < chance * (1 << 24))
                return bin;
        }
    }

    /// <summary>Walker's alias table, by Vose's construction.</summary>
    private static (uint, int)[] AliasesOf(double[] chances)
    {
        double[] heights = Array.ConvertAll(chances, chance => chance * chances.Length);
        (uint, int)[] aliases = [.. Enumerable.Range(0, chances.Length).Select(bin => (uint.MaxValue, bin))];
        var low = new Stack<int>(Enumerable.Range(0, chances.Length).Where(bin => heights[bin] < 1));
        var high = new Stack<int>(Enumerable.Range(0, chances.Length).Where(bin => heights[bin] >= 1));
        while (low.TryPop(out int filled) && high.TryPop(out int giver))
        {
            aliases[filled] = (LaneRandom.Threshold(heights[filled]), giver);
            heights[giver] -= 1 - heights[filled];
            (heights[giver] < 1 ? low : high).Push(giver);
        }
        return aliases;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Node Nearest(float tilt)
    {
        int place = (_nodes.Length / 2) + float.ConvertToIntegerNative<int>(MathF.Round(tilt * _perSpacing));
        return _nodes[place] ?? Tabulate(place);
    }

    /// <summary>Two threads may make the same table, and either will do.</summary>
    private Node Tabulate(int place)
    {
        float tilt = (place - (_nodes.Length / 2)) * _spacing;
        double most = Math.Max((double)tilt * Values[0], (double)tilt * Values[^1]);
        double[] chances = [.. Values.Zip(Counts, (value, count) => count * Math.Exp(((double)tilt * value) - most))];
        double total = chances.Sum();
        double mean = 0;
        for (int bin = 0; bin < chances.Length; bin++)
        {
            chances[bin] /= total;
            mean += chances[bin] * Values[bin];
        }
        (double second, double third, double fourth) = (0, 0, 0);
        for (int bin = 0; bin < chances.Length; bin++)
        {
            double deviation = Values[bin] - mean;
            double square = chances[bin] * deviation * deviation;
            (second, third, fourth) = (
                second + square,
                third + (square * deviation),
                fourth + (square * deviation * deviation)
            );
        }
        double log = most + Math.Log(total / Size);
        var node = new Node(
            tilt,
            (float)log,
            (float)mean,
            (float)second,
            (float)third,
            (float)(fourth - (3 * second * second)),
            AliasesOf(chances)
        );
        Volatile.Write(ref _nodes[place], node);
        return node;
    }

    private sealed record Node(
        float Tilt,
        float Log,
        float Mean,
        float Variance,
        float Third,
        float Fourth,
        (uint Own, int Other)[] Aliases
    );
}
