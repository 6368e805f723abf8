using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.SetTests;
using Glmaspu.Tails;

namespace Glmaspu.Plots;

/// <summary>A point for each variant along its gene, with a series for each annotation.</summary>
internal abstract class VariantChart : ChartKind<IHasVariants>
{
    private const int MostNamed = 3;

    public override int Rank => -2;

    protected override bool Suits(IHasVariants value) => value.Variants is not null;

    protected static double MinusLog10(Tail tail) => -tail.LogP / LogProbability.Ln10;

    /// <param name="title">The chart's.</param>
    /// <param name="source">Holds the variants.</param>
    /// <param name="points">The most telling first.</param>
    /// <param name="line">The height of the dashed line.</param>
    /// <param name="telling">How many of the points deserve a name.</param>
    protected static Figure Along(
        string title,
        IColumnSource source,
        (int Column, Tail Tail)[] points,
        double line,
        int telling
    )
    {
        double top = Math.Max(1, Math.Max(line, points.Max(point => MinusLog10(point.Tail))));
        Locus LocusOf(int column) => source.LocusOf(column)!;
        string[] chromosomes = [.. points.Select(point => LocusOf(point.Column).Chromosome).Distinct()];
        bool isLocated = chromosomes.Length == 1;
        double X(int column) => isLocated ? LocusOf(column).Position : column + 1;
        var figure = new Figure(
            title,
            isLocated ? $"position on chromosome {chromosomes[0]}" : "variant, in the set's order",
            Figure.MinusLog10P
        );
        IEnumerable<IGrouping<string, (int Column, Tail Tail)>> series = points
            .GroupBy(point => LocusOf(point.Column).Annotation ?? "variants")
            .OrderBy(same => Genetics.Consequences.Rank(same.Key))
            .ThenBy(same => same.Key, StringComparer.Ordinal);
        foreach ((int index, IGrouping<string, (int Column, Tail Tail)> same) in series.Index())
        {
            figure.Series(
                index,
                same.Key,
                [.. same.Select(point => (object)X(point.Column))],
                [.. same.Select(point => Math.Round(MinusLog10(point.Tail), 3))],
                joined: false,
                labels:
                [
                    .. same.Select(point =>
                        FormattableString.Invariant(
                            $"{source.Names[point.Column]} (count {LocusOf(point.Column).Count:0.#})"
                        )
                    ),
                ]
            );
        }
        return figure
            .Layout(
                new
                {
                    showlegend = LocusOf(points[0].Column).Annotation is not null,
                    xaxis = new { tickformat = ",d" },
                    // With room for a point at p = 1, and for the highest one's name.
                    yaxis = new { range = new[] { -0.05 * top, 1.15 * top } },
                    legend = new { orientation = "h" },
                }
            )
            .NameApart(
                points
                    .Take(Math.Min(telling, MostNamed))
                    .Select(point => (X(point.Column), MinusLog10(point.Tail), source.Names[point.Column]))
            );
    }
}

internal sealed class SingleVariantsChart : VariantChart
{
    public override string Name => "variants";

    protected override bool Suits(IHasVariants value) => value.Variants is { HasEffects: true };

    protected override Figure Draw(IHasVariants value)
    {
        TestedVariants variants = value.Variants!;
        (int Column, Tail Tail)[] points =
        [
            .. variants.Columns.Zip(variants.SingleTails()).OrderBy(point => point.Second.LogP),
        ];
        double line = -Math.Log10(0.05 / points.Length);
        int telling = Math.Max(1, points.Count(point => MinusLog10(point.Tail) >= line));
        return Along("Each variant alone (calibrated score tests)", variants.Source, points, line, telling)
            .Threshold(line, "5% ÷ variants");
    }
}

/// <summary>The set's p-value without each variant. A point far below the line is a variant that makes the finding.</summary>
internal sealed class LeaveOneOutChart : VariantChart
{
    public override string Name => "leave-one-out";

    protected override Figure Draw(IHasVariants value)
    {
        TestedVariants variants = value.Variants!;
        (int Column, Tail Tail)[] points = variants.TailsWithout(default);
        static string Shown(Tail tail) => $"p {(tail.IsBound ? '≤' : '=')} {Summary.PValue(-MinusLog10(tail))}";
        double line = MinusLog10(variants.Whole);
        // Less than a factor of ten can be simulation error, or what any variant adds.
        int telling = points.Count(point => MinusLog10(point.Tail) <= line - 1);
        return Along("Leaving out one variant at a time", variants.Source, points, line, telling)
            .Subtitle(
                $"With every variant (dashed), {Shown(variants.Whole)}. Without {variants.Source.Names[points[0].Column]}, {Shown(points[0].Tail)}."
            )
            .Threshold(line, "");
    }
}
