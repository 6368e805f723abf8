using Glmaspu.Data;
using Microsoft.Data.Analysis;

namespace Glmaspu.Models;

/// <summary>Picks the kind of model that a formula and a family ask for, and refuses the parts that it cannot take.</summary>
internal static class ModelChoice
{
    public static NullModel Fit(DataFrame data, string text, Family family, Kinship? kinship)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(text);
        Formula formula = FormulaParser.Parse(text, data);
        if (formula.Variables.Concat(formula.SecondPart?.Variables ?? []).Contains(formula.Outcome))
            throw new GlmaspuException(
                $"The outcome '{formula.Outcome.Label}' is also a covariate. Remove it from the right of the '~'."
            );
        family = FamilyOf(formula, family);
        bool isRelated =
            kinship is not null || formula.Groupings.Count + (formula.SecondPart?.Groupings.Count ?? 0) > 0;
        if (isRelated && family is not (Family.Auto or Family.Gaussian or Family.Binomial or Family.Poisson))
            throw new GlmaspuException(
                $"The family {OptionNames.Of(family)} cannot allow for relatives or groups. "
                    + family switch
                    {
                        Family.Negbin => "Use poisson, whose mixed model allows for overdispersion too.",
                        Family.Cox =>
                            "Keep one subject of each family, put a site in strata(), or test the status as a binomial outcome.",
                        _ => "Keep one subject of each family, or use a gaussian, binomial or poisson model.",
                    }
            );
        Subjects everyone = Subjects.All(data);
        if (family is Family.Zip or Family.Zinb)
            return ZeroInflatedModel.Of(everyone, formula, family);
        if (formula.SecondPart is not null || formula.Weights is not null)
            throw new GlmaspuException(
                formula.SecondPart is null
                    ? "Only a zero-inflated model takes weights() in its formula. Choose the family zip or zinb, or remove it."
                    : "Only a zero-inflated model takes a '|' in its formula. Choose the family zip or zinb, or remove it. A random intercept has brackets: (1 | family)."
            );
        return family switch
        {
            Family.Cox => CoxModel.Of(everyone, formula),
            Family.Ordinal => OrdinalModel.Of(everyone, formula),
            Family.Negbin => NegativeBinomialModel.Of(everyone, formula),
            _ when isRelated => MixedModel.Of(everyone, formula, family, kinship),
            _ => NullModel.FitPlain(everyone, formula, family, extraOffset: null),
        };
    }

    /// <summary>An outcome written as <c>Surv()</c> or <c>ordered()</c> has its own family.</summary>
    private static Family FamilyOf(Formula formula, Family family)
    {
        Family? own = formula.Outcome switch
        {
            Expression.Call { Function: SurvivalTimes.Function } => Family.Cox,
            Expression.Call { Function: Grades.Function } => Family.Ordinal,
            _ => null,
        };
        if (own is not null && family != Family.Auto && family != own)
            throw new GlmaspuException(
                $"The outcome {formula.Outcome.Label} has the family {OptionNames.Of(own.Value)}, not {OptionNames.Of(family)}. Leave the family out."
            );
        if (family == Family.Cox && own is null)
            throw new GlmaspuException("The family cox needs a time and a status, as in Surv(time, status) ~ age.");
        if (own != Family.Cox && formula.Strata.Count + (formula.SecondPart?.Strata.Count ?? 0) > 0)
            throw new GlmaspuException("Only a Surv() outcome takes strata(). Make the column a covariate.");
        return own ?? family;
    }
}
