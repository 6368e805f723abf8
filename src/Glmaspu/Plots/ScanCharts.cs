using Glmaspu.Data;
using Glmaspu.Scans;
using MathNet.Numerics.Distributions;

namespace Glmaspu.Plots;

/// <summary>A chart with a point for each tested set.</summary>
internal abstract class ScanChart : ChartKind<ScanResult>
{
    protected override bool Suits(ScanResult value) => value.Tested.Count > 0;

    /// <summary>Such as " of ldl" or " of 3 outcomes", for a title.</summary>
    protected static string Of(ScanResult scan) =>
        scan.Tested.Select(row => row.Outcome).Distinct().ToArray() switch
        {
            [null] => ScanSummary.OutcomeOf(scan) is string outcome ? $" of {outcome}" : "",
            [string only] => $" of {only}",
            var several => $" of {several.Length} outcomes",
        };

    /// <summary>Points that would fall on the same few pixels are drawn once, which keeps 20,000 sets quick. Rows come smallest p-value first.</summary>
    protected static Figure AddPoints(Figure figure, (double X, ScanRow Row, string Color)[] points)
    {
        double width = Math.Max(1e-9, points.Max(point => point.X)),
            height = Math.Max(3, -points[0].Row.Log10P!.Value);
        var ranked = points.Select((point, rank) => (point.X, point.Row, point.Color, Rank: rank));
        var shown = ranked
            .Take(500)
            .Concat(
                ranked
                    .Skip(500)
                    .DistinctBy(point => ((int)(300 * point.X / width), (int)(80 * point.Row.Log10P!.Value / height)))
            )
            .ToArray();
        return figure.Add(
            "scatter",
            new
            {
                mode = "markers",
                x = shown.Select(point => Math.Round(point.X, 3)).ToArray(),
                y = shown.Select(point => Math.Round(-point.Row.Log10P!.Value, 3)).ToArray(),
                text = shown
                    .Select(point => Figure.Label($"{point.Row} ({Summary.Count(point.Row.Variables, "variable")})"))
                    .ToArray(),
                customdata = shown.Select(point => point.Rank).ToArray(),
                marker = new { size = 5, color = shown.Select(point => point.Color).ToArray() },
                hovertemplate = "%{text}<extra></extra>",
            }
        );
    }
}

internal sealed class ManhattanChart : ScanChart
{
    public override string Name => "manhattan";

    public override int Rank => 1;

    protected override Figure Draw(ScanResult value)
    {
        bool located = value.Tested.All(row =>
            row[ScanColumns.Chromosome] is not null && row.Number(ScanColumns.Start) is not null
        );
        var figure = new Figure(
            $"Scan{Of(value)} by {value.Test.Split(',')[0]}{(value.HasMasks ? ", masks combined" : "")}",
            located ? "chromosome" : "set, in input order",
            Figure.MinusLog10P
        );
        Dictionary<ScanRow, (double X, int Band)> places = located
            ? AlongTheGenome(value, figure)
            : InInputOrder(value);
        double threshold =
            0.05
            / (
                value.Record.Shard is { Count: > 1 }
                    ? value.Record.Sets * value.Tested.DistinctBy(row => row.Outcome).Count()
                    : value.Tested.Count
            );
        (double X, ScanRow Row, string Color)[] points =
        [
            .. value.Tested.Select(row =>
                (
                    places[row].X,
                    row,
                    row.PValue <= threshold ? Figure.Vermilion
                    : places[row].Band % 2 == 0 ? Figure.Blue
                    : Figure.Sky
                )
            ),
        ];
        return AddPoints(figure, points)
            .Threshold(-Math.Log10(threshold), "Bonferroni 5%")
            .NameApart(
                points
                    .Take(15)
                    .Where(point => point.Row.PValue <= threshold)
                    .Select(point => (point.X, -point.Row.Log10P!.Value, point.Row.Title))
            );
    }

    private static Dictionary<ScanRow, (double X, int Band)> InInputOrder(ScanResult scan) =>
        scan
            .WholeSets.GroupBy(row => row.Outcome)
            .SelectMany(rows => rows.Index())
            .ToDictionary(row => row.Item, row => (row.Index + 1.0, 0));

    private static Dictionary<ScanRow, (double X, int Band)> AlongTheGenome(ScanResult scan, Figure figure)
    {
        static double Middle(ScanRow row) =>
            (row.Number(ScanColumns.Start)!.Value + (row.Number(ScanColumns.End) ?? 0)) / 2e6;

        IGrouping<string, ScanRow>[] chromosomes =
        [
            .. scan
                .Tested.GroupBy(row => row[ScanColumns.Chromosome]!)
                .OrderBy(rows => ColumnValues.Parse(rows.Key) ?? double.MaxValue)
                .ThenBy(rows => rows.Key, StringComparer.Ordinal),
        ];
        double gap = Math.Max(1e-3, 0.01 * chromosomes.Sum(rows => rows.Max(Middle) - rows.Min(Middle))),
            offset = 0;
        Dictionary<ScanRow, (double, int)> places = [];
        List<double> centres = [];
        foreach (IGrouping<string, ScanRow> rows in chromosomes)
        {
            double first = rows.Min(Middle),
                span = rows.Max(Middle) - first;
            foreach (ScanRow row in rows)
                places[row] = (offset + Middle(row) - first, centres.Count);
            centres.Add(offset + (span / 2));
            offset += span + gap;
        }
        figure.Layout(
            new
            {
                xaxis = new
                {
                    tickvals = centres.ToArray(),
                    ticktext = chromosomes.Select(rows => Figure.Label(rows.Key)).ToArray(),
                    tickangle = 0,
                    showgrid = false,
                    zeroline = false,
                },
            }
        );
        return places;
    }
}

internal sealed class ScanQQChart : ScanChart
{
    public override string Name => "qq";

    protected override Figure Draw(ScanResult value)
    {
        int m = value.Tested.Count;
        double Expected(int rank) => -Math.Log10(rank / (m + 1.0));
        // The k-th smallest of m uniform p-values is Beta(k, m − k + 1).
        double Quantile(int rank, double share) => -Math.Log10(Beta.InvCDF(rank, m - rank + 1, share));
        int[] ranks = [.. Enumerable.Range(0, 61).Select(step => (int)Math.Round(Math.Pow(m, step / 60.0))).Distinct()];
        Figure figure = new Figure(
            FormattableString.Invariant($"QQ plot{Of(value)}, with a 95% band (λ = {value.Lambda:0.00})"),
            $"expected {Figure.MinusLog10P}",
            $"observed {Figure.MinusLog10P}"
        )
            .Add(
                "scatter",
                new
                {
                    mode = "none",
                    x = ranks.Concat(ranks.Reverse()).Select(Expected).ToArray(),
                    y = ranks
                        .Select(rank => Quantile(rank, 0.025))
                        .Concat(ranks.Reverse().Select(rank => Quantile(rank, 0.975)))
                        .ToArray(),
                    fill = "toself",
                    fillcolor = "rgba(128,128,128,0.25)",
                    hoverinfo = "skip",
                }
            )
            .Diagonal(0, Expected(1));
        return AddPoints(figure, [.. value.Tested.Select((row, k) => (Expected(k + 1), row, Figure.Blue))]);
    }
}
