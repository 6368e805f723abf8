using Glmaspu.Numerics;

namespace Glmaspu.Plots;

/// <summary>Each variable's standardised score, with the strongest named.</summary>
internal class ScoresChart : ChartKind<TestResult>
{
    private const int MostPoints = 20_000;
    private const int Named = 5;

    public override string Name => "scores";

    protected override Figure Draw(TestResult value) =>
        Points(
            value,
            new("Scores of the variables", "variable, in the set's order", "score ÷ its null standard deviation (z)"),
            (_, j) => j + 1,
            score => score.Z
        );

    protected static Figure Points(
        TestResult result,
        Figure figure,
        Func<VariableScore, int, double> x,
        Func<VariableScore, double> y
    )
    {
        // Of a very large set only the largest scores are drawn: the others would be one solid band.
        (double X, double Y, VariableScore Score)[] points =
        [
            .. result
                .Scores.Select((score, j) => (x(score, j), y(score), score))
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
        return figure.NameApart(
            points.Take(Named).Select(point => (point.X, point.Y, point.Score.Name)),
            points.Max(point => point.X) - points.Min(point => point.X)
        );
    }
}

/// <summary>A gene's variants along the chromosome.</summary>
internal sealed class LocusChart : ScoresChart
{
    public override string Name => "locus";

    public override int Rank => -1;

    protected override bool Suits(TestResult value) =>
        value.Scores.All(score =>
            score.Locus is not null && score.Locus.Chromosome == value.Scores[0].Locus!.Chromosome
        );

    protected override Figure Draw(TestResult value) =>
        Points(
            value,
            new(
                "Single-variant score tests (normal approximation)",
                $"position on chromosome {value.Scores[0].Locus!.Chromosome} (Mb)",
                Figure.MinusLog10P
            ),
            (score, _) => score.Locus!.Position / 1e6,
            score => -LogProbability.TwoSidedNormalTail(score.Z) / LogProbability.Ln10
        );
}
