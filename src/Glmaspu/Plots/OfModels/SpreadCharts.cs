using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.Plots;

/// <summary>A mixed model's variances side by side.</summary>
internal sealed class VariancesChart : ChartKind<MixedModel>
{
    public override string Name => "variances";

    public override int Rank => 1;

    protected override Figure Draw(MixedModel value)
    {
        bool isGaussian = value.Family == Family.Gaussian;
        VarianceComponent[] shown = [.. value.Variances.SkipLast(isGaussian ? 0 : 1)];
        double total = shown.Sum(variance => variance.Estimate);
        string Label(double variance) =>
            FormattableString.Invariant($"{variance:g3}")
            + (isGaussian ? FormattableString.Invariant($" ({100 * variance / total:0}%)") : "");
        return new Figure(
            "What the covariates leave, by its source",
            isGaussian ? "variance" : "variance on the link's scale",
            ""
        )
            .Add(
                "bar",
                new
                {
                    orientation = "h",
                    x = Array.ConvertAll(shown, variance => variance.Estimate),
                    y = Array.ConvertAll(shown, variance => Figure.Label(variance.Name)),
                    text = Array.ConvertAll(shown, variance => Label(variance.Estimate)),
                    marker = new
                    {
                        color = shown
                            .Select((_, k) => k == value.Variances.Count - 1 ? Figure.Sky : Figure.Blue)
                            .ToArray(),
                    },
                    hovertemplate = "%{y}: %{x:.4~g}<extra></extra>",
                }
            )
            .Layout(
                new { height = 130 + (45 * shown.Length), yaxis = new { type = "category", autorange = "reversed" } }
            );
    }
}

/// <summary>The counts' variance against their mean, which tells a negative binomial law from a Poisson one.</summary>
internal sealed class DispersionChart : ChartKind<NegativeBinomialModel>
{
    private const int MostGroups = 10;

    public override string Name => "dispersion";

    public override int Rank => 1;

    protected override Figure Draw(NegativeBinomialModel value)
    {
        (GlmFit fit, double theta) = (value.Glm, value.Theta);
        int[][] groups = SubjectPoints.Groups(fit.Mean, Math.Clamp(fit.N / 50, 1, MostGroups));
        double[] Means(Func<int, double> own) => Array.ConvertAll(groups, group => group.Average(own));
        object[] x = [.. Means(i => fit.Mean[i]).Cast<object>()];
        return new Figure("Variance against the mean, in groups of subjects", "fitted mean", "variance")
            .Series(0, "observed", x, Means(i => Math.Pow(fit.Y[i] - fit.Mean[i], 2)), joined: false)
            .Series(1, "negative binomial", x, Means(i => fit.Mean[i] * (1 + (fit.Mean[i] / theta))), joined: true)
            .Series(2, "Poisson", x, Means(i => fit.Mean[i]), joined: true);
    }
}

/// <summary>The share above each threshold against the fitted one. Odds that are not proportional take one threshold off the line.</summary>
internal sealed class GradesChart : ChartKind<OrdinalModel>
{
    private const int MostGroups = 6;

    public override string Name => "grades";

    public override int Rank => 1;

    protected override Figure Draw(OrdinalModel value)
    {
        GlmFit fit = value.Glm;
        int[][] groups = SubjectPoints.Groups(fit.Eta, Math.Clamp(fit.N / 80, 1, MostGroups));
        var figure = new Figure(
            "Proportional odds, with 95% intervals: a good fit follows the line",
            "fitted share in a group of subjects",
            "observed share"
        );
        double largest = 0;
        for (int cut = 0; cut < value.Grades.Count - 1; cut++)
        {
            int[] above = Array.ConvertAll(groups, group => group.Count(i => fit.Y[i] > cut));
            double[] observed = [.. above.Zip(groups, (count, group) => (double)count / group.Length)];
            double[] fitted = Array.ConvertAll(groups, group =>
                1 - group.Average(i => fit.Distribution.CumulativeChance(cut, fit.Mean[i])!.Value)
            );
            object bars = Figure.ErrorBars(
                observed,
                above.Zip(groups, (count, group) => Proportion.Interval(count, group.Length))
            );
            figure.Series(cut, $"above {value.Grades[cut]}", [.. fitted.Cast<object>()], observed, joined: false, bars);
            largest = Math.Max(largest, fitted.Max());
        }
        return figure.Add(
            "scatter",
            new
            {
                mode = "lines",
                x = new[] { 0, largest },
                y = new[] { 0, largest },
                line = new { color = Figure.Grey, width = 1 },
                showlegend = false,
                hoverinfo = "skip",
            }
        );
    }
}
