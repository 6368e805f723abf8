using Glmaspu.Data;
using Glmaspu.Tails;
using MathNet.Numerics.Statistics;

namespace Glmaspu.Plots;

/// <summary>The draws of the best component, with the observed value marked. The axis is compressed, since that value can be thousands of deviations out.</summary>
internal sealed class NullChart : ChartKind<TestResult>
{
    private const int Bins = 40;
    private const double Knee = 3;

    private static readonly double[] Ticks =
    [
        -10,
        -3,
        -1,
        0,
        1,
        2,
        3,
        5,
        .. Enumerable.Range(1, 12).SelectMany(power => new[] { Math.Pow(10, power), 3 * Math.Pow(10, power) }),
    ];

    public override string Name => "null";

    public override int Rank => -1;

    protected override bool Suits(TestResult value) => value.Finding.Tails.Sample is not null;

    protected override Figure Draw(TestResult value)
    {
        NullSample sample = value.Finding.Tails.Sample!;
        bool byComponent = sample.Draws.Length > 1 && sample.Draws.Length == value.Components.Count;
        int component = byComponent
            ? value.Components.Index().First(candidate => candidate.Item == value.Best).Index
            : 0;
        (double mean, double deviation) = sample.Draws[component].MeanStandardDeviation();
        double Place(double statistic) => Math.Asinh((statistic - mean) / (deviation > 0 ? deviation : 1) / Knee);
        double[] draws = [.. sample.Draws[component].Select(draw => Place(draw))];
        double observed = Place(sample.Observed[component]),
            low = draws.Min(),
            width = Math.Max(draws.Max() - low, 0.1) / (Bins - 1e-9);
        KeyValuePair<int, int>[] counts = [.. draws.CountBy(draw => (int)((draw - low) / width))];
        double height = counts.Max(bin => bin.Value),
            span = Math.Max(observed, draws.Max()) - Math.Min(observed, low);
        double[] ticks =
        [
            .. Ticks.Where(tick => span < 7 || tick == 0 || double.IsInteger(Math.Log10(Math.Abs(tick))) && tick > 1),
        ];
        string pValue =
            $"p {((byComponent ? value.Best.IsBound : value.IsBound) ? '≤' : '=')} {Summary.PValue(byComponent ? value.Best.Log10P : value.Log10P)}";
        return new Figure(
            $"{value.Title}: {Summary.Count(draws.Length, "null draw")}{(byComponent ? $" of the best component ({value.Best.Name})" : "")}",
            "statistic, in null standard deviations from its null mean",
            "draws"
        )
            .Add(
                "bar",
                new
                {
                    x = counts.Select(bin => low + ((bin.Key + 0.5) * width)).ToArray(),
                    y = counts.Select(bin => bin.Value).ToArray(),
                    width,
                    customdata = counts.Select(bin => Knee * Math.Sinh(low + ((bin.Key + 0.5) * width))).ToArray(),
                    marker = new { color = Figure.Blue },
                    hovertemplate = "%{y} draws near %{customdata:.2f}<extra></extra>",
                }
            )
            .Add(
                "scatter",
                new
                {
                    mode = "lines",
                    x = new[] { observed, observed },
                    y = new[] { 0, height },
                    line = new { color = Figure.Vermilion },
                    hovertemplate = $"observed: {Summary.Number(Knee * Math.Sinh(observed))}<extra></extra>",
                }
            )
            .NameApart([(observed, height, $"observed, {pValue}")])
            .Layout(
                new
                {
                    xaxis = new
                    {
                        tickvals = ticks.Select(tick => Math.Asinh(tick / Knee)).ToArray(),
                        ticktext = ticks.Select(Summary.Number).ToArray(),
                        zeroline = false,
                    },
                }
            );
    }
}
