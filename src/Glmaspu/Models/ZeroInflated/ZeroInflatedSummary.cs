using Glmaspu.Data;

namespace Glmaspu.Models;

internal static class ZeroInflatedSummary
{
    public static Summary Of(ZeroInflatedModel model)
    {
        Summary plain = ModelSummary.Of(model);
        double aic = 2 * (model.Parameters - model.LogLikelihood),
            poissonAic = 2 * (model.Glm.Design.Count - model.Poisson.LogLikelihood);
        List<string> facts =
        [
            .. plain.Facts,
            FormattableString.Invariant(
                $"Zeros: {model.ObservedZeros:0.#} observed and {model.ExpectedZeros:0.0} expected; a plain Poisson fit expects {CountFrequencies.Expected(model.Poisson, 0):0.0}."
            ),
            FormattableString.Invariant(
                $"AIC {aic:0.0}, against {poissonAic:0.0} for the plain Poisson fit (lower is better)."
            ),
            "The susceptible part is the log odds of being able to have a count; the rate part is the log of its mean.",
        ];
        if (double.IsFinite(model.Theta))
            facts.Add($"θ = {Summary.Number(model.Theta)}, in the variance μ + μ² / θ.");
        if (model.Mixture.Design.IsWeighted)
            facts.Add(
                "These standard errors count a row as often as its weight. Tests count it as one sampled subject."
            );
        return plain with
        {
            Facts = facts,
            Table =
            [
                .. plain.Table.Select(
                    (row, k) => (string[])[row[0], k == 0 ? "part" : model.Coefficients[k - 1].Part!, .. row[1..]]
                ),
            ],
        };
    }
}
