using Glmaspu.Data;
using Glmaspu.Models;

namespace Glmaspu;

/// <summary>A null model for overdispersed counts, which <see cref="Family.Negbin"/> gives.</summary>
public sealed class NegativeBinomialModel : NullModel
{
    private NegativeBinomialModel(ModelFrame frame, Formula formula, GlmFit fit, List<string> warnings)
        : base(formula, frame.Subjects, fit, warnings)
    {
        double theta = ((NegativeBinomialLog)fit.Distribution).Theta;
        Theta = theta >= NegativeBinomialLog.LargestTheta ? double.PositiveInfinity : theta;
        Coefficients =
        [
            .. fit
                .Design.Zip(fit.Estimates(), fit.StandardErrors())
                .Select(c => new Coefficient(c.First.Name, c.Second, c.Third)),
        ];
        Deviance = fit.Deviance;
        LogLikelihood = fit.Distribution.LogLikelihood(fit.Y, Deviance);
    }

    /// <summary>θ in the variance μ + μ² / θ. It is infinite if the counts vary no more than Poisson ones.</summary>
    public double Theta { get; }

    internal override string Noun => "a negative binomial model";

    internal override bool HasScores => true;

    internal static NegativeBinomialModel Of(Subjects candidates, Formula formula, double[]? extraOffset = null)
    {
        List<string> warnings = [];
        var frame = new ModelFrame(candidates, [formula.Outcome, .. formula.Variables, .. formula.Offsets], warnings);
        double[] y = Outcome.Of(frame, formula.Outcome, Family.Negbin, warnings).Values;
        string name = formula.Outcome.Label;
        GlmFit start = GlmFit.Of(Family.Negbin, y, frame.Design(formula), frame.Offset(formula, extraOffset), name);
        GlmFit fit = NegativeBinomialLog.Fit(start, y, name);
        warnings.AddRange(OutcomeChecks.Warnings(fit, name, frame.Subjects));
        return new(frame, formula, fit, warnings);
    }

    internal override Summary Summarize()
    {
        Summary usual = base.Summarize();
        string theta = double.IsInfinity(Theta)
            ? "θ is infinite: the counts vary no more than Poisson ones."
            : $"θ {Summary.Number(Theta)}: a count's variance is μ + μ² / θ.";
        return usual with { Facts = [.. usual.Facts, theta] };
    }

    internal override NullModel On(Subjects subjects) =>
        ReferenceEquals(subjects, Subjects) ? this : Of(subjects, Parsed);

    internal override NullModel WithOffset(double[] offset) => Of(Subjects, Parsed, offset);
}
