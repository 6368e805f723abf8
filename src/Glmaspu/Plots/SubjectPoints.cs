namespace Glmaspu.Plots;

/// <summary>Charts with a point for each subject, who is known by the row in the model's table.</summary>
internal static class SubjectPoints
{
    private const int MostPoints = 10_000,
        AlwaysShown = 200,
        Named = 3;

    /// <summary>A large study shows its most notable subjects and an even sample of the rest.</summary>
    public static Figure Add(Figure figure, int[] rows, double[] x, double[] y, Func<int, double> notability)
    {
        int step = (rows.Length + MostPoints - 1) / MostPoints;
        int[] shown =
        [
            .. Enumerable
                .Range(0, rows.Length)
                .OrderByDescending(notability)
                .Where((_, rank) => rank < AlwaysShown || rank % step == 0),
        ];
        return figure
            .Add(
                "scatter",
                new
                {
                    mode = "markers",
                    x = shown.Select(i => (float)x[i]).ToArray(),
                    y = shown.Select(i => Math.Round(y[i], 3)).ToArray(),
                    customdata = shown.Select(i => rows[i] + 1).ToArray(),
                    marker = new
                    {
                        size = 5,
                        opacity = 0.8,
                        color = shown.Select((_, rank) => rank < Named ? Figure.Vermilion : Figure.Blue).ToArray(),
                    },
                    hovertemplate = "row %{customdata}: %{x:.4~g}, %{y}<extra></extra>",
                }
            )
            .NameApart(shown.Take(Named).Select(i => (x[i], y[i], $"row {rows[i] + 1}")));
    }

    /// <summary>About so many groups of equal size, by rising value. Cutting at values keeps alike subjects together, so the order of the rows plays no part.</summary>
    public static int[][] Groups(double[] values, int wanted)
    {
        double[] sorted = [.. values.Order()],
            cuts = [.. Enumerable.Range(1, wanted - 1).Select(k => sorted[(int)((long)k * values.Length / wanted)])];
        return
        [
            .. Enumerable
                .Range(0, values.Length)
                .GroupBy(i => cuts.Count(cut => values[i] >= cut))
                .OrderBy(group => group.Key)
                .Select(group => group.ToArray()),
        ];
    }
}
