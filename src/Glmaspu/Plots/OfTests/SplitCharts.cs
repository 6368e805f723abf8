using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu.Plots;

/// <summary>The "p-value lottery": what each split would have reported alone, beside their combination.</summary>
internal sealed class SplitsChart : ChartKind<TestResult>
{
    public override string Name => "splits";

    public override int Rank => 2;

    protected override bool Suits(TestResult value) => value.Details is SplitHistory { Usable.Count: > 1 };

    protected override Figure Draw(TestResult value)
    {
        PolygenicScores[] splits = [.. value.SplitHistory.Usable.OrderByDescending(split => split.LogP)];
        object Points(string name, string color, string symbol, Func<PolygenicScores, double> logP) =>
            new
            {
                name,
                mode = "markers",
                x = Enumerable.Range(1, splits.Length).ToArray(),
                y = splits.Select(split => -logP(split) / LogProbability.Ln10).ToArray(),
                text = splits.Select(split => Summary.PValue(logP(split) / LogProbability.Ln10)).ToArray(),
                marker = new
                {
                    size = 7,
                    color,
                    symbol,
                },
                hovertemplate = "p = %{text}<extra></extra>",
            };
        return new Figure("The p-value of each split", "split, from least to most significant", Figure.MinusLog10P)
            .Add("scatter", Points("polygenic score alone", Figure.Orange, "circle-open", split => split.LogPs[0]))
            .Add("scatter", Points("all components", Figure.Blue, "circle", split => split.LogP))
            .Add(
                "scatter",
                new
                {
                    name = $"all splits: p = {Summary.PValue(value.Log10P)}",
                    mode = "lines",
                    x = new[] { 0, splits.Length + 1 },
                    y = new[] { -value.Log10P, -value.Log10P },
                    line = new { color = Figure.Vermilion },
                    hoverinfo = "skip",
                }
            )
            .Layout(
                new
                {
                    showlegend = true,
                    legend = new { orientation = "h", y = -0.22 },
                    yaxis = new { rangemode = "tozero" },
                }
            )
            .Threshold(-Math.Log10(0.05), "p = 0.05");
    }
}

/// <summary>The variables that screening kept most often.</summary>
internal sealed class SelectionChart : ChartKind<TestResult>
{
    private const int MostShown = 30;

    public override string Name => "selection";

    public override int Rank => -1;

    protected override bool Suits(TestResult value) => value.Details is SplitHistory;

    protected override Figure Draw(TestResult value)
    {
        (int Variable, double Share)[] top =
        [
            .. value.SplitHistory.MostSelected(j => value.Scores[j].Score).Take(MostShown),
        ];
        return new Figure(
            "How often each variable was selected",
            top.Length < value.Variables
                ? $"the first {top.Length} of {Summary.Count(value.Variables, "variable")}"
                : "variable",
            "share of the splits"
        )
            .Add(
                "bar",
                new
                {
                    x = top.Select(one => Figure.Label(value.Scores[one.Variable].Name)).ToArray(),
                    y = top.Select(one => one.Share).ToArray(),
                    marker = new { color = Figure.Blue },
                    hovertemplate = "%{x}: %{y}<extra></extra>",
                }
            )
            .Layout(
                new { xaxis = new { type = "category" }, yaxis = new { tickformat = ".0%", range = new[] { 0, 1.02 } } }
            );
    }
}
