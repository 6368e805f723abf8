using Glmaspu.Data;
using Glmaspu.Genetics;

namespace Glmaspu.Plots;

/// <summary>Each variant's p-value along the chromosome, coloured by its LD with the lead variant, above the genes.</summary>
internal sealed class LocusChart : ChartKind<TestResult>
{
    public const double Mb = 1e6;

    /// <summary>Of a whole chromosome only the strongest are drawn: the others would be one solid band.</summary>
    private const int MostPoints = 20_000;

    /// <summary>LocusZoom's five classes, from cold to warm, in colours that colour-blind readers can tell apart.</summary>
    private static readonly string[] Classes = [Figure.Blue, Figure.Sky, Figure.Green, Figure.Orange, Figure.Vermilion];

    public override string Name => "locus";

    public override int Rank => -1;

    protected override bool Suits(TestResult value) =>
        value.Scores.All(score =>
            score.Locus is not null && score.Locus.Chromosome == value.Scores[0].Locus!.Chromosome
        );

    protected override Figure Draw(TestResult value)
    {
        var locus = LocusPoints.Of(value);
        LocusPoint lead = locus.Points[0];
        LocusPoint[] others = [.. locus.Points.Skip(1).OrderBy(point => point.Log10P).Take(MostPoints)];
        double top = Math.Max(3, -locus.Points.Min(point => point.Log10P));
        double margin = Math.Max(100, 0.02 * (locus.Shown.End - locus.Shown.Start));
        Figure figure = new Figure(
            $"{value.Subject}: each variant alone",
            $"position on chromosome {locus.Shown.Chromosome} (Mb)",
            Figure.MinusLog10P
        )
            .Subtitle(
                $"{(locus.IsCalibrated ? "Calibrated score tests" : "Normal approximation")}. Shaded: the tested set."
            )
            .Band(locus.Tested.Start / Mb, locus.Tested.End / Mb)
            .Layout(
                new
                {
                    xaxis = new
                    {
                        range = new[] { (locus.Shown.Start - margin) / Mb, (locus.Shown.End + margin) / Mb },
                        showgrid = false,
                        zeroline = false,
                    },
                    margin = new { r = 85 },
                    yaxis = new { range = new[] { -0.04 * top, 1.15 * top } },
                }
            );
        AddPoints(figure, [.. others.Where(point => point.R2 is null)], new { color = Figure.Grey, size = 7 });
        // The variants in strong LD are drawn last, on top.
        LocusPoint[] linked = [.. others.Where(point => point.R2 is not null).OrderBy(point => point.R2)];
        AddPoints(figure, linked, ByLd(linked));
        AddPoints(
            figure,
            [lead],
            new
            {
                color = Figure.Purple,
                size = 11,
                symbol = "diamond",
            }
        );

        // A stronger variant in a flank may be what the set only echoes.
        LocusPoint[] named = [lead, .. others.Take(1).Where(point => point.Log10P < lead.Log10P)];
        figure.NameApart(named.Select(point => (point.Locus.Position / Mb, -point.Log10P, point.Name)));
        if (value.Set is GenotypeSet { Named.Origin.Genes: { } genes } set)
            GeneTrack.Add(figure, genes.Within(locus.Shown, set.Genotypes.Naming), locus.Shown, set.Named.Name);
        return figure;
    }

    private static object ByLd(LocusPoint[] points) =>
        new
        {
            size = 7,
            color = points.Select(point => Math.Round(point.R2!.Value, 3)).ToArray(),
            cmin = 0,
            cmax = 1,
            colorscale = Classes
                .SelectMany(
                    (color, k) =>
                        new object[][] { [(double)k / Classes.Length, color], [(k + 1.0) / Classes.Length, color] }
                )
                .ToArray(),
            colorbar = new
            {
                title = new { text = "r²" },
                thickness = 9,
                len = 150,
                lenmode = "pixels",
                y = 1,
                yanchor = "top",
                xpad = 2,
                dtick = 0.2,
                outlinewidth = 0,
            },
            line = new { color = "rgba(0,0,0,0.5)", width = 0.5 },
        };

    private static void AddPoints(Figure figure, LocusPoint[] points, object marker)
    {
        if (points.Length == 0)
            return;
        figure.Add(
            "scatter",
            new
            {
                mode = "markers",
                x = points.Select(point => point.Locus.Position / Mb).ToArray(),
                y = points.Select(point => Math.Round(-point.Log10P, 3)).ToArray(),
                text = points.Select(Hover).ToArray(),
                marker,
                hovertemplate = "%{text}<extra></extra>",
            }
        );
    }

    private static string Hover(LocusPoint point)
    {
        Locus locus = point.Locus;
        FormattableString facts = $"{locus.Position:N0}, {locus.CountedAllele} at {locus.Count / locus.Total:g2}";
        string ld = point.R2 is null ? "" : FormattableString.Invariant($", r² = {point.R2:0.00}");
        return $"{Figure.Label(point.Name)}{(point.IsInSet ? "" : " (not in the set)")}<br>{Figure.Label(FormattableString.Invariant(facts))}<br>p = {Summary.PValue(point.Log10P)}{ld}";
    }
}
