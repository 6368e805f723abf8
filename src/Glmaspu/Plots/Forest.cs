using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Scans;

namespace Glmaspu.Plots;

/// <summary>A line of a <see cref="Forest"/>.</summary>
/// <param name="Name">A mask or an outcome.</param>
/// <param name="Log10P">Null if it was not tested.</param>
/// <param name="Text">Its p-value, or why it has none.</param>
internal sealed record ForestLine(string Name, double? Log10P, string Text)
{
    public bool IsMarked { get; init; }

    public string? Measure { get; init; }

    public (double Estimate, double Lower, double Upper)? Effect { get; init; }

    /// <summary>The carriers behind the effect, as cases / controls if the outcome is binary.</summary>
    public string Carriers { get; init; } = "";

    public static ForestLine Of(string name, ScanRow row, ScanRow withEffect) =>
        new(
            name,
            row.Log10P,
            row.IsTested ? row.ShownPValue
                : row.HasFailed ? "failed"
                : row.Status
        )
        {
            Measure = withEffect[ScanColumns.Measure],
            Carriers = BurdenEffect.ShownCarriers(
                (int?)withEffect.Number(ScanColumns.Carriers),
                (int?)withEffect.Number(ScanColumns.CaseCarriers)
            ),
            Effect = EffectOf(
                withEffect.Number(ScanColumns.Effect),
                withEffect.Number(ScanColumns.Lower),
                withEffect.Number(ScanColumns.Upper)
            ),
        };

    public static ForestLine Of(string name, TestComponent pValue, BurdenEffect? burden) =>
        new(name, pValue.Log10P, (pValue.IsBound ? "≤ " : "") + Summary.PValue(pValue.Log10P))
        {
            Measure = burden?.Measure,
            Carriers = BurdenEffect.ShownCarriers(burden?.Carriers, burden?.CaseCarriers),
            Effect = EffectOf(burden?.Estimate, burden?.Lower, burden?.Upper),
        };

    private static (double, double, double)? EffectOf(double? estimate, double? lower, double? upper) =>
        estimate is null || lower is null || upper is null ? null : (estimate.Value, lower.Value, upper.Value);
}

/// <summary>Lines of p-values as bars, with their burdens' effects beside them: a panel for ratios and one for differences.</summary>
internal static class Forest
{
    private const double Gap = 0.05;

    public static Figure Of(string title, string subtitle, ForestLine[] lines)
    {
        IGrouping<bool, (int Index, ForestLine Item)>[] panels =
        [
            .. lines
                .Index()
                .Where(line => line.Item.Effect is not null)
                .GroupBy(line => line.Item.Measure != GaussianIdentity.Difference),
        ];
        double width = (1 - (Gap * panels.Length)) / (1 + panels.Length);
        double longest = Math.Max(3, lines.Max(line => -line.Log10P ?? 0));
        string split = lines.Any(line => line.Measure == BinomialLogit.OddsRatio) ? " (cases / controls)" : "";
        Figure figure = new Figure(title, Figure.MinusLog10P, "")
            .Subtitle(
                panels.Length == 0
                    ? subtitle
                    : $"{subtitle} Effects per allele, with 95% intervals and carriers{split}."
            )
            .Add(
                "bar",
                new
                {
                    orientation = "h",
                    x = lines.Select(line => -line.Log10P ?? 0).ToArray(),
                    y = Enumerable.Range(0, lines.Length).ToArray(),
                    text = lines.Select(line => Figure.Label(line.Text)).ToArray(),
                    textposition = "outside",
                    cliponaxis = false,
                    constraintext = "none",
                    width = 0.6,
                    marker = new { color = lines.Select(ColorOf).ToArray() },
                    hoverinfo = "skip",
                }
            )
            .Layout(
                new
                {
                    // Letters are about 7 pixels wide, and a panel needs 100.
                    meta = new
                    {
                        leastWidth = (7 * lines.Max(line => line.Name.Length + line.Carriers.Length))
                            + 20
                            + (100 * (1 + panels.Length)),
                    },
                    height = 150 + (28 * Math.Max(lines.Length, 5)),
                    // The room for the longest bar's label.
                    xaxis = new
                    {
                        tickangle = 0,
                        domain = new[] { 0, width },
                        range = new[] { 0, longest * (1.25 + (0.1 * panels.Length)) },
                    },
                    yaxis = new
                    {
                        tickvals = Enumerable.Range(0, lines.Length).ToArray(),
                        ticktext = lines.Select(line => Figure.Label(line.Name)).ToArray(),
                        range = new[] { lines.Length - 0.5, -0.5 },
                        // Ticks that cannot be seen keep the names off the bars.
                        ticks = "outside",
                        tickcolor = Figure.Clear,
                        zeroline = false,
                        showgrid = false,
                    },
                }
            );
        foreach ((int panel, IGrouping<bool, (int Index, ForestLine Item)> members) in panels.Index())
        {
            double start = (panel + 1) * (width + Gap);
            AddEffects(
                figure,
                panel + 2,
                [start, Math.Min(1, start + width)],
                isRatio: members.Key,
                [.. members],
                lines.Length
            );
        }
        return panels.Length == 0 ? figure : AddCarriers(figure, 1 + panels.Length, lines);
    }

