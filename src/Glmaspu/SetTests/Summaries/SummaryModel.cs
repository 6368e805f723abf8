using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu;

/// <summary>
/// The null law of scores that are known without their subjects. It is tested and scanned as a fitted model is, with aSPU
/// and the SKAT family. It has no coefficients, its deviance is NaN, and its <see cref="NullModel.Formula"/> names its source.
/// </summary>
public abstract class SummaryModel : NullModel
{
    private protected SummaryModel(string source, Family family, int subjects, IReadOnlyList<string> warnings)
        : base(source, family, subjects, warnings) { }

    /// <summary>What reading the summaries found, such as how many variants matched.</summary>
    public abstract IReadOnlyList<string> Notes { get; }

    /// <summary>The variants that sets and masks are drawn from.</summary>
    internal abstract Genotypes Catalog { get; }

    /// <summary>The files of the summaries.</summary>
    internal abstract IReadOnlyList<string> Files { get; }

    /// <summary>What decides the results, beyond those files' content and the options of the test.</summary>
    internal abstract IEnumerable<(string Name, string Value)> Settings { get; }

    /// <summary>What the summaries are, to start a sentence. Stored scans hold it, so it never changes.</summary>
    internal abstract string Kind { get; }

    /// <summary>For a methods paragraph: where the scores and their law came from.</summary>
    internal abstract string Methods { get; }

    internal override Summary Summarize() => new(Formula, [Description!, .. Notes], [], Warnings);

    /// <summary>The options as they apply to these summaries.</summary>
    internal virtual TestOptions Adapt(TestOptions options) => options;

    /// <summary>The work of testing a set, in variants.</summary>
    internal abstract int SizeOf(NamedSet set);

    internal abstract StandInStudy StandInFor(NamedSet set, Workers workers);

    internal StandInStudy StandInFor(VariableSet set, Workers workers)
    {
        if (set is not GenotypeSet variants)
            throw new GlmaspuException("Summaries are of variants, so the set cannot be columns of a table.");
        RequireOwn(variants.Genotypes);
        return StandInFor(variants.Named, workers);
    }

    internal void RequireOwn(Genotypes? genotypes)
    {
        if (genotypes is not null && !ReferenceEquals(genotypes, Catalog))
            throw new GlmaspuException(
                $"The summaries were aligned with {Catalog.Source}, and these are other genotypes. Take the sets from those, or read the summaries again."
            );
    }

    /// <summary>Refuses a test or an option that needs the subjects.</summary>
    internal static void RequireFit(SetTest test, TestOptions options)
    {
        IEnumerable<string> usable = TestRegistry
            .All.Where(each => each.SummaryMethods.Count > 0)
            .Select(each => each.Name);
        OptionRules.Require(
            test.SummaryMethods.Count > 0,
            $"The test '{test.Name}' needs the subjects' own data, which summaries lack. Use {string.Join(", ", usable)}."
        );
        OptionRules.Require(
            test.SummaryMethods.Contains(test.MethodFor(options)),
            $"The '{OptionNames.Of(test.MethodFor(options))}' p-value of '{test.Name}' needs the subjects' own data, which summaries lack. Use {string.Join(" or ", test.SummaryMethods.Select(OptionNames.Of))}."
        );
        OptionRules.Require(options.Beta0 is null, $"beta0 refits the model, which needs the subjects. Leave it out.");
    }
}
