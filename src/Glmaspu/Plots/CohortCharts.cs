using Glmaspu.Models;
using Glmaspu.Scans;

namespace Glmaspu.Plots;

/// <summary>A line of a <see cref="CohortForest"/>. A cohort without any of the variants has no effect.</summary>
internal sealed record CohortLine(string Name, double? Estimate, double? Lower, double? Upper, double? AlleleCount)
{
    public static CohortLine Of(string name, BurdenEffect effect) =>
        new(name, effect.Estimate, effect.Lower, effect.Upper, effect.AlleleCount);
}

/// <summary>A burden's effect in each cohort, above the one that they share.</summary>
internal static class CohortForest
{
    public const string Kind = "forest";
    public const string Together = "all cohorts";

    public static Figure Of(string set, TestResult result)
    {
        CohortEffects effects = result.ByCohort!;
        CohortLine[] lines =
        [
            .. effects.Names.Zip(effects.Effects, CohortLine.Of),
            CohortLine.Of(Together, effects.Overall),
        ];
        return Of(set, effects.Overall.Measure, CohortEffects.Describe(effects.PValue, effects.ISquared), lines);
    }

    /// <param name="set">What the burden is of.</param>
    /// <param name="measure">What the effect is.</param>
    /// <param name="heterogeneity">A sentence on it.</param>
    /// <param name="lines">The shared effect last.</param>
    public static Figure Of(string set, string measure, string heterogeneity, CohortLine[] lines)
    {
        bool isRatio = measure != GaussianIdentity.Difference;
        double none = isRatio ? 1 : 0;
        (int Index, CohortLine Line)[] shown = [.. lines.Index().Where(line => line.Item.Estimate is not null)];
        double[] estimates = [.. shown.Select(each => each.Line.Estimate!.Value)];
        (double Lower, double Upper)[] limits =
        [
            .. shown.Select(each => (each.Line.Lower!.Value, each.Line.Upper!.Value)),
        ];
        double span =
            limits.Select(limit => limit.Upper).Append(none).Max()
            / limits.Select(limit => limit.Lower).Append(none).Min();
        string[] intervals =
        [
            .. lines.Select(line =>
                line.Estimate is null ? "no estimate" : BurdenEffect.Interval(line.Estimate, line.Lower, line.Upper)
            ),
        ];
        bool IsShared(int index) => index == lines.Length - 1;
        object AxisOf(IEnumerable<string> labels, string side) =>
            new
            {
                side,
                tickvals = Enumerable.Range(0, lines.Length).ToArray(),
                ticktext = labels.Select(Figure.Label).ToArray(),
                range = new[] { lines.Length - 0.5, -0.5 },
                ticks = "outside",
                tickcolor = Figure.Clear,
                zeroline = false,
                showgrid = false,
            };

        return new Figure($"{set} across cohorts", $"burden's {measure} per allele, with its 95% interval", "")
            .Subtitle($"{heterogeneity} In brackets: copies of the alleles.".TrimStart())
            .Add(
                "scatter",
                new
                {
                    mode = "lines",
                    x = new[] { none, none },
                    y = new[] { -0.5, lines.Length - 0.5 },
                    line = new { color = Figure.Grey, width = 1 },
                    hoverinfo = "skip",
                }
            )
            .Add(
                "scatter",
                new
                {
                    mode = "markers",
                    yaxis = "y2",
                    x = estimates,
                    y = shown.Select(each => each.Index).ToArray(),
                    error_x = Figure.ErrorBars(estimates, limits, Figure.Grey),
                    text = shown.Select(each => intervals[each.Index]).ToArray(),
                    marker = new
                    {
                        size = shown.Select(each => IsShared(each.Index) ? 13 : 9).ToArray(),
                        symbol = shown.Select(each => IsShared(each.Index) ? "diamond" : "square").ToArray(),
                        color = shown.Select(each => IsShared(each.Index) ? Figure.Vermilion : Figure.Blue).ToArray(),
                        opacity = 1,
                    },
                    hovertemplate = "%{text}<extra></extra>",
                }
            )
            .Layout(
                new
                {
                    height = 150 + (30 * Math.Max(lines.Length, 4)),
                    // Digits are about 7 pixels wide, and the tool bar takes the last 40.
                    margin = new { r = 50 + (7 * intervals.Max(text => text.Length)) },
                    xaxis = new
                    {
                        type = isRatio ? "log" : "linear",
                        tickvals = isRatio ? Forest.RatioTicks(span) : null,
                        zeroline = false,
                    },
                    yaxis = AxisOf(
                        lines.Select(line => FormattableString.Invariant($"{line.Name} ({line.AlleleCount:#,0})")),
                        "left"
                    ),
                    yaxis2 = AxisOf(intervals, "right"),
                }
            )
            .Layout(new { yaxis2 = new { overlaying = "y" } });
    }
}

internal sealed class ForestChart : ChartKind<TestResult>
{
    public override string Name => CohortForest.Kind;

    public override int Rank => 2;

    protected override bool Suits(TestResult value) => value.ByCohort is not null;

    protected override Figure Draw(TestResult value) => CohortForest.Of(value.Set?.Label ?? "The set", value);
}

/// <summary>Of a gene's best mask.</summary>
internal sealed class MaskForestChart : ChartKind<MaskResults>
{
    public override string Name => CohortForest.Kind;

    protected override bool Suits(MaskResults value) => value.Best?.Result?.ByCohort is not null;

    protected override Figure Draw(MaskResults value) =>
        CohortForest.Of($"{value.Set} {value.Best!.Members.Name}", value.Best.Result!);
}

/// <summary>Of a meta-analysis's top set, and its best mask.</summary>
internal sealed class ScanForestChart : ChartKind<ScanResult>
{
    public override string Name => CohortForest.Kind;

    public override int Rank => -2;

    protected override bool Suits(ScanResult value) =>
        value.Tested.Count > 0 && CohortColumns.NamesIn(value.Record).Length > 0;

    protected override Figure Draw(ScanResult value)
    {
        ScanRow row = value.BestMaskOf(value.Tested[0]);
        CohortLine LineOf(string name, params string[] columns) =>
            new(name, row.Number(columns[0]), row.Number(columns[1]), row.Number(columns[2]), row.Number(columns[3]));
        string[] fields = [CohortColumns.Effect, CohortColumns.Lower, CohortColumns.Upper, CohortColumns.AlleleCount];
        CohortLine[] lines =
        [
            .. CohortColumns
                .NamesIn(value.Record)
                .Select(
                    (name, cohort) => LineOf(name, Array.ConvertAll(fields, field => CohortColumns.Of(cohort, field)))
                ),
            LineOf(
                CohortForest.Together,
                ScanColumns.Effect,
                ScanColumns.Lower,
                ScanColumns.Upper,
                ScanColumns.AlleleCount
            ),
        ];
        string heterogeneity = CohortEffects.Describe(
            row.Number(CohortColumns.PValue),
            row.Number(CohortColumns.ISquared)
        );
        return CohortForest.Of(row.Title, row[ScanColumns.Measure]!, heterogeneity, lines);
    }
}
