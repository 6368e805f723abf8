using Glmaspu.Data;

namespace Glmaspu.Models;

/// <summary>What there is to say about a mixed model.</summary>
internal static class MixedSummary
{
    public static Summary Of(MixedModel model)
    {
        bool isGaussian = model.Family == Family.Gaussian;
        IEnumerable<string> variances = model
            .Variances.SkipLast(isGaussian ? 0 : 1)
            .Select(variance => $"{variance.Name} {Summary.Number(variance.Estimate)}");
        string scale = isGaussian ? "" : $" on the {(model.Family == Family.Binomial ? "logit" : "log")} scale";
        List<string> facts = [ModelSummary.Describe(model), $"Variances{scale}: {string.Join(", ", variances)}."];
        if (model.Heritability is double share)
            facts.Add(FormattableString.Invariant($"Heritability {share:0.00}, of what the covariates leave."));
        if (isGaussian)
            facts.Add($"Restricted log-likelihood {Summary.Number(model.LogLikelihood)}.");
        return ModelSummary.Of(model) with { Facts = [.. facts, .. model.Advice] };
    }

    public static string Describe(MixedModel model) =>
        $" Mixed model with {Terms(model)}, fitted by {Criterion(model)}.";

    public static string Method(MixedModel model) =>
        $"The model had random effects for {Terms(model)}, whose variances were fitted by {Criterion(model)}.";

    public static IEnumerable<string> Warnings(MixedFit fit, Subjects subjects)
    {
        Relatedness related = fit.Whitening.Related;
        IReadOnlyList<CovarianceTerm> terms = related.Terms;
        foreach (CovarianceTerm term in terms.Where(term => !term.Joins))
        {
            if (term.IsKinship)
                yield return "The kinship relates no two of the analysed subjects. Check that it is of these samples.";
            else if (fit.Rows.Family != Family.Poisson)
                yield return $"No two analysed rows share a '{term.Name}', so its variance cannot be estimated and is 0.";
        }
        if (related.Mended is [_, ..] mended)
            yield return $"The kinships of {(mended.Length == 1 ? "one family" : $"{mended.Length} families")} contradict one another, as estimated or thresholded ones can: those of {subjects.Describe([.. mended.Select(block => block.Subject)])}. Up to {Summary.Number(mended.Max(block => block.Added))} was added to their diagonal to make the matrix positive semidefinite.";
        foreach (int term in Enumerable.Range(0, terms.Count))
        {
            foreach (int other in Enumerable.Range(0, term).Where(other => related.AreAlike(term, other)))
                yield return $"'{terms[other].Name}' and '{terms[term].Name}' join the same pairs equally, so the data cannot tell their variances apart. The p-values hold, but one of the two is enough.";
        }
        if (fit.Overdispersion > 1)
            yield return FormattableString.Invariant(
                $"The counts vary {fit.Overdispersion:0.0#} times as much as this model allows. Calibrated p-values and effects' intervals allow for that. Asymptotic p-values do so only if each row has an intercept of its own, as in (1 | IID)."
            );
        if (fit.Rows.Distribution.IsLinear && fit.Ratios.Max() > 0.99 * VarianceSearch.Largest)
            yield return $"The residual variance is at its least: subjects are more alike than '{terms[Array.IndexOf(fit.Ratios, fit.Ratios.Max())].Name}' can explain. Look for duplicated rows, or add a term for a shared home, such as (1 | family).";
    }

    private static string Criterion(MixedModel model) =>
        model.Family == Family.Gaussian ? "REML" : "penalised quasi-likelihood";

    private static string Terms(MixedModel model) =>
        string.Join(
            " and ",
            model.Fitted.Whitening.Related.Terms.Select(term =>
                term.IsKinship ? $"a kinship of {Summary.Count(term.Pairs.Length, "pair")}" : $"(1 | {term.Name})"
            )
        );
}
