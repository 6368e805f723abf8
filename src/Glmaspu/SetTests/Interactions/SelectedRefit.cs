using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>What the calibrated method draws from: the covariates and the selected columns, fitted without a penalty.</summary>
/// <param name="Fit">Null if there is no such fit.</param>
/// <param name="Draws">Its null draws.</param>
/// <param name="Obstacle">Why there is none.</param>
internal sealed record SelectedRefit(GlmFit? Fit, NullDraws? Draws, string? Obstacle)
{
    public static SelectedRefit Of(PenalizedModel model, long seed, long keptBytes)
    {
        GlmFit plain = model.Glm,
            fit = plain;
        if (model.Selected.Count > 0)
        {
            if (2 * (model.Selected.Count + plain.Design.Count) > plain.N)
                return new(
                    null,
                    null,
                    $"{model.Selected.Count} selected columns are too many to refit to {plain.N} subjects"
                );
            WeightedBasis span = WeightedBasis.Of(
                plain.Design.Select(column => column.Values),
                [.. Enumerable.Repeat(1.0, plain.N)]
            );
            double shift = PenalizedFit.HasIntercept(plain) ? 0 : 1;
            IEnumerable<DesignColumn> selected = model.Regression.Selected.Select(column => new DesignColumn(
                column.Name,
                Array.ConvertAll(column.Values, value => value + (shift * column.Mean))
            ));
            try
            {
                fit = GlmFit.Of(
                    plain.Family,
                    plain.Y,
                    [.. plain.Design, .. selected.Where(column => span.TryAdd(column.Values))],
                    plain.Offset,
                    "the outcome"
                );
            }
            catch (GlmaspuException)
            {
                return new(
                    null,
                    null,
                    "without a penalty the selected columns predict the outcome perfectly in some rows (separation)"
                );
            }
        }
        // The variance follows the covariates alone: a regression on every selected column too would mostly fit noise.
        var tamed = TamedFit.Of(fit, ofVariance: plain.Design.Count);
        return new(tamed.Fit, NullDraws.Calibrated(tamed, seed, keptBytes), null);
    }
}
