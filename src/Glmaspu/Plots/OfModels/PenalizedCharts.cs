using Glmaspu.Data;
using Glmaspu.Models;

namespace Glmaspu.Plots;

/// <summary>A chart along log λ, falling from left to right, with a line at the λ in use.</summary>
internal abstract class LambdaChart : ChartKind<PenalizedModel>
{
    protected static Figure Along(PenalizedModel model, string title, string yTitle) =>
        new Figure(title, $"log₁₀ λ (the dashed line is λ = {Summary.Number(model.Lambda)})", yTitle).Layout(
            new
            {
                xaxis = new { autorange = "reversed", zeroline = false },
                shapes = new[]
                {
                    new
                    {
                        type = "line",
                        yref = "paper",
                        y0 = 0,
                        y1 = 1,
                        x0 = Math.Log10(model.Lambda),
                        x1 = Math.Log10(model.Lambda),
                        line = new
                        {
                            color = Figure.Grey,
                            width = 1,
                            dash = "dash",
                        },
                    },
                },
            }
        );
}

/// <summary>The coefficients as the penalty weakens. Those that are largest at the λ in use are coloured and named.</summary>
internal sealed class PathChart : LambdaChart
{
    private const int MostLines = 200,
        Named = 6;

    public override string Name => "path";

    public override int Rank => 2;

    protected override bool Suits(PenalizedModel value) => value.Regression.Path.Count > 0;

    protected override Figure Draw(PenalizedModel value)
    {
        PenalizedFit fit = value.Regression;
        Dictionary<int, double>[] points = [.. fit.Path.Select(point => point.Coefficients.ToDictionary())];
        int[] columns =
        [
            .. points
                .SelectMany(point => point.Keys)
                .Distinct()
                .OrderByDescending(j => Math.Abs(fit.Estimates[j]))
                .Take(MostLines),
        ];
        double[] x = [.. fit.Path.Select(point => Math.Round(Math.Log10(point.Lambda), 4))];
        Figure figure = Along(
                value,
                $"Coefficient path: {OptionNames.Of(value.Penalty)}{(value.Tau is double tau ? $", τ = {Summary.Number(tau)}" : "")}",
                "coefficient"
            )
            .Layout(new { showlegend = true, legend = new { traceorder = "reversed" } });
        foreach ((int rank, int j) in columns.Index().Reverse())
        {
            bool named = rank < Named && fit.Estimates[j] != 0;
            figure.Add(
                "scatter",
                new
                {
                    mode = x.Length > 1 ? "lines" : "markers",
                    x,
                    y = points.Select(point => (float)point.GetValueOrDefault(j)).ToArray(),
                    name = Figure.Label(fit.Columns[j].Name),
                    showlegend = named,
                    line = new { color = named ? Figure.ColorOf(rank) : Figure.Grey, width = named ? 2 : 0.6 },
                }
            );
        }
        return figure;
    }
}

/// <summary>The held-out deviance against λ, a line for each τ.</summary>
internal sealed class CrossValidationChart : LambdaChart
{
    public override string Name => "cv";

    public override int Rank => 1;

    protected override bool Suits(PenalizedModel value) => value.Regression.Validation is { Curve.Count: > 0 };

    protected override Figure Draw(PenalizedModel value)
    {
        CrossValidation validation = value.Regression.Validation!;
        Figure figure = Along(
                value,
                $"{validation.Folds}-fold cross-validation: {OptionNames.Of(value.Penalty)}",
                "held-out deviance per subject ± 1 s.e."
            )
            .Layout(new { showlegend = value.Tau is not null });
        foreach (IGrouping<double, CurvePoint> lane in validation.Curve.GroupBy(point => point.Tuning.Shape))
        {
            figure.Add(
                "scatter",
                new
                {
                    mode = "lines+markers",
                    x = lane.Select(point => Math.Round(Math.Log10(point.Tuning.Lambda), 4)).ToArray(),
                    y = lane.Select(point => (float)point.Deviance).ToArray(),
                    name = value.Tau is null ? "deviance" : $"τ = {Summary.Number(lane.Key)}",
                    marker = new { size = 5 },
                    error_y = new
                    {
                        visible = lane.Key == value.Regression.Tuning.Shape,
                        array = lane.Select(point => (float)point.StandardError).ToArray(),
                        thickness = 0.7,
                        width = 0,
                    },
                }
            );
        }
        return figure;
    }
}
