namespace Glmaspu.Validation;

/// <summary>The SPU statistics of many simulated sets of scores, to find the few that could reject at a small α.</summary>
internal sealed class SpuTable
{
    private const int Powers = 6;

    /// <summary>[power, with ∞ last][data set].</summary>
    private readonly float[][] _values;

    /// <param name="count">The number of data sets.</param>
    /// <param name="deviations">Of the scores, under the null.</param>
    /// <param name="fill">Gives one data set's scores.</param>
    public SpuTable(int count, double[] deviations, Action<int, double[]> fill)
    {
        _values = [.. Enumerable.Range(0, Powers + 1).Select(_ => new float[count])];
        var scores = new double[deviations.Length];
        var sums = new double[Powers + 1];
        for (int dataSet = 0; dataSet < count; dataSet++)
        {
            fill(dataSet, scores);
            Array.Clear(sums);
            for (int j = 0; j < scores.Length; j++)
            {
                double power = 1;
                for (int k = 0; k < Powers; k++)
                    sums[k] += power *= scores[j];
                sums[Powers] = Math.Max(sums[Powers], Math.Abs(scores[j]) / deviations[j]);
            }
            for (int k = 0; k <= Powers; k++)
                _values[k][dataSet] = (float)Math.Abs(sums[k]);
        }
    }

    /// <summary>Tests the first data sets, the most extreme first, until it has gone twice as far as the last that rejected, and three times as far as the number expected.</summary>
    public int Rejections(int count, double alpha, Func<int, bool> rejects)
    {
        int[] order = MostExtremeFirst(count);
        (int rejections, double end) = (0, 3 * alpha * count);
        for (int place = 0; place < Math.Min(end, count); place++)
        {
            if (rejects(order[place]))
                (rejections, end) = (rejections + 1, Math.Max(end, 2 * (place + 1)));
        }
        return rejections;
    }

    /// <summary>By their best rank in any statistic.</summary>
    private int[] MostExtremeFirst(int count)
    {
        int[] best = [.. Enumerable.Repeat(count, count)];
        foreach (float[] values in _values)
        {
            int[] order = [.. Enumerable.Range(0, count)];
            Array.Sort(values[..count], order);
            foreach ((int rank, int dataSet) in Enumerable.Reverse(order).Index())
                best[dataSet] = Math.Min(best[dataSet], rank);
        }
        return [.. Enumerable.Range(0, count).OrderBy(dataSet => best[dataSet])];
    }

    /// <summary>Those of the first data sets that have some statistic among the top share of another table's.</summary>
    public int[] Beyond(SpuTable reference, double share, int count)
    {
        float[] limits = Array.ConvertAll(reference._values, values =>
            values.OrderDescending().ElementAt((int)(share * values.Length))
        );
        return
        [
            .. Enumerable
                .Range(0, count)
                .Where(dataSet => _values.Zip(limits).Any(each => each.First[dataSet] >= each.Second)),
        ];
    }
}
