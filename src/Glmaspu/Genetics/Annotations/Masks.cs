using Glmaspu.Data;
using Glmaspu.Genetics;

namespace Glmaspu;

/// <summary>Masks and frequency limits for the variants of one genotype file. Every set is tested under each pair of them.</summary>
public sealed class Masks
{
    private readonly Lazy<SetCollection>? _genes;

    private Masks(Genotypes genotypes, MaskOptions options)
    {
        Check(options, genotypes);
        (Genotypes, Options) = (genotypes, options);
        double[] limits = [.. (options.MaxMaf ?? (options.Singletons ? [] : [FrequencyLimit.None])).Distinct().Order()];
        Limits =
        [
            .. options.Singletons ? [new FrequencyLimit(null)] : Array.Empty<FrequencyLimit>(),
            .. limits.Select(limit => new FrequencyLimit(limit)),
        ];
        Definitions = Choose(options);
        Files =
        [
            .. new[] { options.Annotations, options.Definitions, options.Frequencies }.OfType<string>().Distinct(),
        ];

        if (options.Annotations is string annotations)
        {
            Annotations = new(annotations, genotypes);
            _genes = new(Annotations.AsSets);
            Notes.Add(Annotations.Note);
            Warnings.AddRange(Annotations.Warnings);
            CompareLabels([.. Annotations.Labels], options);
        }
        if (
            (options.Frequencies ?? (options.FrequencyField is null ? null : options.Annotations)) is string frequencies
        )
        {
            Frequencies = VariantNumbers.Frequencies(frequencies, options.FrequencyField, genotypes);
            Notes.Add(
                FormattableString.Invariant(
                    $"The limits apply to the frequencies in '{Path.GetFileName(frequencies)}' for {Summary.Count(Frequencies.Count, "variant")}, and to the subjects' own for the other {genotypes.VariantCount - Frequencies.Count:N0}."
                )
            );
        }
    }

    /// <summary>The annotated genes, each as the set of its annotated variants, in the order of their file.</summary>
    /// <exception cref="GlmaspuException">There are no annotations.</exception>
    public SetCollection Genes =>
        _genes?.Value
        ?? throw new GlmaspuException("These masks have no annotations, and so no genes. Read the genes from a file.");

    internal Genotypes Genotypes { get; }

    internal MaskOptions Options { get; }

    internal IReadOnlyList<MaskDefinition> Definitions { get; }

    /// <summary>The strictest first.</summary>
    internal IReadOnlyList<FrequencyLimit> Limits { get; }

    /// <summary>In the order of a set's rows.</summary>
    internal IEnumerable<(MaskDefinition Mask, FrequencyLimit Limit)> Pairs =>
        Definitions.SelectMany(mask => Limits.Select(limit => (mask, limit)));

    internal GeneAnnotations? Annotations { get; }

    /// <summary>The alternate allele's frequency in an outside file, by the variant's key.</summary>
    internal IReadOnlyDictionary<string, double>? Frequencies { get; }

    internal IReadOnlyList<string> Files { get; }

    internal List<string> Notes { get; } = [];

    internal List<string> Warnings { get; } = [];

    /// <summary>Reads the files that the options name, and keeps what they say of the variants in the genotypes.</summary>
    /// <exception cref="GlmaspuException">A file is missing or malformed, or fits none of the variants.</exception>
    public static Masks Read(Genotypes genotypes, MaskOptions options)
    {
        ArgumentNullException.ThrowIfNull(genotypes);
        ArgumentNullException.ThrowIfNull(options);
        return new(genotypes, options);
    }

    /// <summary>The masks and limits, and how many variants have an annotation.</summary>
    public override string ToString() => Summarize().ToText();

    internal Summary Summarize() =>
        new(
            $"Masks {string.Join(", ", Definitions.Select(mask => mask.Name))}, at the limits {string.Join(", ", Limits)}",
            Notes,
            [],
            Warnings
        );

