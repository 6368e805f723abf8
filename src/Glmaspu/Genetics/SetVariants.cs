namespace Glmaspu.Genetics;

/// <summary>The variants that a set takes from some genotype files, before any filter.</summary>
/// <param name="Variants">Each once, in order of position.</param>
/// <param name="Absent">The names in the set that match none.</param>
internal sealed record SetVariants(List<ListedVariant> Variants, List<string> Absent)
{
    /// <summary>Reads only the set's regions of a file that has an index.</summary>
    public static SetVariants Of(NamedSet set, IReadOnlyList<GenotypeFile> files)
    {
        List<ListedVariant> variants = [];
        HashSet<string> matched = [];
        int filesWithVariants = 0;
        foreach (GenotypeFile file in set.Regions is null && set.Members.Count == 0 ? [] : files)
        {
            VariantIndex index = set.Regions is null ? file.Variants : file.VariantsWithin(set.Regions);
            List<(int First, int End)> runs = Locate(index, set, matched);
            foreach ((int first, int end) in runs)
            {
                for (int number = first; number < end; number++)
                    variants.Add(new ListedVariant(file, index, number));
            }
            filesWithVariants += runs.Any(run => run.First < run.End) ? 1 : 0;
        }
        List<string> absent = set.Regions is null ? [.. set.Members.Where(name => !matched.Contains(name))] : [];
        return new(filesWithVariants > 1 ? Merged(variants) : variants, absent);
    }

    /// <summary>How many variants a set has. A scan asks for every set, so this goes by the files' whole lists.</summary>
    public static int Count(NamedSet set, IReadOnlyList<GenotypeFile> files) =>
        files.Sum(file => Locate(file.Variants, set, []).Sum(run => run.End - run.First));

    /// <summary>The set's variants as rising runs that do not overlap. The names that match are added to <paramref name="matched"/>.</summary>
    private static List<(int First, int End)> Locate(VariantIndex index, NamedSet set, HashSet<string> matched)
    {
        List<(int First, int End)> found = [.. (set.Regions ?? []).Select(index.Within)];
        foreach (string name in set.Regions is null ? set.Members : [])
        {
            List<int> variants = index.Named(name);
            found.AddRange(variants.Select(variant => (variant, variant + 1)));
            if (variants.Count > 0)
                matched.Add(name);
        }
        return VariantIndex.Joined(found);
    }

    /// <summary>Puts the variants of several files in order, and makes sure that none is in two of them.</summary>
    private static List<ListedVariant> Merged(List<ListedVariant> variants)
    {
        Dictionary<(string, long, (string, string)), GenotypeFile> homes = [];
        foreach (ListedVariant variant in variants)
        {
            (string reference, string alternate) = variant.Index.TrimmedAllelesOf(variant.Number);
            bool swap = VariantName.CanSwap((reference, alternate)) && string.CompareOrdinal(reference, alternate) > 0;
            var key = (
                variant.Chromosome,
                variant.Variant.Position,
                swap ? (alternate, reference) : (reference, alternate)
            );
            if (!homes.TryAdd(key, variant.File) && homes[key] != variant.File && !variant.Variant.IsPlaceholder)
                throw new GlmaspuException(
                    $"The variant '{variant.Name}' is in both '{homes[key].Paths[0]}' and '{variant.File.Paths[0]}', and would count twice. Several genotype files must hold different variants of the same samples."
                );
        }
        return
        [
            .. variants
                .OrderBy(variant => Chromosomes.Rank(variant.Chromosome))
                .ThenBy(variant => variant.Chromosome, StringComparer.Ordinal)
                .ThenBy(variant => variant.Variant.Position),
        ];
    }
}
