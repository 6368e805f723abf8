using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>Products of rare variants, and null draws that keep the number of cases or events among each variant's carriers.</summary>
/// <remarks>
/// A few cases cannot tell a variant's own effect, which yet sets the variance of its products. Given their number it drops out,
/// and all that is left to chance is which of the carriers they are.
/// </remarks>
/// <param name="Set">The tested columns.</param>
/// <param name="Draws">Their null draws.</param>
/// <param name="Note">What was done, for the result.</param>
internal sealed record StratifiedProducts(PreparedSet Set, NullDraws Draws, string Note)
{
    /// <summary>Null if the products have no <see cref="CarrierStrata"/>.</summary>
    public static StratifiedProducts? Of(Interaction interaction, GlmFit fit, Workers workers)
    {
        if (interaction.Tested is not ProductColumns products || CarrierStrata.Of(products, fit) is not { } strata)
            return null;
        var stratified = new StratifiedFit(fit, strata);
        StratifiedLaw law = stratified.Given.Law();
        var columns = new StratifiedColumns(products, strata, stratified);
        PreparedSet Prepare(LawShape? shape) =>
            new(
                columns,
                stratified.Fit,
                interaction.Options,
                workers,
                ScoreModel.Of(stratified.Fit, stratified.Fit.Variance, shape)
            );
        PreparedSet set;
        try
        {
            set = Prepare(law.Shape());
        }
        catch (EmptySetException)
        {
            return WithoutEvidence(interaction, products, fit, law, workers);
        }
        string counted = fit.Distribution.IsBinary ? "cases" : "events";
        string note =
            $"The p-value is conditional on the number of {counted} among the carriers of {Summary.Count(strata.Carriers.Count, "rare variant")}.";

        // Rescaling makes up for a drawn number of cases. Where that number is fixed, it would only add noise.
        double ofRare = set.Variables.Where(x => columns.IsRare(x.Column)).Sum(x => x.ModelVariance);
        if (2 * ofRare > set.Variables.Sum(x => x.ModelVariance))
            return new(set, NullDraws.Unscaled(law, set.Summary.Model, interaction.Options.Seed), note);
        if (FittedLaw.ShapeOf(law, fit.Design.Count) is null)
            set = Prepare(shape: null);
        return new(set, new(law, set.Summary.Model, part: 0, interaction.Options.Seed, keptBytes: 0), note);
    }

    /// <summary>Given the counts, the data could not have been otherwise: every score is 0, and p is 1.</summary>
    private static StratifiedProducts WithoutEvidence(
        Interaction interaction,
        ProductColumns products,
        GlmFit fit,
        MovableLaw law,
        Workers workers
    )
    {
        GlmFit silent = GlmFit.Working(fit, new(fit.Eta, fit.Mean, new double[fit.N], fit.Variance), fit.Design);
        var set = new PreparedSet(new OrthogonalProducts(products, silent), silent, interaction.Options, workers);
        return new(
            set,
            NullDraws.Unscaled(law, set.Summary.Model, interaction.Options.Seed),
            "No variant's carriers have outcomes to contrast, so nothing can show an interaction."
        );
    }
}
