using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>
/// A null model for counts with excess zeros, which <c>NullModel.Fit</c> gives for <see cref="Family.Zip"/> and <see cref="Family.Zinb"/>.
/// A subject is susceptible with chance π (the <c>susceptible</c> part, logit link) and then has a count of mean μ (the <c>rate</c> part, log link).
/// </summary>
/// <remarks>
/// In <c>y ~ age + sex + offset(log(area)) + weights(w) | age</c> the susceptible part follows the bar. Without one it has the rate's
/// covariates, but not its offset. R's pscl models 1 − π, so the signs of its zero part are the opposite.
/// </remarks>
public sealed class ZeroInflatedModel : NullModel
{
    private readonly Formula _formula;
    private readonly Lazy<GlmFit> _allCovariates;

    private ZeroInflatedModel(
        NullModel plain,
        Formula formula,
        Family family,
        GlmFit logistic,
        double[] weights,
        List<string> warnings
    )
        : base(plain)
    {
        string outcome = formula.Outcome.Label;
        var search = new ZeroInflatedSearch(Glm, logistic, weights, family, outcome);
        (_formula, Family, Mixture, Poisson) = (
            formula,
            family,
            search.Fit(warnings),
            ZeroInflatedFit.Plain(Glm, weights, double.PositiveInfinity)
        );
        (LogLikelihood, Deviance, Covariates) = (
            Mixture.LogLikelihood,
            Mixture.Deviance,
            [Glm.Design, logistic.Design]
        );
        var covariance = Mixture.Covariance(sandwich: false);
        Coefficients =
        [
            .. Parts.Both.SelectMany(part =>
                Covariates[part]
                    .Zip(Mixture.Coefficients(part, covariance), (column, c) =>
                        new Coefficient(column.Name, c.Estimate, c.StandardError, Parts.Names[part])
                    )
            ),
        ];
        if (family == Family.Zinb && double.IsInfinity(Theta))
            warnings.Add(
                $"The counts of '{outcome}' are not overdispersed: θ is infinite, so this fit is the zip family's. Use that family."
            );
        (Tamed, int[] contradicted) = TamedMixture.Of(Mixture, Glm, logistic);
        if (contradicted.Length > 0)
            warnings.Add(OutcomeChecks.WildCovariates(outcome, Subjects, contradicted));
        int[] wild = [.. Enumerable.Range(0, N).Where(i => Tamed.Design.Y[i] != Glm.Y[i])];
        if (wild.Length > 0)
            warnings.Add(OutcomeChecks.WildValues(outcome, Subjects, wild, Glm.Y, Tamed.Design.Y));
        NeedsNegativeBinomial = family == Family.Zip && IsOverdispersed(Tamed);
        if (NeedsNegativeBinomial)
            warnings.Add(
                $"The counts of '{outcome}' vary more among the susceptible than Poisson counts do, so standard errors and Wald p-values are too small. zip-vc's default p-value allows for that by the asymptotic method; the zinb family fits better."
            );
        Warnings = warnings;
        _allCovariates = new(() =>
        {
            WeightedBasis span = WeightedBasis.Of([], [.. weights.Select(_ => 1.0)]);
            DesignColumn[] all =
            [
                .. Covariates.SelectMany(columns => columns).Where(column => span.TryAdd(column.Values)),
            ];
            return all.Length == Glm.Design.Count ? Glm : GlmFit.Of(Family.Poisson, Glm.Y, all, Glm.Offset, outcome);
        });
    }

    /// <summary>The negative binomial's θ, in the variance μ + μ² / θ. Infinite for a Poisson count.</summary>
    public double Theta => Mixture.Theta;

    /// <summary>The number of zeros in the data, weighted if the model is.</summary>
    public double ObservedZeros => CountFrequencies.Observed(Mixture.Design, 0);

    /// <summary>The number of zeros that the model expects.</summary>
    public double ExpectedZeros => CountFrequencies.Expected(Mixture, 0);

    internal ZeroInflatedFit Mixture { get; }

    /// <summary>The fit with any wild count pulled in and any wild covariate set aside, which calibrated p-values use.</summary>
    internal ZeroInflatedFit Tamed { get; }

    /// <summary>The plain Poisson fit of the rate's covariates, with the weights.</summary>
    internal ZeroInflatedFit Poisson { get; }

    /// <summary>Each part's design.</summary>
    internal IReadOnlyList<DesignColumn>[] Covariates { get; }

    /// <summary>A plain fit of both parts' covariates, by which a variable that either part explains is found.</summary>
    internal GlmFit AllCovariates => _allCovariates.Value;

    internal bool NeedsNegativeBinomial { get; }

    /// <summary>Whether outcomes drawn from the fit would be like the data.</summary>
    internal bool DescribesItsSample => !NeedsNegativeBinomial && !Mixture.Design.IsWeighted;

    internal int Parameters => Coefficients.Count + (Family == Family.Zinb ? 1 : 0);

