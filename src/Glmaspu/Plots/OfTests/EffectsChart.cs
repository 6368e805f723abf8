using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu.Plots;

/// <summary>Each variable's effect on the two parts, with 95% intervals, after Figure 3.8 of Goodman, Chibnik and Cai (2019).</summary>
internal sealed class EffectsChart : ChartKind<TestResult>
{
    private const int MostVariables = 25;

    public override string Name => "effects";

    protected override bool Suits(TestResult value) => value.Details is PartEffects;

    protected override Figure Draw(TestResult value)
    {
        PartEffects.Effect[][] shown =
        [
            .. value
                .Effects.Chunk(2)
                .Index()
                .OrderBy(pair => pair.Item.Min(effect => effect.LogP))
                .Take(MostVariables)
                .OrderBy(pair => pair.Index)
                .Select(pair => pair.Item),
        ];
        string title =
            "Effect of each variable alone"
            + (shown.Length < value.Variables ? $" (the strongest {shown.Length} of {value.Variables})" : "");
        var figure = new Figure(title, "susceptible: log odds ratio", "");
        foreach (int part in Parts.Both)
        {
            PartEffects.Effect[] effects = [.. shown.Select(both => both[part])];
            string[] colors =
            [
                .. effects.Select(effect =>
                    effect.LogP < Math.Log(0.05 / value.Effects.Count) ? Figure.Vermilion : Figure.Blue
                ),
            ];
            figure.Add(
                "scatter",
                new
                {
                    mode = "markers+text",
                    xaxis = part == Parts.Rate ? "x2" : "x",
                    x = effects.Select(effect => double.IsNaN(effect.Estimate) ? 0 : effect.Estimate).ToArray(),
                    y = effects.Select(effect => Figure.Label(effect.Name)).ToArray(),
                    error_x = new
                    {
                        array = effects
                            .Select(effect => double.IsNaN(effect.Estimate) ? 0 : 1.96 * effect.StandardError)
                            .ToArray(),
                        color = Figure.Grey,
                        thickness = 1,
                        width = 0,
                    },
                    text = effects
                        .Select(effect => double.IsNaN(effect.Estimate) ? "no finite estimate" : "")
                        .ToArray(),
                    customdata = effects.Select(effect => Summary.PValue(effect.LogP / LogProbability.Ln10)).ToArray(),
                    marker = new
                    {
                        color = colors,
                        size = effects.Select(effect => double.IsNaN(effect.Estimate) ? 0 : 9).ToArray(),
                        opacity = 1,
                    },
                    hovertemplate = "%{y}: p = %{customdata}<extra></extra>",
                }
            );
        }
        return figure
            .Subtitle("95% intervals. Orange: significant at 5% after Bonferroni's correction within the set")
            .Layout(
                new
                {
                    height = 170 + (20 * shown.Length),
                    yaxis = new
                    {
                        type = "category",
                        autorange = "reversed",
                        dtick = 1,
                    },
                    xaxis = new
                    {
                        domain = new[] { 0, 0.48 },
                        zerolinecolor = Figure.Grey,
                        rangemode = "tozero",
                    },
                    xaxis2 = new
                    {
                        domain = new[] { 0.52, 1 },
                        zerolinecolor = Figure.Grey,
                        rangemode = "tozero",
                        gridcolor = "rgba(128,128,128,0.2)",
                        title = new { text = "rate: log ratio of counts" },
                    },
                }
            );
    }
}
