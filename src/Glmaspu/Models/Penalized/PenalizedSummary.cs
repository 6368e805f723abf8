using System.Numerics.Tensors;
using Glmaspu.Data;

namespace Glmaspu.Models;

internal static class PenalizedSummary
{
    private const int MostShown = 25;

    public static Summary Of(PenalizedModel model)
    {
        int covariates = model.Plain.Coefficients.Count;
        IEnumerable<Coefficient> largest = model
            .Coefficients.Skip(covariates)
            .OrderByDescending(coefficient => Math.Abs(coefficient.Estimate))
            .Take(MostShown);
        DroppedVariable[] dropped = [.. model.Nuisance.Dropped];
        string?[] facts =
        [
            ModelSummary.Describe(model),
            Describe(model) + (model.Selected.Count > MostShown ? $" The {MostShown} largest are shown." : ""),
            dropped.Length == 0 ? null : $"Not fitted: {Spelling.Few(dropped.Select(column => column.ToString()), 3)}.",
            model.Regression.SaturatedAt is double lambda
                ? $"The path stopped early, at λ = {Summary.Number(lambda)}, where the fit saturates."
                : null,
            $"Deviance {Summary.Number(model.Deviance)}; log-likelihood {Summary.Number(model.LogLikelihood)}.",
        ];
        return new(
            $"Penalized null model: {model.Formula}",
            [.. facts.OfType<string>()],
            [
                ["coefficient", "estimate"],
                .. model
                    .Coefficients.Take(covariates)
                    .Concat(largest)
                    .Select(coefficient => new[] { coefficient.Name, Summary.Number(coefficient.Estimate) }),
            ],
            model.Warnings
        );
    }

    /// <summary>The penalty, its tuning and what it selected, in one sentence.</summary>
    public static string Describe(PenalizedModel model)
    {
        Tuning tuning = model.Regression.Tuning;
        string count = $"{model.Selected.Count} of {Summary.Count(model.Nuisance.Columns.Count, "nuisance column")}";
        if (tuning.Penalty == Penalty.None)
            return $"{count} fitted without a penalty.";
        string shape = tuning.Penalty switch
        {
            Penalty.Tlp => "τ",
            Penalty.ElasticNet => "α",
            Penalty.Scad or Penalty.Mcp => "γ",
            _ => "",
        };
        return $"Penalty {OptionNames.Of(tuning.Penalty)} at λ = {Summary.Number(tuning.Lambda)}{(shape == "" ? "" : $", {shape} = {Summary.Number(tuning.Shape)}")}"
            + $"{(model.Regression.Validation is { } validation ? $" ({validation.Folds}-fold cross-validation)" : "")} selects {count}.";
    }

    public static IEnumerable<string> Warnings(PenalizedModel model)
    {
        PenalizedFit fit = model.Regression;
        if (
            fit.SaturatedAt is not null
            && model.Options.Lambda is null
            && fit.Path.Count > 0
            && fit.Path[^1].Lambda == model.Lambda
        )
            yield return "The path saturated and stopped while cross-validation was still improving, so the chosen λ is the last that could be fitted.";
        if (
            model.Family != Family.Gaussian
            && model.AtEstimates.Glm.Variance.Zip(model.Glm.Variance).Any(pair => pair.First < 1e-6 * pair.Second)
        )
            yield return "The nuisance columns predict the outcome perfectly in some rows, so some of their coefficients are only known to be very large.";
        if (fit.Tuning.Penalty is Penalty.None or Penalty.Scad or Penalty.Mcp || model.Options.Standardize)
            yield break;
        // Ranges, not variances, so that rare and common variants count as one scale.
        (string Name, double Range)[] ranges =
        [
            .. fit.Columns.Select(column =>
                (column.Name, TensorPrimitives.Max<double>(column.Values) - TensorPrimitives.Min<double>(column.Values))
            ),
        ];
        (var narrowest, var widest) = (ranges.MinBy(column => column.Range), ranges.MaxBy(column => column.Range));
        if (widest.Range > 100 * narrowest.Range)
            yield return $"'{widest.Name}' has over 100 times the range of '{narrowest.Name}', and the penalty falls hardest on narrow columns. Standardize the penalized columns.";
    }
}