    /// <summary>Firth's ratio is above 1 for a few carriers of whom none is a case, so a reader needs the counts beside it.</summary>
    private static Figure AddCarriers(Figure figure, int lastAxis, ForestLine[] lines)
    {
        // Digits are about 8 pixels wide, and the tool bar takes the last 40.
        int room = 45 + (8 * lines.Max(line => line.Carriers.Length));
        return figure.Layout(
            new
            {
                margin = new { r = room },
                yaxis2 = new
                {
                    anchor = $"x{lastAxis}",
                    side = "right",
                    tickvals = Enumerable.Range(0, lines.Length).ToArray(),
                    ticktext = lines.Select(line => line.Carriers).ToArray(),
                    range = new[] { lines.Length - 0.5, -0.5 },
                    ticks = "outside",
                    tickcolor = Figure.Clear,
                    zeroline = false,
                    showgrid = false,
                },
            }
        );
    }

    private static string ColorOf(ForestLine line) => line.IsMarked ? Figure.Vermilion : Figure.Blue;

    private static void AddEffects(
        Figure figure,
        int axis,
        double[] domain,
        bool isRatio,
        (int Index, ForestLine Item)[] members,
        int lines
    )
    {
        (double Estimate, double Lower, double Upper)[] effects = [.. members.Select(line => line.Item.Effect!.Value)];
        double[] estimates = [.. effects.Select(effect => effect.Estimate)];
        double none = isRatio ? 1 : 0;
        string measures = string.Join(" or ", members.Select(line => line.Item.Measure).Distinct());
        double span =
            effects.Max(effect => Math.Max(effect.Upper, none)) / effects.Min(effect => Math.Min(effect.Lower, none));
        object scale = new
        {
            domain,
            anchor = "y2",
            type = isRatio ? "log" : "linear",
            tickvals = isRatio ? RatioTicks(span) : null,
            tickangle = 0,
            title = new { text = $"burden's {measures}" },
            gridcolor = Figure.Faint,
            zeroline = false,
        };
        figure
            .Add(
                "scatter",
                new
                {
                    mode = "lines",
                    xaxis = $"x{axis}",
                    yaxis = "y2",
                    x = new[] { none, none },
                    y = new[] { -0.5, lines - 0.5 },
                    line = new { color = Figure.Grey, width = 1 },
                    hoverinfo = "skip",
                }
            )
            .Add(
                "scatter",
                new
                {
                    mode = "markers",
                    xaxis = $"x{axis}",
                    yaxis = "y2",
                    x = estimates,
                    y = members.Select(line => line.Index).ToArray(),
                    error_x = Figure.ErrorBars(
                        estimates,
                        effects.Select(effect => (effect.Lower, effect.Upper)),
                        Figure.Grey
                    ),
                    text = effects
                        .Select(effect => BurdenEffect.Interval(effect.Estimate, effect.Lower, effect.Upper))
                        .ToArray(),
                    marker = new { size = 8, color = members.Select(line => ColorOf(line.Item)).ToArray() },
                    hovertemplate = "%{text}<extra></extra>",
                }
            )
            .Layout(axis == 2 ? new { xaxis2 = scale } : new { xaxis3 = scale });
    }

    /// <summary>Plotly's own labels on a short logarithmic axis are bare digits, so that 0.5 reads as 5.</summary>
    public static double[]? RatioTicks(double span) =>
        span switch
        {
            < 3 => null,
            < 100 => [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50],
            _ => [0.001, 0.01, 0.1, 1, 10, 100, 1000],
        };
}