    /// <summary>Refuses other genotypes, and sets of which none is an annotated gene.</summary>
    internal void RequireFit(Genotypes? genotypes, IReadOnlyList<NamedSet> sets)
    {
        if (!ReferenceEquals(genotypes, Genotypes))
            throw new GlmaspuException(
                "Masks belong to the genotypes that they were read for. Test those genotypes, or read the masks again."
            );
        if (Annotations is not null && !sets.Any(Annotations.Covers))
            throw new GlmaspuException(
                $"None of {Spelling.Few(sets.Select(set => set.Name), 3)} is or holds one of the annotated genes ({Spelling.Few(Genes.Select(gene => gene.Name), 3)}). Use the same kind of gene name in both, or take the genes from the annotations."
            );
    }

    private static void Check(MaskOptions options, Genotypes genotypes)
    {
        if (options.MaxMaf is { Count: 0 } && !options.Singletons)
            throw new GlmaspuException(
                "The list of frequency limits is empty. Give one such as 0.01, or leave the list out."
            );
        foreach (double limit in options.MaxMaf ?? [])
        {
            if (limit is not (> 0 and <= FrequencyLimit.None))
                throw new GlmaspuException(
                    FormattableString.Invariant($"A frequency limit must be above 0 and at most 0.5, not {limit}.")
                );
        }
        if (options.Annotations is null && (options.Definitions is not null || options.Only is not null))
            throw new GlmaspuException("Masks choose variants by their annotations. Name the file of annotations too.");
        if (options is { FrequencyField: not null, Frequencies: null, Annotations: null })
            throw new GlmaspuException(
                "A field of frequencies needs a file to be read from. Name the frequencies or the annotations."
            );
        if ((options.Frequencies ?? options.FrequencyField) is not null && options.MaxMaf is not { Count: > 0 })
            throw new GlmaspuException(
                "Outside frequencies are only compared with limits. Give a highest frequency, such as 0.01."
            );
        if (genotypes.Options.Prune is not null)
            throw new GlmaspuException(
                "Pruning a gene could drop a mask's variant for one outside the mask, so the two do not go together. Leave pruning out."
            );
    }

    private static MaskDefinition[] Choose(MaskOptions options)
    {
        if (options.Annotations is null)
            return [MaskDefinition.Everything];
        MaskDefinition[] all = options.Definitions is string path ? MaskDefinition.Read(path) : MaskDefinition.Standard;
        string[] names = [.. all.Select(mask => mask.Name)];
        if (options.Only is { Count: 0 })
            throw new GlmaspuException($"The list of masks is empty. Choose among {Spelling.Few(names, 20)}.");
        if (options.Only?.Except(names, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is string unknown)
            throw new GlmaspuException(
                $"There is no mask '{unknown}'.{Spelling.Suggest(unknown, names)} The masks are {Spelling.Few(names, 20)}."
            );
        return [.. all.Where(mask => options.Only?.Contains(mask.Name, StringComparer.OrdinalIgnoreCase) != false)];
    }

    /// <summary>A label that is spelt differently in the two files would empty a mask without a word.</summary>
    private void CompareLabels(string[] labels, MaskOptions options)
    {
        string[] unused = [.. labels.Where(label => !Definitions.Any(mask => mask.Takes(label)))];
        if (unused.Length == labels.Length)
            throw new GlmaspuException(
                $"No mask takes any annotation of '{options.Annotations}', which has {Spelling.Few(labels, 10)}. List them in a file of masks, as in 'M1 {labels[0]}'."
            );
        if (unused.Length > 0)
            Notes.Add($"No mask takes the annotations {Spelling.Few(unused, 10)}.");

        string[] unseen =
        [
            .. Definitions.SelectMany(mask => mask.Labels!).Except(labels, StringComparer.OrdinalIgnoreCase),
        ];
        if (options.Definitions is not null && unseen.Length > 0)
            Warnings.Add(
                $"'{options.Definitions}' lists annotations that no variant has: {Spelling.Few(unseen)}.{Spelling.Suggest(unseen[0], unused)}"
            );
        string[] lookalikes =
        [
            .. unused.Where(label =>
                !Consequences.IsKnown(label)
                && MaskDefinition.Standard.Any(mask =>
                    mask.Labels!.Any(term => label.Contains(term, StringComparison.OrdinalIgnoreCase))
                )
            ),
        ];
        if (options.Definitions is null && lookalikes.Length > 0)
            Warnings.Add(
                $"The standard masks do not take {Spelling.Few(lookalikes)}. To test those, list them in a file of masks."
            );
    }
}
