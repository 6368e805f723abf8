using MathNet.Numerics.Distributions;

namespace Glmaspu.Data;

/// <summary>The rank-based inverse normal transform, with Blom's (1958) offset. Tied values share their mean rank.</summary>
internal static class RankNormal
{
    public const string Name = "rank_normal";

    private const double Offset = 3.0 / 8;

    /// <summary>Ranks the given rows among themselves; the others become missing.</summary>
    public static double[] Of(double[] values, IEnumerable<int> rows)
    {
        int[] order = [.. rows.Where(row => !double.IsNaN(values[row])).OrderBy(row => values[row])];
        double[] scores = [.. Enumerable.Repeat(double.NaN, values.Length)];
        for (int first = 0, end = 0; first < order.Length; first = end)
        {
            while (end < order.Length && values[order[end]] == values[order[first]])
                end++;
            double rank = (first + 1 + end) / 2.0;
            double score = Normal.InvCDF(0, 1, (rank - Offset) / (order.Length + 1 - (2 * Offset)));
            foreach (int row in order.AsSpan(first..end))
                scores[row] = score;
        }
        return scores;
    }
}
