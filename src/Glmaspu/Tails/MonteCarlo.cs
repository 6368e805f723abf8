using System.Buffers;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>p-values by counting draws.</summary>
internal static class MonteCarlo
{
    public const int MostDraws = 100_000_000;

    private const int DrawsShown = 4096;

    public static TailEstimate Fixed(TailProblem problem, int draws, Workers workers)
    {
        var table = new DrawTable(problem, workers);
        table.ExtendTo(draws);
        return Estimate(problem, table);
    }

    public static TailEstimate Estimate(TailProblem problem, DrawTable table)
    {
        int fewest = table.Hits.Min();
        Tail[] components = [.. table.Hits.Select(hits => Of(hits, table.Count))];
        // The error is that of the smallest component: the pooled count only converts its rank.
        Tail overall = Of(fewest, table.Count) with
        {
            LogP = Math.Log((1.0 + DrawsAsExtreme(problem, table, fewest + 1)) / (1.0 + table.Count)),
        };
        return new(overall, components, table.Count, FarTailMethod.None, [])
        {
            Sample = new(
                problem.Observed,
                [.. components.Select((_, k) => table[k][..Math.Min(table.Count, DrawsShown)].ToArray())]
            ),
        };
    }

    private static Tail Of(int hits, int draws)
    {
        double p = (1.0 + hits) / (1.0 + draws);
        return new(Math.Log(p), Math.Sqrt((1 - p) / Math.Max(hits, 1)), IsBound: hits == 0);
    }

    /// <summary>The draws whose best rank, in the pool of the draws and the data, is at most <paramref name="rank"/>. Ties rank as their last.</summary>
    private static int DrawsAsExtreme(TailProblem problem, DrawTable table, int rank)
    {
        int components = problem.Observed.Length,
            count = table.Count;
        if (components == 1 || rank > count)
            return rank - 1;
        float[] pool = ArrayPool<float>.Shared.Rent(count + 1);
        int[] places = ArrayPool<int>.Shared.Rent(count);
        var extreme = new bool[count];
        for (int component = 0; component < components; component++)
        {
            ReadOnlySpan<float> values = table[component];
            // The wanted value is among the top few, which a cut from the first draws usually isolates.
            int sample = Math.Min(count, Math.Max(256, count / 16)),
                above = (int)(2.0 * rank * sample / count) + 8,
                kept = 0;
            values[..sample].CopyTo(pool);
            float cut =
                above < sample / 2 ? OrderStatistics.Largest(pool.AsSpan(0, sample), above) : float.NegativeInfinity;
            for (int pass = 0; pass < 2 && kept <= rank; pass++, cut = float.NegativeInfinity)
            {
                kept = OrderStatistics.Reaching(values, cut, places);
                for (int k = 0; k < kept; k++)
                    pool[k] = values[places[k]];
                if (problem.Observed[component] >= cut)
                    pool[kept++] = problem.Observed[component];
            }
            float excluded = problem.Statistic.HighestTie(
                component,
                OrderStatistics.Largest(pool.AsSpan(0, kept), rank)
            );
            // The component that set the rank counts its own hits, even those that tie with a value just short of the data's.
            float least = table.Hits[component] == rank - 1 ? problem.Reach[component] : MathF.BitIncrement(excluded);
            foreach (int draw in places.AsSpan(0, OrderStatistics.Reaching(values, least, places)))
                extreme[draw] = true;
        }
        ArrayPool<float>.Shared.Return(pool);
        ArrayPool<int>.Shared.Return(places);
        return extreme.AsSpan().Count(true);
    }
}
