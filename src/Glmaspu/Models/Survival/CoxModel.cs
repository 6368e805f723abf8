using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using MathNet.Numerics;

namespace Glmaspu;

/// <summary>Cox's model of the time to an event, which an outcome such as <c>Surv(time, status)</c> gives. A coefficient is a log hazard ratio.</summary>
public sealed class CoxModel : NullModel, IExtensible
{
    /// <summary>Each stratum is a column that is taken out of the draws.</summary>
    private const int MostDrawnStrata = 100;

    /// <summary>For a subject who was never at risk at an event, whose log must still be a number.</summary>
    private const double LeastHazard = 1e-30;

    private readonly LikelihoodPoint _peak;

    private CoxModel(Subjects subjects, Formula formula, Parts parts, GlmFit fit, List<string> warnings)
        : base(formula, subjects, fit, warnings)
    {
        (Design, Sets, Risks, _peak, Strata) = (parts.Design, parts.Sets, parts.Risks, parts.Peak, parts.Strata);
        Coefficients = [.. Design.Coefficients(_peak)];
        (LogLikelihood, Deviance) = (_peak.Value, -2 * _peak.Value);
    }

    /// <summary>The number of subjects who had the event.</summary>
    public int Events => Sets.Instants.Length;

    internal ScaledDesign Design { get; }

    internal RiskSets Sets { get; }

    internal FittedRisks Risks { get; }

    internal int Strata { get; }

    /// <summary>Each subject's log relative hazard.</summary>
    internal double[] Predictors => ScaledDesign.Predictor(Design.Columns, Offset, _peak.Parameters);

    internal string TimeName => SurvivalTimes.VariablesOf(Parsed.Outcome)[^2].Label;

    private double[] Offset { get; init; } = [];

    /// <summary>Whether the working fit has one baseline for all the strata.</summary>
    internal bool HasManyStrata => Strata > MostDrawnStrata;

    internal override string OutcomeName => SurvivalTimes.VariablesOf(Parsed.Outcome)[^1].Label;

    internal override string Noun => "a Cox model";

    internal override bool HasScores => true;

    internal override string Method =>
        $"There {(Events == 1 ? "was" : "were")} {Summary.Count(Events, "event")}, and ties were treated by Efron's (1977) method.";

    internal override string Particulars =>
        $" {Summary.Count(Events, "event")}{(Strata > 1 ? $" in {Strata} strata" : "")}, with Efron's method for ties.";

    internal static CoxModel Of(Subjects candidates, Formula formula, double[]? extraOffset = null)
    {
        List<string> warnings = [];
        int[] codes = new Grouping(formula.Strata).Codes(candidates);
        int[] stratified = Array.FindAll(candidates.Rows, row => codes[row] >= 0);
        var frame = new ModelFrame(
            stratified.Length == candidates.Count ? candidates : new(candidates.Data, stratified),
            [.. SurvivalTimes.VariablesOf(formula.Outcome), .. formula.Variables, .. formula.Offsets],
            warnings
        );
        int[] strata = Array.ConvertAll(frame.Subjects.Rows, row => codes[row]);
        var sets = new RiskSets(SurvivalTimes.Of(frame, formula.Outcome), strata);
        var design = new ScaledDesign(frame, formula, "Cox's model");
        double[] offset = frame.Offset(formula, extraOffset);
        LikelihoodPoint peak = design.Maximize(
            new PartialLikelihood(sets, design.Columns, offset),
            new double[design.Columns.Length],
            formula.Outcome.Label,
            "Remove that covariate, or if one of its levels has no events, put it in strata()."
        );
        double[] predictors = ScaledDesign.Predictor(design.Columns, offset, peak.Parameters);
        var risks = new FittedRisks(sets, predictors);
        var parts = new Parts(design, sets, risks, peak, strata.Distinct().Count());
        double highest = predictors.Max();
        var family = new ProportionalHazards { Risks = Array.ConvertAll(predictors, eta => Math.Exp(eta - highest)) };
        double[] events = sets.Times.Events;
        double[][] baselines = parts.Strata is > 1 and <= MostDrawnStrata ? Indicators(strata) : [];
        GlmFit Working(double[] hazards)
        {
            double[] eta = Array.ConvertAll(hazards, hazard => Math.Log(Math.Max(hazard, LeastHazard)));
            return GlmFit.Working(
                new(family, events, eta),
                Linearization.Of(family, events, eta),
                design.WithIntercept,
                baselines
            );
        }
        GlmFit AsBinary(double[] chances)
        {
            double[] eta = Array.ConvertAll(chances, chance => SpecialFunctions.Logit(Math.Max(chance, LeastHazard)));
            return DrawnFit.Of(new(new BinomialLogit(), events, eta), eta, design.WithIntercept, baselines);
        }
        GlmFit ToDraw(double[] hazards) =>
            family.ChancesIfRare(hazards, events) is { } chances ? AsBinary(chances) : Working(hazards);
        GlmFit fit = Working(risks.Hazards);
        fit.Overlap = parts.Overlap();
        double[] tamed = [.. risks.Hazards.Zip(events, (hazard, happened) => Tamed(hazard, happened, fit.N))];
        int[] wild = [.. Enumerable.Range(0, fit.N).Where(i => tamed[i] != risks.Hazards[i])];
        fit.TameBy(() =>
            parts.Strata <= MostDrawnStrata
                ? new(ToDraw(tamed), [])
                : throw new GlmaspuException(
                    $"Calibrated p-values take at most {MostDrawnStrata} strata, and there are {parts.Strata}. Merge strata, or use a SKAT-family test with asymptotic p-values."
                )
        );
        if (wild.Length > 0)
            warnings.Add(OutcomeChecks.WildCovariates(formula.Outcome.Label, frame.Subjects, wild));
        return new(frame.Subjects, formula, parts, fit, warnings) { Offset = offset };
    }

