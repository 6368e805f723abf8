using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu;

/// <summary>Tests one gene under masks.</summary>
public static class MaskTesting
{
    /// <summary>Tests each mask of a set at each frequency limit, and combines them.</summary>
    /// <param name="model">The null model.</param>
    /// <param name="set">A gene, a pathway or a region of the genotypes that the masks were read for.</param>
    /// <param name="masks">The masks and limits.</param>
    /// <param name="test">A name as on the command line; null for the model's default test.</param>
    /// <param name="options">The settings; null for the defaults.</param>
    /// <param name="progress">Hears how far a long run has come.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="GlmaspuException">The set or an option is unfit, or every mask is empty.</exception>
    public static MaskResults TestMasks(
        this NullModel model,
        VariableSet set,
        Masks masks,
        string? test = null,
        TestOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(masks);
        options ??= new();
        if (set is not GenotypeSet variants)
            throw new GlmaspuException("Masks choose among variants, so the set must come from genotypes.");
        masks.RequireFit(variants.Genotypes, [variants.Named]);
        OptionRules.Require(
            options.Beta0 is null && options.Weights?.IsPositional != true,
            $"beta0 and weights in order belong to one list of variants, and each mask has its own. Give weights by name, and leave beta0 out."
        );
        if (TestRegistry.Choose(test, model, options) is not [SetTest chosen])
            throw new GlmaspuException(
                $"'{test}' names several tests. Under masks, test a set with one at a time, or run a scan."
            );

        Workers workers = OptionRules.WorkersFor(options.Threads, progress, cancellation);
        (TestContext context, IColumnSource source) = TestContext.Open(model, set, options, workers);
        MaskResults results = new MaskTester(context, chosen, MaskedSet.Of(masks, variants.Named, source)).Run(
            variants.Named.Name,
            workers
        );
        if (results.Tails is null)
            throw new GlmaspuException(
                $"No mask of '{variants.Named.Name}' can be tested: {Spelling.Few(results.Rows.Select(row => $"{row.Members.Name}: {row.Status}"))}."
            );
        results.Describe(masks);
        return results;
    }
}
