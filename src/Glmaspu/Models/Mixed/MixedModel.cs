using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Models;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>A null model for related subjects, which a <see cref="Kinship"/> or a term such as <c>(1 | family)</c> gives.</summary>
public sealed class MixedModel : NullModel
{
    private const string Residual = "residual";

    private readonly Kinship? _kinship;

    private MixedModel(
        NullModel plain,
        Subjects subjects,
        Formula formula,
        Kinship? kinship,
        MixedFit fit,
        GlmFit tamed
    )
        : base(plain, subjects, fit.Rows)
    {
        (_kinship, Plain, Fitted) = (kinship, plain.Glm, fit);
        IReadOnlyList<CovarianceTerm> terms = fit.Whitening.Related.Terms;
        Variances =
        [
            .. terms.Zip(fit.Ratios, (term, ratio) => new VarianceComponent(term.Name, ratio * Glm.Dispersion)),
            new(Residual, Glm.Dispersion),
        ];
        if (Family == Family.Gaussian && terms[0] is { IsKinship: true, Joins: true })
            Heritability = Variances[0].Estimate / Variances.Sum(variance => variance.Estimate);
        Coefficients =
        [
            .. Plain
                .Design.Zip(fit.Estimates, Glm.StandardErrors())
                .Select(c => new Coefficient(c.First.Name, c.Second, c.Third)),
        ];
        LogLikelihood = fit.LogLikelihood;
        Deviance = Family == Family.Gaussian ? -2 * LogLikelihood : fit.Conditional.Deviance;
        Glm.TameBy(() => Innovations.Of(Plain, tamed, fit, subjects, formula.Outcome.Label));
    }

    /// <summary>The kinship's variance, then each grouping's, and last the residual one.</summary>
    public IReadOnlyList<VarianceComponent> Variances { get; }

    /// <summary>The kinship's share of the variance that the covariates leave; null unless a Gaussian outcome has a kinship.</summary>
    public double? Heritability { get; }

    /// <summary>The fit without random effects.</summary>
    internal GlmFit Plain { get; }

    internal MixedFit Fitted { get; }

    internal override string Noun => "a mixed model";

    internal override bool HasScores => true;

    internal override string Method => MixedSummary.Method(this);

    internal override string Particulars => MixedSummary.Describe(this);

    internal override IEnumerable<(string Name, IEnumerable<string> Lines)> Inputs =>
        _kinship is null ? [] : [(CovarianceTerm.KinshipName, LinesOf(Fitted.Whitening.Related.Terms[0]))];

    internal static MixedModel Of(
        Subjects candidates,
        Formula formula,
        Family family,
        Kinship? kinship,
        double[]? extraOffset = null
    )
    {
        if (!formula.Intercept)
            throw new GlmaspuException(
                "A mixed model needs its intercept. Remove the '- 1' or '+ 0' from the formula."
            );
        int[][] groupings = [.. formula.Groupings.Select(grouping => grouping.Codes(candidates))];
        int[] grouped = Array.FindAll(candidates.Rows, row => groupings.All(groups => groups[row] >= 0));
        if (grouped.Length == 0 && candidates.Count > 0)
            throw new GlmaspuException(
                $"No row has a value for {Spelling.Few(formula.Groupings.Select(grouping => grouping.Label))}."
            );
        NullModel plain = FitPlain(new(candidates.Data, grouped), formula, family, extraOffset);
        var subjects = new Subjects(candidates.Data, plain.Subjects.Rows)
        {
            Groupings = groupings,
            MayBeRelated =
                kinship is not null
                || groupings.Any(groups => IgnoredRelatives.CouldBeFamilies(groups, plain.Subjects)),
        };
        bool hasOnlySites = kinship is null && groupings.All(groups => IgnoredRelatives.AreSites(groups, subjects));
        List<string> warnings = [];
        List<CovarianceTerm> terms = [];
        if (kinship?.Among(subjects, warnings) is var (diagonal, pairs))
            terms.Add(new(CovarianceTerm.KinshipName, diagonal, pairs) { IsKinship = true });
        terms.AddRange(formula.Groupings.Zip(groupings, (grouping, groups) => TermOf(grouping, groups, subjects)));
        var fit = new MixedFit(plain.Glm, new(terms, subjects), formula.Outcome.Label);
        // The plain fit's overdispersion and wild counts may be what the random effects explain.
        string name = formula.Outcome.Label;
        TamedFit tamed = plain.Family == Family.Poisson ? TamedCounts(plain.Glm, name) : plain.Glm.Tamed;
        return new(plain, subjects, formula, kinship, fit, tamed.Fit)
        {
            Warnings =
            [
                .. plain
                    .Warnings.Except(OutcomeChecks.Warnings(plain.Glm, name, subjects))
                    .Where(warning => hasOnlySites || warning != plain.OfRelatives),
                .. OutcomeChecks.OfTaming(tamed, plain.Glm.Y, name, subjects),
                .. warnings,
                .. MixedSummary.Warnings(fit, subjects),
            ],
        };
    }

    internal override Summary Summarize() => MixedSummary.Of(this);

    internal override NullModel On(Subjects subjects) =>
        ReferenceEquals(subjects, Subjects) ? this : Of(subjects, Parsed, Family, _kinship);

    internal override NullModel WithOffset(double[] offset) => Of(Subjects, Parsed, Family, _kinship, offset);

    internal override NullModel Refit(DataFrame data, string formula) =>
        ModelChoice.Fit(data, formula, Family, _kinship);

    /// <summary>With random effects, a count is wild only if a negative binomial law cannot give it.</summary>
    private static TamedFit TamedCounts(GlmFit plain, string outcome)
    {
        TamedFit wide = NegativeBinomialLog.Fit(plain, plain.Y, outcome).Tamed;
        bool isSame = wide is { Outliers: [], Contradicted: [] };
        return wide with { Fit = (isSame ? null : plain.Refit(wide.Fit.Y, wide.Fit.Design)) ?? plain };
    }

    private static CovarianceTerm TermOf(Grouping grouping, int[] groups, Subjects subjects)
    {
        int[] own = Array.ConvertAll(subjects.Rows, row => groups[row]);
        return own.AsSpan().ContainsAnyExcept(own[0])
            ? CovarianceTerm.OfGroups(grouping.Label, own)
            : throw new GlmaspuException(
                $"'{grouping.Label}' is the same in every analysed row. Remove (1 | {grouping.Label}) from the formula."
            );
    }

    /// <summary>The same for any file that gives these subjects the same kinships.</summary>
    private static IEnumerable<string> LinesOf(CovarianceTerm kinship) =>
        kinship
            .Pairs.Select(pair => new RelatedPair(Math.Min(pair.A, pair.B), Math.Max(pair.A, pair.B), pair.Value))
            .Concat(kinship.Diagonal.Select((value, i) => new RelatedPair(i, i, value)))
            .OrderBy(pair => ((long)pair.A << 32) + pair.B)
            .Select(pair => FormattableString.Invariant($"{pair.A} {pair.B} {pair.Value}"));
}
