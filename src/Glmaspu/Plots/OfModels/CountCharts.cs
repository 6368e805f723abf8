using Glmaspu.Data;
using Glmaspu.Models;

namespace Glmaspu.Plots;

/// <summary>The observed frequencies hang from the expected ones, on a square-root scale, so a good fit leaves every bar ending near 0.</summary>
internal sealed class RootogramChart : ChartKind<ZeroInflatedModel>
{
    public override string Name => "rootogram";

    public override int Rank => 1;

    protected override Figure Draw(ZeroInflatedModel value)
    {
        int[] counts = CountFrequencies.Shown(value.Mixture.Design);
        double[] observed = [.. counts.Select(count => CountFrequencies.Observed(value.Mixture.Design, count))];
        (double[] own, double[] plain) = (Expected(value.Mixture), Expected(value.Poisson));
        double[] Expected(ZeroInflatedFit fit) => [.. counts.Select(count => CountFrequencies.Expected(fit, count))];
        object Curve(string name, double[] expected, string color, string dash) =>
            new
            {
                name,
                mode = counts.Length > 60 ? "lines" : "lines+markers",
                x = counts,
                y = expected.Select(Math.Sqrt).ToArray(),
                customdata = expected,
                line = new { color, dash },
                hovertemplate = "count %{x}: %{customdata:.1f} expected<extra></extra>",
            };
        return new Figure("Hanging rootogram: in a good fit the bars end near 0", "count", "√ frequency")
            .Add(
                "bar",
                new
                {
                    name = "observed",
                    x = counts,
                    y = observed.Select(Math.Sqrt).ToArray(),
                    @base = own.Zip(observed, (expected, seen) => Math.Sqrt(expected) - Math.Sqrt(seen)).ToArray(),
                    customdata = observed,
                    marker = new { color = Figure.Sky },
                    hovertemplate = "count %{x}: %{customdata} observed<extra></extra>",
                }
            )
            .Add("scatter", Curve($"expected, {OptionNames.Of(value.Family)}", own, Figure.Vermilion, "solid"))
            .Add("scatter", Curve("expected, plain Poisson", plain, Figure.Grey, "dot"))
            .Threshold(0, "")
            .Layout(
                new
                {
                    showlegend = true,
                    legend = new
                    {
                        x = 1,
                        xanchor = "right",
                        y = 1,
                    },
                }
            );
    }
}

/// <summary>Observed against expected zeros, in groups of subjects ordered by their fitted chance of a zero.</summary>
internal sealed class ZerosChart : ChartKind<ZeroInflatedModel>
{
    private const int MostGroups = 10;

    public override string Name => "zeros";

    protected override Figure Draw(ZeroInflatedModel value)
    {
        (ZeroInflatedCount[] laws, ZeroInflatedDesign design) = (value.Mixture.Laws, value.Mixture.Design);
        int[][] groups = SubjectPoints.Groups(
            [.. laws.Select(law => law.ChanceOfZero)],
            Math.Clamp(design.N / 50, 1, MostGroups)
        );
        object Bars(string name, string color, Func<int, double> zeros) =>
            new
            {
                name,
                x = Enumerable.Range(1, groups.Length).ToArray(),
                y = groups.Select(group => group.Sum(i => design.Weights[i] * zeros(i))).ToArray(),
                marker = new { color },
                hovertemplate = "%{y:.1f} zeros",
            };
        return new Figure("Observed and expected zeros", "group of subjects, by rising chance of a zero", "zeros")
            .Add("bar", Bars("observed", Figure.Sky, i => design.Y[i] == 0 ? 1 : 0))
            .Add("bar", Bars($"expected, {OptionNames.Of(value.Family)}", Figure.Vermilion, i => laws[i].ChanceOfZero))
            .Add("bar", Bars("expected, plain Poisson", Figure.Grey, i => value.Poisson.Laws[i].ChanceOfZero))
            .Layout(new { showlegend = true, xaxis = new { dtick = 1 } });
    }
}
