using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.SetTests;
using Glmaspu.Tails;
using Microsoft.Data.Analysis;

namespace Glmaspu;

public sealed partial class TestResult : IHasVariants
{
    /// <summary>
    /// The effect of the tested variants' burden, with their carriers and allele count. Null unless they are from a genotype
    /// file and their main effects were tested against a model that is neither penalised nor zero-inflated.
    /// </summary>
    public BurdenEffect? Burden =>
        field ??=
            Context.StandIn is { } summarized ? summarized.Origin?.BurdenOf(Scores.Select(score => score.Name))
            : ((IHasVariants)this).Variants is { HasEffects: true } variants
                ? BurdenEffects.Of(Model, variants.Source, variants.Columns)
            : null;

    TestedVariants? IHasVariants.Variants =>
        TestedVariants.Of(
            Context,
            Finding.Set.Source,
            [.. Scores.Select(score => score.Name)],
            Finding.Tails.Overall,
            Without
        );

    /// <summary>
    /// A row for each tested variant: name, chromosome, position, countedAllele, otherAllele, annotation, frequency, alleleCount,
    /// carriers, caseCarriers, controlCarriers, its own effect (measure, effect, lower, upper), and the pValue, log10P and isBound
    /// of its own calibrated score test.
    /// </summary>
    /// <exception cref="GlmaspuException">The set is not of variants, or the model is penalised or zero-inflated.</exception>
    public DataFrame VariantsToDataFrame() => TestedVariants.Require(this).ToDataFrame();

    /// <summary>The p-value without each variant in turn: name, annotation, alleleCount, pValue, log10P, isBound. The most telling variant comes first.</summary>
    /// <param name="cancellation">Stops the run, which is one test of the set for each variant.</param>
    /// <exception cref="GlmaspuException">The set is not of variants.</exception>
    public DataFrame LeaveOneVariantOut(CancellationToken cancellation = default) =>
        TestedVariants.Require(this).LeaveOneOut(cancellation);

    /// <summary>The effect of one unit of a variable alone; null where a burden has none either.</summary>
    internal BurdenEffect? EffectOf(VariableScore score)
    {
        if (Context.StandIn is { } summarized)
            return summarized.Origin?.BurdenOf([score.Name]);

        VariantBlock source = Finding.Set.Source;
        int[] column = [.. Enumerable.Range(0, source.Names.Count).Where(j => source.Names[j] == score.Name)];
        return BurdenEffects.Apply(Context.Model, Options) && column.Length == 1 && source.Subjects == N
            ? BurdenEffects.Of(Model, source, column)
            : null;
    }

    private Tail? Without(int column, Workers workers)
    {
        OptionRules.Require(
            Options.Weights?.IsPositional != true,
            $"Weights in order no longer fit once a variant is left out. Give them by name."
        );
        VariantBlock source = Finding.Set.Source;
        int[] others = [.. Enumerable.Range(0, source.Names.Count).Where(other => other != column)];
        try
        {
            return Context.Run(Definition, new SelectedColumns(source, others), workers).Finding.Tails.Overall;
        }
        catch (EmptySetException)
        {
            return null;
        }
    }
}
