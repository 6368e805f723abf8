using Glmaspu.Models;
using Glmaspu.Numerics;
using MathNet.Numerics.Distributions;

namespace Glmaspu.Plots;

/// <summary>A diagnostic of a fit, with any penalised or random effects held fixed.</summary>
internal abstract class FitChart : ChartKind<NullModel>
{
    public override int Rank => -1;

    protected static double[] Pearson(GlmFit fit) =>
        [.. fit.ScaledResiduals().Zip(fit.Variance, (r, variance) => variance > 0 ? r / Math.Sqrt(variance) : 0)];

    protected override bool Suits(NullModel value) =>
        value is not (ZeroInflatedModel or SummaryModel or CoxModel or LocoModel);

    protected sealed override Figure Draw(NullModel value) =>
        Draw(
            value switch
            {
                PenalizedModel penalized => penalized.AtEstimates.Glm,
                MixedModel mixed => mixed.Fitted.Conditional,
                _ => value.Glm,
            },
            value.Subjects.Rows
        );

    protected abstract Figure Draw(GlmFit fit, int[] rows);
}

/// <summary>Pearson residuals against the fit, which shows outliers and a variance that changes.</summary>
internal sealed class ResidualsChart : FitChart
{
    public override string Name => "residuals";

    public override int Rank => 0;

    protected override Figure Draw(GlmFit fit, int[] rows)
    {
        double[] pearson = Pearson(fit);
        return SubjectPoints.Add(
            new(
                "Residuals against the fit",
                fit.Family == Family.Ordinal ? "linear predictor" : "fitted mean",
                "Pearson residual"
            ),
            rows,
            fit.Mean,
            pearson,
            i => Math.Abs(pearson[i])
        );
    }
}

/// <summary>A discrete outcome gets randomised quantile residuals (Dunn and Smyth 1996), which are normal if the model is right.</summary>
internal sealed class ResidualQQChart : FitChart
{
    public override string Name => "qq";

    protected override Figure Draw(GlmFit fit, int[] rows)
    {
        var random = new RandomStream(1, Purpose.Simulation, 0);
        double[] residuals = Pearson(fit),
            expected = new double[fit.N];
        for (int i = 0; i < fit.N && !fit.Distribution.IsLinear; i++)
        {
            double Cdf(double y) => fit.Distribution.CumulativeChance(y, fit.Mean[i])!.Value;
            residuals[i] = Normal.InvCDF(
                0,
                1,
                Math.Clamp(double.Lerp(Cdf(fit.Y[i] - 1), Cdf(fit.Y[i]), random.NextUniform()), 1e-15, 1 - 1e-15)
            );
        }
        foreach ((int rank, int i) in Enumerable.Range(0, fit.N).OrderBy(i => residuals[i]).Index())
            expected[i] = Normal.InvCDF(0, 1, (rank + 0.5) / fit.N);
        Figure figure = new Figure(
            "Residuals against a normal law",
            "normal quantile",
            fit.Distribution.IsLinear ? "standardized residual" : "randomized quantile residual"
        ).Diagonal(expected.Min(), expected.Max());
        return SubjectPoints.Add(figure, rows, expected, residuals, i => Math.Abs(residuals[i]));
    }
}

/// <summary>The subjects with the largest Cook's distance are named.</summary>
internal sealed class LeverageChart : FitChart
{
    public override string Name => "leverage";

    protected override Figure Draw(GlmFit fit, int[] rows)
    {
        double[] leverage = fit.Basis.Leverage(),
            residuals = [.. Pearson(fit).Zip(leverage, (r, h) => r / Math.Sqrt(Math.Max(1 - h, 1e-8)))];
        return SubjectPoints.Add(
            new("Leverage, with the largest Cook's distances named", "leverage", "standardized Pearson residual"),
            rows,
            leverage,
            residuals,
            i => residuals[i] * residuals[i] * leverage[i] / Math.Max(1 - leverage[i], 1e-8)
        );
    }
}

/// <summary>The share of cases against the fitted risk, in groups of subjects.</summary>
internal sealed class CalibrationChart : FitChart
{
    public override string Name => "calibration";

    protected override bool Suits(NullModel value) => base.Suits(value) && value.Family == Family.Binomial;

    protected override Figure Draw(GlmFit fit, int[] rows)
    {
        (int Count, double Risk, int Cases)[] groups =
        [
            .. SubjectPoints
                .Groups(fit.Mean, Math.Clamp(fit.N / 20, 2, 10))
                .Select(group => (group.Length, group.Average(i => fit.Mean[i]), (int)group.Sum(i => fit.Y[i]))),
        ];
        double[] observed = [.. groups.Select(group => (double)group.Cases / group.Count)];
        (double Lower, double Upper)[] limits =
        [
            .. groups.Select(group => Proportion.Interval(group.Cases, group.Count)),
        ];
        return new Figure(
            "Calibration, with 95% intervals: a good fit follows the line",
            "mean fitted risk in the group",
            "observed share of cases"
        )
            .Diagonal(
                Math.Min(groups[0].Risk, limits.Min(limit => limit.Lower)),
                Math.Max(groups[^1].Risk, limits.Max(limit => limit.Upper))
            )
            .Add(
                "scatter",
                new
                {
                    mode = "markers",
                    x = groups.Select(group => group.Risk).ToArray(),
                    y = observed,
                    text = groups.Select(group => $"{group.Cases} cases of {group.Count}").ToArray(),
                    error_y = Figure.ErrorBars(observed, limits),
                    marker = new { size = 8, color = Figure.Blue },
                    hovertemplate = "fitted %{x:.3f}: %{text}<extra></extra>",
                }
            );
    }
}