    /// <summary>A rootogram's numbers: a row for each count up to the 99.5th percentile (at most 200), with count, observed, expected and expectedPoisson.</summary>
    public DataFrame FrequenciesToDataFrame()
    {
        int[] counts = CountFrequencies.Shown(Mixture.Design);
        return new(
            new Int32DataFrameColumn("count", counts),
            new DoubleDataFrameColumn(
                "observed",
                counts.Select(count => CountFrequencies.Observed(Mixture.Design, count))
            ),
            new DoubleDataFrameColumn("expected", counts.Select(count => CountFrequencies.Expected(Mixture, count))),
            new DoubleDataFrameColumn(
                "expectedPoisson",
                counts.Select(count => CountFrequencies.Expected(Poisson, count))
            )
        );
    }

    /// <summary>A row for this model and one for the plain Poisson fit of the rate's covariates: family, parameters, logLikelihood, aic, expectedZeros.</summary>
    public DataFrame CompareWithPoisson()
    {
        (Family Family, int Parameters, ZeroInflatedFit Fit)[] rows =
        [
            (Family, Parameters, Mixture),
            (Family.Poisson, Glm.Design.Count, Poisson),
        ];
        return new(
            new StringDataFrameColumn("family", rows.Select(row => OptionNames.Of(row.Family))),
            new Int32DataFrameColumn("parameters", rows.Select(row => row.Parameters)),
            new DoubleDataFrameColumn("logLikelihood", rows.Select(row => row.Fit.LogLikelihood)),
            new DoubleDataFrameColumn("aic", rows.Select(row => 2 * (row.Parameters - row.Fit.LogLikelihood))),
            new DoubleDataFrameColumn("expectedZeros", rows.Select(row => CountFrequencies.Expected(row.Fit, 0)))
        );
    }

    internal static ZeroInflatedModel Of(
        Subjects candidates,
        Formula formula,
        Family family,
        double[]? extraOffset = null
    )
    {
        List<string> warnings = [.. Table.WarningsOf(candidates.Data)];
        Formula second = formula.SecondPart ?? formula with { Offsets = [] };
        var frame = new ModelFrame(
            candidates,
            new[] { formula.Outcome, formula.Weights }
                .OfType<Expression>()
                .Concat([.. formula.Variables, .. formula.Offsets, .. second.Variables, .. second.Offsets]),
            warnings
        );
        string outcome = formula.Outcome.Label;
        double[] y = Outcome.Of(frame, formula.Outcome, family, warnings).Values;
        if (!y.Contains(0))
            throw new GlmaspuException(
                $"The outcome '{outcome}' has no zeros in the analysed rows, so they cannot be in excess. Use the poisson family."
            );
        if (y.Max() == 1)
            throw new GlmaspuException(
                $"The outcome '{outcome}' is only 0 or 1, which cannot tell being susceptible from the rate. Use the binomial family."
            );
        double[] weights = formula.Weights is null ? [.. y.Select(_ => 1.0)] : frame.NumbersOf(formula.Weights);
        if (Array.FindIndex(weights, weight => weight <= 0) is int bad and >= 0)
            throw new GlmaspuException(
                FormattableString.Invariant(
                    $"A weight is above 0, but '{formula.Weights!.Label}' is {weights[bad]} in row {frame.Subjects.Rows[bad] + 1}. Correct it, or make it NA to leave the row out."
                )
            );
        NullModel plain = FitPlain(frame.Subjects, formula, Family.Poisson, extraOffset);
        return new(
            plain,
            formula,
            family,
            FitZeros(y, frame.Design(second), frame.Offset(second), outcome),
            weights,
            warnings
        );
    }

    internal override Summary Summarize() => ZeroInflatedSummary.Of(this);

    internal override NullModel On(Subjects subjects) =>
        ReferenceEquals(subjects, Subjects) ? this : Of(subjects, _formula, Family);

    /// <summary>The offset is added to the rate.</summary>
    internal override NullModel WithOffset(double[] offset) => Of(Subjects, _formula, Family, offset);

    /// <summary>A direction that separates zeros from counts here separates them in the mixture too.</summary>
    private static GlmFit FitZeros(double[] y, List<DesignColumn> design, double[] offset, string outcome)
    {
        try
        {
            return GlmFit.Of(
                Family.Binomial,
                [.. y.Select(count => count > 0 ? 1.0 : 0)],
                design,
                offset,
                $"{outcome} > 0"
            );
        }
        catch (GlmaspuException problem)
        {
            throw new GlmaspuException(
                $"The susceptible (zero) part cannot be fitted. {problem.Message} {ZeroInflatedSearch.TwoPartHint}"
            );
        }
    }

    /// <summary>The score for 1 / θ at 0 is both materially and significantly positive.</summary>
    private static bool IsOverdispersed(ZeroInflatedFit fit)
    {
        double score = 0,
            variance = 0,
            scale = 0;
        foreach ((ZeroInflatedCount law, double y, double w) in fit.Laws.Zip(fit.Design.Y, fit.Design.Weights))
        {
            score += w * ((law.RateScore(y) * (y - law.Mean)) - y);
            variance += 2 * w * w * law.Pi * law.Mean * law.Mean;
            scale += w * law.Pi * law.Mean;
        }
        return score > 0.1 * scale && LogProbability.NormalTail(score / Math.Sqrt(variance)) < Math.Log(1e-3);
    }
}
