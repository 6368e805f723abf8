using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>What the calibrated method draws from: the covariates and some selected columns, fitted without a penalty.</summary>
/// <param name="Fit">Null if there is no such fit.</param>
/// <param name="Draws">Its null draws. A set with strata has its own, and never makes these.</param>
/// <param name="Obstacle">Why there is none.</param>
internal sealed record SelectedRefit(GlmFit? Fit, Lazy<NullDraws>? Draws, string? Obstacle)
{
    /// <summary>
    /// Cross-validation is blind to a rare variant's effect, which yet sets the variance of its products. A factor whose effect
    /// changes that by this share is a candidate whether or not it was selected, unless its effect is infinite.
    /// </summary>
    private const double MostChangeOfVariance = 0.5;

    /// <summary>The columns to refit. A factor of the tested products must have a <see cref="ClearEffects">clear effect</see>; any other selected one may be a confounder, and stays.</summary>
    public static CenteredColumn[] ColumnsOf(PenalizedModel model, IColumnSource tested)
    {
        if (tested is not ProductColumns products || model.Penalty == Penalty.None)
            return [.. model.Regression.Selected];
        HashSet<CenteredColumn> selected = [.. model.Regression.Selected];
        HashSet<CenteredColumn> factors = [.. model.Regression.Columns.Where(products.HasFactor)];
        HashSet<CenteredColumn> weighty =
        [
            .. factors.Where(factor =>
                Math.Abs(ClearEffects.ChangeOfVariance(model.Glm, factor)) > MostChangeOfVariance
            ),
        ];
        CenteredColumn[] others = [.. model.Regression.Selected.Where(column => !factors.Contains(column))];
        CenteredColumn[] candidates =
        [
            .. model.Regression.Columns.Where(column =>
                weighty.Contains(column) || (selected.Contains(column) && factors.Contains(column))
            ),
        ];
        if (candidates.Length == 0 || Refit(model.Glm, others).Fit is not { } fit)
            return others;
        bool IsFinite(CenteredColumn factor) => !weighty.Contains(factor) || Refit(model.Glm, [factor]).Fit is not null;
        CenteredColumn[] clear = ClearEffects.Among(fit, candidates, products.Factors.Count(), IsFinite);
        return [.. model.Regression.Columns.Intersect([.. others, .. clear])];
    }

    public static SelectedRefit Of(GlmFit plain, CenteredColumn[] columns, long seed, long keptBytes)
    {
        (GlmFit? fit, string? obstacle) = Refit(plain, columns);
        if (fit is null)
            return new(null, null, obstacle);
        // The variance follows the covariates alone: a regression on every selected column too would mostly fit noise.
        var tamed = TamedFit.Of(fit, ofVariance: plain.Design.Count);
        return new(tamed.Fit, new(() => NullDraws.Calibrated(tamed, seed, keptBytes)), null);
    }

    private static (GlmFit? Fit, string? Obstacle) Refit(GlmFit plain, CenteredColumn[] columns)
    {
        if (columns.Length == 0)
            return (plain, null);
        if (2 * (columns.Length + plain.Design.Count) > plain.N)
            return (null, $"{columns.Length} selected columns are too many to refit to {plain.N} subjects");
        WeightedBasis span = WeightedBasis.Of(
            plain.Design.Select(column => column.Values),
            [.. Enumerable.Repeat(1.0, plain.N)]
        );
        double shift = PenalizedFit.HasIntercept(plain) ? 0 : 1;
        IEnumerable<DesignColumn> added = columns
            .Select(column => new DesignColumn(
                column.Name,
                Array.ConvertAll(column.Values, value => value + (shift * column.Mean))
            ))
            .Where(column => span.TryAdd(column.Values));
        try
        {
            return (GlmFit.Of(plain.Family, plain.Y, [.. plain.Design, .. added], plain.Offset, "the outcome"), null);
        }
        catch (GlmaspuException)
        {
            return (
                null,
                "without a penalty the selected columns predict the outcome perfectly in some rows (separation)"
            );
        }
    }
}