    (Likelihood Likelihood, double[] Start) IExtensible.With(double[] column) =>
        (new PartialLikelihood(Sets, [.. Design.Columns, column], Offset), _peak.Parameters);

    internal override Summary Summarize()
    {
        Summary usual = base.Summarize();
        static string Ratio(Coefficient c, double errors) =>
            FormattableString.Invariant($"{Math.Exp(c.Estimate + (errors * c.StandardError)):g4}");
        return usual with
        {
            Facts = [usual.Facts[0], $"Partial log-likelihood {Summary.Number(LogLikelihood)}."],
            Table =
            [
                [.. usual.Table[0], "hazard ratio", "95% interval"],
                .. usual
                    .Table.Skip(1)
                    .Zip(Coefficients, string[] (row, c) =>
                        [.. row, Ratio(c, 0), $"{Ratio(c, -1.959964)} to {Ratio(c, 1.959964)}"]
                    ),
            ],
        };
    }

    internal override NullModel On(Subjects subjects) =>
        ReferenceEquals(subjects, Subjects) ? this : Of(subjects, Parsed);

    internal override NullModel WithOffset(double[] offset) => Of(Subjects, Parsed, offset);

    private static double[][] Indicators(int[] strata) =>
        [.. strata.Distinct().Select(stratum => Array.ConvertAll(strata, own => own == stratum ? 1.0 : 0))];

    /// <summary>An event as early, or a survival as long, as only one study in 100 should have, is given a chance of 1 / n.</summary>
    private static double Tamed(double hazard, double happened, int subjects) =>
        happened == 1 && hazard < TamedFit.Surprise / subjects ? 1.0 / subjects
        : hazard > Math.Log(subjects / TamedFit.Surprise) ? Math.Log(subjects)
        : hazard;

    private sealed record Parts(ScaledDesign Design, RiskSets Sets, FittedRisks Risks, LikelihoodPoint Peak, int Strata)
    {
        /// <summary>The information about x is xᵀΛx, less its squared means at risk, less what the covariates explain of the rest.</summary>
        public ScoreOverlap Overlap()
        {
            double[][] means = Array.ConvertAll(Design.Columns, column => Risks.MeansAtRisk(column));
            CholeskyFactor information = Peak.Factor(means.Length)!;
            return x =>
            {
                double[] own = Risks.MeansAtRisk(x);
                var weighted = new double[x.Length];
                TensorPrimitives.Multiply(x, Risks.Hazards, weighted);
                double[] withCovariates =
                [
                    .. Design.Columns.Zip(means, (column, mean) =>
                        TensorPrimitives.Dot<double>(column, weighted) - TensorPrimitives.Dot<double>(mean, own)
                    ),
                ];
                information.Whiten(withCovariates);
                return [.. own, .. withCovariates];
            };
        }
    }
}
