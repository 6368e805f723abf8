using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.SetTests;

namespace Glmaspu.Plots;

/// <summary>Points that should lie on the diagonal, with those that are too far from it marked and named.</summary>
internal static class Agreement
{
    private const int MostNamed = 3;

    public static Figure Add(
        Figure figure,
        (string Name, double X, double Y, bool IsFar)[] points,
        double from,
        double to
    ) =>
        figure
            .Diagonal(from, to)
            .Add(
                "scatter",
                new
                {
                    mode = "markers",
                    x = points.Select(point => Math.Round(point.X, 3)).ToArray(),
                    y = points.Select(point => Math.Round(point.Y, 3)).ToArray(),
                    text = points.Select(point => Figure.Label(point.Name)).ToArray(),
                    marker = new
                    {
                        size = points.Length > 300 ? 4 : 7,
                        color = points.Select(point => point.IsFar ? Figure.Vermilion : Figure.Blue).ToArray(),
                    },
                    hovertemplate = "%{text}: %{x}, %{y}<extra></extra>",
                }
            )
            .NameApart(
                points
                    .Where(point => point.IsFar)
                    .OrderByDescending(point => Math.Abs(point.X - point.Y))
                    .Take(MostNamed)
                    .Select(point => (point.X, point.Y, point.Name))
            );
}

/// <summary>A GWAS's allele frequencies against its panel's. Other ancestry widens the band, and wrong alleles cross it.</summary>
internal sealed class FrequenciesChart : ChartKind<Gwas>
{
    public override string Name => "frequencies";

    protected override bool Suits(Gwas value) => value.Aligned.Frequencies.Count > 0;

    protected override Figure Draw(Gwas value) => Of(value);

    public static Figure Of(Gwas value)
    {
        (string, double, double, bool IsFar)[] points =
        [
            .. value.Aligned.Frequencies.Select(pair =>
                (pair.Name, pair.Panel, pair.Study, Math.Abs(pair.Panel - pair.Study) > AlleleFit.MostFrequencyGap)
            ),
        ];
        int far = points.Count(point => point.IsFar);
        string which =
            far == 0
                ? "None differs"
                : FormattableString.Invariant($"Orange: {far:N0} that {(far == 1 ? "differs" : "differ")}");
        Figure figure = new Figure("Allele frequencies", "in the panel", "in the GWAS").Subtitle(
            FormattableString.Invariant(
                $"{Summary.Count(points.Length, "evenly spaced variant")}. {which} by more than {AlleleFit.MostFrequencyGap}."
            )
        );
        return Agreement.Add(figure, points, 0, 1);
    }
}

/// <summary>The same from a set's result, which is what the command line has to draw.</summary>
internal sealed class FrequenciesOfResultChart : ChartKind<TestResult>
{
    public override string Name => "frequencies";

    public override int Rank => -2;

    protected override bool Suits(TestResult value) => For(value.Model).OfType<FrequenciesChart>().Any();

    protected override Figure Draw(TestResult value) => FrequenciesChart.Of((Gwas)value.Model);
}

/// <summary>Each z-score of a set against what its closest neighbour in LD predicts.</summary>
internal sealed class NeighborsChart : ChartKind<TestResult>
{
    public override string Name => "neighbours";

    public override int Rank => -1;

    protected override bool Suits(TestResult value) => PointsOf(value).Length > 0;

    protected override Figure Draw(TestResult value)
    {
        (string Name, double X, double Y, bool IsFar)[] points = PointsOf(value);
        double reach = points.Max(point => Math.Max(Math.Abs(point.X), Math.Abs(point.Y)));
        Figure figure = new Figure(
            "z-scores and their neighbours in LD",
            "z expected from the closest neighbour",
            "z in the GWAS"
        ).Subtitle(
            $"{Summary.Count(points.Length, "variant")} with a neighbour of r² ≥ 0.5. Orange: contradicted by most such neighbours."
        );
        return Agreement.Add(figure, points, -reach, reach);
    }

    private static (string, double, double, bool)[] PointsOf(TestResult result) =>
        result.Context.StandIn?.Origin is not GwasSet set
            ? []
            :
            [
                .. from score in result.Scores
                let check = set.Checks[score.Name]
                where !double.IsNaN(check.Expected)
                select (score.Name, check.Expected, check.Z, check.IsContradicted),
            ];
}
