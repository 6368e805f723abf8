namespace Glmaspu.Plots;

/// <summary>Each variable's standardised score, with the strongest named.</summary>
internal sealed class ScoresChart : ChartKind<TestResult>
{
    private const int MostPoints = 20_000;
    private const int Named = 5;

    public override string Name => "scores";

    protected override Figure Draw(TestResult value)
    {
        var figure = new Figure(
            $"Scores of {value.SetName ?? "the variables"}",
            "variable, in the set's order",
            "score ÷ its null standard deviation (z)"
        );
        // Of a very large set only the largest scores are drawn: the others would be one solid band.
        (double X, double Y, VariableScore Score)[] points =
        [
            .. value
                .Scores.Select((score, j) => (j + 1.0, score.Z, score))
                .OrderByDescending(point => Math.Abs(point.score.Z))
                .Take(MostPoints),
        ];
        figure.Add(
            "scatter",
            new
            {
                mode = "markers",
                x = points.Select(point => point.X).ToArray(),
                y = points.Select(point => Math.Round(point.Y, 3)).ToArray(),
                text = points
                    .Select(point =>
                        Figure.Label(point.Score.Name)
                        + (point.Score.CountedAllele is { } allele ? $", allele {Figure.Label(allele)}" : "")
                    )
                    .ToArray(),
                marker = new
                {
                    size = points.Length > 300 ? 4 : 7,
                    color = points.Select((_, rank) => rank < Named ? Figure.Vermilion : Figure.Blue).ToArray(),
                },
                hovertemplate = "%{text}: %{y}<extra></extra>",
            }
        );
        return figure.NameApart(points.Take(Named).Select(point => (point.X, point.Y, point.Score.Name)));
    }
}
