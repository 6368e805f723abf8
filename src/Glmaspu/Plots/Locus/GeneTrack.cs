using Glmaspu.Genetics;

namespace Glmaspu.Plots;

/// <summary>The genes beneath a locus plot, in as few rows as leave room for their names.</summary>
internal static class GeneTrack
{
    private const int MostRows = 5;
    private const int RowPixels = 30;

    /// <summary>The plot's height above the genes, and that of the margins.</summary>
    private const int PlotPixels = 250,
        MarginPixels = 120;

    /// <summary>A letter's share of the plot's width in one column of a journal.</summary>
    private const double LetterShare = 0.02;

    public static void Add(Figure figure, GeneShape[] genes, Region shown, string tested)
    {
        (GeneShape Gene, int Row)[] placed = Pack(genes.OrderBy(gene => gene.Name != tested), shown);
        if (placed.Length == 0)
            return;
        int rows = placed.Max(each => each.Row) + 1;
        int pixels = (RowPixels * rows) + 10;
        double share = (double)pixels / (pixels + PlotPixels);
        string hidden = placed.Length < genes.Length ? $"{placed.Length} of {genes.Length} genes" : "";
        figure.Layout(
            new
            {
                height = pixels + PlotPixels + MarginPixels,
                xaxis = new { anchor = "y2" },
                yaxis = new { domain = new[] { share, 1 } },
                yaxis2 = new
                {
                    domain = new[] { 0, share },
                    range = new[] { rows - 0.6, -0.9 },
                    title = new { text = hidden, font = new { size = 11 } },
                    showticklabels = false,
                    showgrid = false,
                    zeroline = false,
                    fixedrange = true,
                },
            }
        );
        foreach ((GeneShape gene, int row) in placed)
        {
            string color = gene.Name == tested ? Figure.Vermilion : Figure.Grey;
            string name = $"<i>{Figure.Label(gene.Name)}</i>";
            AddStretches(figure, [gene.Span], row, color, gene.Exons.Count > 0 ? 1.5 : 5, shortest: 0);
            // An exon of 100 bases would be too narrow to see.
            AddStretches(figure, gene.Exons, row, color, thickness: 9, shortest: (shown.End - shown.Start) / 500);
            figure.NameGene(
                Middle(gene, shown) / LocusChart.Mb,
                row,
                gene.Strand switch
                {
                    '+' => $"{name} →",
                    '-' => $"← {name}",
                    _ => name,
                }
            );
        }
    }

    private static double Middle(GeneShape gene, Region shown) =>
        (Math.Max(gene.Span.Start, shown.Start) + Math.Min(gene.Span.End, shown.End)) / 2.0;

    /// <summary>Each gene goes in the first row where neither it nor its name touches another.</summary>
    private static (GeneShape, int)[] Pack(IEnumerable<GeneShape> genes, Region shown)
    {
        List<(GeneShape Gene, int Row, double From, double To)> placed = [];
        foreach (GeneShape gene in genes)
        {
            double letter = LetterShare * (shown.End - shown.Start);
            double half = letter * (gene.Name.Length + 3) / 2;
            double middle = Math.Max(shown.Start + half, Math.Min(Middle(gene, shown), shown.End - half));
            (double from, double to) = (
                Math.Min(gene.Span.Start - letter, middle - half),
                Math.Max(gene.Span.End, middle + half)
            );
            int row = Enumerable
                .Range(0, MostRows)
                .FirstOrDefault(
                    each => !placed.Exists(other => other.Row == each && other.From < to && from < other.To),
                    -1
                );
            if (row >= 0)
                placed.Add((gene, row, from, to));
        }
        return [.. placed.Select(each => (each.Gene, each.Row))];
    }

    private static void AddStretches(
        Figure figure,
        IReadOnlyList<Region> stretches,
        int row,
        string color,
        double thickness,
        long shortest
    )
    {
        if (stretches.Count == 0)
            return;
        // A gap in the values lifts the pen.
        double?[] x =
        [
            .. stretches.SelectMany(each =>
                new double?[] { each.Start, Math.Max(each.End, each.Start + shortest), null }
            ),
        ];
        figure.Add(
            "scatter",
            new
            {
                mode = "lines",
                yaxis = "y2",
                x = Array.ConvertAll(x, position => position / LocusChart.Mb),
                y = Array.ConvertAll(x, _ => row),
                line = new { color, width = thickness },
                showlegend = false,
                hoverinfo = "skip",
            }
        );
    }
}
