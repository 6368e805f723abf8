using Glmaspu.Data;

namespace Glmaspu.Plots;

/// <summary>Each component's p-value beside the test's own.</summary>
internal sealed class ComponentsChart : ChartKind<TestResult>
{
    public override string Name => "components";

    public override int Rank => 1;

    public static Figure Bars(
        string title,
        string xTitle,
        IReadOnlyList<(string Name, double Log10P, bool IsBound, string Color)> bars
    ) =>
        new Figure(title, xTitle, Figure.MinusLog10P)
            .Add(
                "bar",
                new
                {
                    x = bars.Select(bar => Figure.Label(bar.Name)).ToArray(),
                    y = bars.Select(bar => -bar.Log10P).ToArray(),
                    text = bars.Select(bar => (bar.IsBound ? "≤ " : "") + Summary.PValue(bar.Log10P)).ToArray(),
                    textposition = "outside",
                    cliponaxis = false,
                    constraintext = "none",
                    marker = new { color = bars.Select(bar => bar.Color).ToArray() },
                    hovertemplate = "%{x}: p %{text}<extra></extra>",
                }
            )
            .Layout(new { xaxis = new { type = "category", range = new[] { -0.6, (bars.Count * 1.12) - 0.3 } } })
            .Threshold(-Math.Log10(0.05), "5%");

    protected override bool Suits(TestResult value) => value.Components.Count > 1;

    protected override Figure Draw(TestResult value) =>
        Bars(
            $"{value.Title}{(value.SetName is null ? "" : $" of {value.SetName}")}: p-value of each component",
            value.Components.All(component => component.Name == "inf" || char.IsAsciiDigit(component.Name[0]))
                ? "power (low: dense signal; high: sparse signal)"
                : "component",
            [
                .. value.Components.Select(component =>
                    (component.Name, component.Log10P, component.IsBound, Figure.Blue)
                ),
                (value.ShortTitle, value.Log10P, value.IsBound, Figure.Vermilion),
            ]
        );
}

internal sealed class ComparisonChart : ChartKind<TestComparison>
{
    public override string Name => "comparison";

    protected override Figure Draw(TestComparison value) =>
        ComponentsChart.Bars(
            "p-value of each test",
            "test",
            [.. value.Results.Select(result => (result.Test, result.Log10P, result.IsBound, Figure.Blue))]
        );
}
