using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.SetTests;

namespace Glmaspu.Plots;

/// <summary>Kaplan–Meier curves with their 95% bands.</summary>
internal static class SurvivalCurves
{
    private const int MostSteps = 600;

    public static Figure Of(string title, CoxModel model, params (string Name, int[] Subjects)[] groups)
    {
        SurvivalTimes times = model.Sets.Times;
        var figure = new Figure(title, model.TimeName, "share without the event");
        foreach ((int index, (string name, int[] subjects)) in groups.Index())
        {
            List<SurvivalStep> all = KaplanMeier.Of(times, subjects);
            int stride = 1 + (all.Count / MostSteps);
            SurvivalStep[] steps = [.. all.Where((_, k) => k % stride == 0 || k == all.Count - 1)];
            double[] x = Array.ConvertAll(steps, step => step.Time);
            double[] Rounded(Func<SurvivalStep, double> value) =>
                Array.ConvertAll(steps, step => Math.Round(value(step), 6));
            object Edge(Func<SurvivalStep, double> value, string fill) =>
                new
                {
                    mode = "lines",
                    x,
                    y = Rounded(value),
                    line = new { width = 0, shape = "hv" },
                    fill,
                    fillcolor = Figure.ColorOf(index) + "26",
                    showlegend = false,
                    hoverinfo = "skip",
                };
            string events = Summary.Count((long)subjects.Sum(i => times.Events[i]), "event");
            figure
                .Add("scatter", Edge(step => step.Lower, "none"))
                .Add("scatter", Edge(step => step.Upper, "tonexty"))
                .Add(
                    "scatter",
                    new
                    {
                        name = Figure.Label($"{name}: {events} in {Summary.Count(subjects.Length, "subject")}"),
                        mode = "lines",
                        x,
                        y = Rounded(step => step.Share),
                        customdata = Array.ConvertAll(steps, step => step.AtRisk),
                        line = new
                        {
                            color = Figure.ColorOf(index),
                            shape = "hv",
                            dash = index == 0 ? "solid" : "dash",
                        },
                        hovertemplate = "%{x}: %{y:.3f}, with %{customdata} at risk<extra></extra>",
                    }
                );
        }
        return figure.Layout(
            new
            {
                showlegend = true,
                legend = new
                {
                    x = 0.01,
                    y = 0.02,
                    yanchor = "bottom",
                    traceorder = "normal",
                },
            }
        );
    }
}

internal sealed class SurvivalChart : ChartKind<CoxModel>
{
    public override string Name => "survival";

    protected override Figure Draw(CoxModel value) =>
        SurvivalCurves.Of(
            "Kaplan–Meier curve, with its 95% band",
            value,
            ("everyone", [.. Enumerable.Range(0, value.N)])
        );
}

/// <summary>Carriers of a set, or of its best mask, against the rest. Where nearly all carry something, those above the median burden.</summary>
internal sealed class CarrierSurvivalChart : ChartKind<IHasVariants>
{
    private const double MostCarriers = 0.8;

    public override string Name => "survival";

    public override int Rank => -1;

    protected override bool Suits(IHasVariants value) => ResultOf(value)?.Model is CoxModel;

    protected override Figure Draw(IHasVariants value)
    {
        TestResult result = ResultOf(value)!;
        PreparedSet set = result.Finding.Set;
        int[] columns = [.. set.Variables.Select(variable => variable.Column)];
        using var scratch = new Scratch();
        var burden = new Burden(set.Source, columns, result.N, scratch);
        int[] everyone = [.. Enumerable.Range(0, result.N)];
        int[] high = Array.FindAll(everyone, burden.Carries);
        string name = value is MaskResults masks ? $"carriers of {masks.Best!.Members.Name}" : "carriers";
        if (
            high.Length == 0
            || high.Length > MostCarriers * result.N
            || !columns.All(column => set.Summary.Facts[column].CountsAlleles)
        )
        {
            double[] sorted = [.. burden.Values.Order()];
            double cut = Math.Min(
                sorted[sorted.Length / 2],
                sorted.Where(sum => sum < sorted[^1]).DefaultIfEmpty(sorted[0]).Max()
            );
            (high, name) = (Array.FindAll(everyone, i => burden.Values[i] > cut), $"sum above {Summary.Number(cut)}");
        }
        if (high.Length == 0)
            throw new GlmaspuException(
                "The set's variables add up to the same in everyone, so there are no groups to compare."
            );
        return SurvivalCurves
            .Of(
                "Kaplan–Meier curves, with 95% bands",
                (CoxModel)result.Model,
                ("the rest", [.. everyone.Except(high)]),
                (name, high)
            )
            .Subtitle("Not adjusted for the covariates.");
    }

    private static TestResult? ResultOf(IHasVariants value) =>
        value as TestResult ?? (value as MaskResults)?.Best?.Result;
}

/// <summary>Deviance residuals against the linear predictor, which shows subjects whose event came far too early or too late.</summary>
internal sealed class SurvivalResidualsChart : ChartKind<CoxModel>
{
    public override string Name => "residuals";

    public override int Rank => -1;

    protected override Figure Draw(CoxModel value)
    {
        GlmFit fit = value.Glm;
        double[] residuals =
        [
            .. fit.Y.Zip(fit.Mean, (y, hazard) =>
                Math.CopySign(Math.Sqrt(Math.Max(0, fit.Distribution.UnitDeviance(y, hazard))), y - hazard)
            ),
        ];
        return SubjectPoints.Add(
            new("Residuals against the fit", "log of the relative hazard", "deviance residual"),
            value.Subjects.Rows,
            value.Predictors,
            residuals,
            i => Math.Abs(residuals[i])
        );
    }
}

/// <summary>The covariates' joint effect over time, from Schoenfeld's residuals (Grambsch and Therneau 1994).</summary>
internal sealed class HazardsChart : ChartKind<CoxModel>
{
    private const int MostGroups = 8;
    private const int FewestEvents = 15;

    public override string Name => "hazards";

    public override int Rank => -1;

    protected override bool Suits(CoxModel value) => value.Coefficients.Count > 0;

    protected override Figure Draw(CoxModel value)
    {
        double[] eta = value.Predictors;
        double[] means = value.Risks.MeansAtRisk(eta);
        double[] squares = value.Risks.MeansAtRisk(Array.ConvertAll(eta, x => x * x));
        double[] ofEvents = value.Sets.OfEvents(eta);
        (double Time, double Effect, double Margin)[] points =
        [
            .. from events in SubjectPoints.Groups(
                value.Sets.Instants,
                Math.Clamp(value.Events / FewestEvents, 1, MostGroups)
            )
            let information = events.Sum(k => squares[k] - (means[k] * means[k]))
            where information > 0
            select (
                events.Average(k => value.Sets.Instants[k]),
                1 + (events.Sum(k => ofEvents[k] - means[k]) / information),
                1.96 / Math.Sqrt(information)
            ),
        ];
        double[] effects = Array.ConvertAll(points, point => point.Effect);
        return new Figure(
            "Proportional hazards: a good fit follows the line",
            value.TimeName,
            "effect then ÷ fitted effect"
        )
            .Subtitle("The covariates together, in groups of events, with 95% intervals.")
            .Series(
                0,
                "",
                [.. points.Select(point => (object)point.Time)],
                effects,
                joined: false,
                Figure.ErrorBars(
                    effects,
                    points.Select(point => (point.Effect - point.Margin, point.Effect + point.Margin))
                )
            )
            .Threshold(1, "")
            .Layout(new { showlegend = false });
    }
}
