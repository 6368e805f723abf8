using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using MathNet.Numerics;

namespace Glmaspu;

/// <summary>A proportional odds model for ordered grades. Its coefficients begin with the thresholds, such as <c>mild|severe</c>.</summary>
public sealed class OrdinalModel : NullModel, IExtensible
{
    private readonly ScaledDesign _design;
    private readonly LikelihoodPoint _peak;

    private OrdinalModel(
        Subjects subjects,
        Formula formula,
        Grades grades,
        ScaledDesign design,
        LikelihoodPoint peak,
        GlmFit fit,
        List<string> warnings
    )
        : base(formula, subjects, fit, warnings)
    {
        (_design, _peak, Grades) = (design, peak, grades.Names);
        Coefficients = [.. Enumerable.Range(0, Grades.Count - 1).Select(Threshold), .. design.Coefficients(peak)];
        (LogLikelihood, Deviance) = (peak.Value, -2 * peak.Value);
    }

    /// <summary>The grades that occur, from the lowest. A positive coefficient goes with higher grades.</summary>
    public IReadOnlyList<string> Grades { get; }

    internal override string OutcomeName => Models.Grades.VariableOf(Parsed.Outcome).Label;

    internal override string Noun => "an ordinal model";

    internal override bool HasScores => true;

    internal override string Particulars => $" Proportional odds of the grades {string.Join(" < ", Grades)}.";

    internal static OrdinalModel Of(Subjects candidates, Formula formula, double[]? extraOffset = null)
    {
        List<string> warnings = [];
        Expression outcome = Models.Grades.VariableOf(formula.Outcome);
        var frame = new ModelFrame(candidates, [outcome, .. formula.Variables, .. formula.Offsets], warnings);
        var grades = Models.Grades.Of(frame, formula.Outcome);
        var design = new ScaledDesign(frame, formula, "An ordinal model");
        double[] offset = frame.Offset(formula, extraOffset);
        double[] thresholds =
        [
            .. Enumerable
                .Range(0, grades.Names.Length - 1)
                .Select(cut =>
                    SpecialFunctions.Logit(grades.Values.Average(y => y <= cut ? 1.0 : 0)) + offset.Average()
                ),
        ];
        LikelihoodPoint peak = design.Maximize(
            new GradeLikelihood(grades.Values, design.Columns, offset),
            [.. thresholds, .. new double[design.Columns.Length]],
            outcome.Label,
            "Remove that covariate, merge its rare levels or leave those rows out."
        );
        var response = new Response(new ProportionalOdds(peak.Parameters[..thresholds.Length]), grades.Values, offset);
        double[] eta = ScaledDesign.Predictor(design.Columns, offset, peak.Parameters);
        GlmFit fit = Working(response, eta, design);
        int[] wild = [.. Enumerable.Range(0, fit.N).Where(i => IsWild(fit, i))];
        double typical = eta.Average();
        fit.TameBy(() =>
            new(ToDraw(response, [.. eta.Select((own, i) => wild.Contains(i) ? typical : own)], design), [])
        );
        if (wild.Length > 0)
            warnings.Add(OutcomeChecks.WildCovariates(outcome.Label, frame.Subjects, wild));
        return new(frame.Subjects, formula, grades, design, peak, fit, warnings);
    }

    (Likelihood Likelihood, double[] Start) IExtensible.With(double[] column) =>
        (new GradeLikelihood(Glm.Y, [.. _design.Columns, column], Glm.Offset), _peak.Parameters);

    internal override NullModel On(Subjects subjects) =>
        ReferenceEquals(subjects, Subjects) ? this : Of(subjects, Parsed);

    internal override NullModel WithOffset(double[] offset) => Of(Subjects, Parsed, offset);

    /// <summary>The thresholds are taken out of the scores with the covariates.</summary>
    private static GlmFit Working(Response response, double[] eta, ScaledDesign design)
    {
        var at = Linearization.Of(response.Distribution, response.Y, eta);
        return GlmFit.Working(
            response,
            at,
            design.WithIntercept,
            ((ProportionalOdds)response.Distribution).ThresholdShares(at)
        );
    }

    private static GlmFit ToDraw(Response response, double[] eta, ScaledDesign design)
    {
        var odds = (ProportionalOdds)response.Distribution;
        return DrawnFit.Of(
            response,
            eta,
            design.WithIntercept,
            odds.ThresholdShares(Linearization.Of(odds, response.Y, eta))
        );
    }

    /// <summary>Whether a grade as far out should turn up in fewer than one such study in 100.</summary>
    private static bool IsWild(GlmFit fit, int i)
    {
        double UpTo(double grade) => fit.Distribution.CumulativeChance(grade, fit.Mean[i])!.Value;
        return Math.Min(UpTo(fit.Y[i]), 1 - UpTo(fit.Y[i] - 1)) < TamedFit.Surprise / fit.N;
    }

    /// <summary>Where the covariates are 0, and not at their means.</summary>
    private Coefficient Threshold(int cut)
    {
        double[] combination =
        [
            .. Enumerable.Range(0, Grades.Count - 1).Select(other => other == cut ? 1.0 : 0),
            .. _design.Means.Zip(_design.Deviations, (mean, deviation) => mean / deviation),
        ];
        return ScaledDesign.CoefficientOf($"{Grades[cut]}|{Grades[cut + 1]}", combination, _peak);
    }
}
