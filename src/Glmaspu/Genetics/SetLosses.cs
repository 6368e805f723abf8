using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Warnings about what sets ask for and the genotypes do not have.</summary>
internal static class SetLosses
{
    private const string OnLackingChromosomes = "on chromosomes that the genotypes lack";

    /// <summary>Of one set.</summary>
    public static IEnumerable<string> Of(NamedSet set, SetVariants variants, IColumnSource tested, Genotypes genotypes)
    {
        if (genotypes.BuildConflict(set.Build) is { } conflict)
            yield return conflict;
        if (variants.Absent.Count > 0)
            yield return AbsentVariants(set, variants.Absent, genotypes);
        if (set.Genes is not null && LostGenes(set.Genes, tested, genotypes) is { } lost)
            yield return lost;
        else if (set.Regions is [var region, ..] && IsOffTheChromosomes(set, genotypes))
            yield return $"{genotypes.Source} has no chromosome '{region.Chromosome}'. It has {Spelling.Few(genotypes.ChromosomeNames, 26)}.";
    }

    /// <summary>Of a scan's sets together.</summary>
    public static IEnumerable<string> Of(SetCollection sets, Genotypes genotypes)
    {
        foreach (GenomeBuild? build in sets.Select(set => set.Build).Distinct())
        {
            if (genotypes.BuildConflict(build) is { } conflict)
                yield return conflict;
        }
        NamedSet[] off = [.. sets.Where(set => IsOffTheChromosomes(set, genotypes))];
        if (off.Length == 0)
            yield break;
        IEnumerable<string> lacking = off.SelectMany(set => set.Regions!)
            .Select(region => region.Chromosome)
            .Distinct();
        string kind = off[0].Genes is null ? "gene" : "pathway";
        string subject = $"{Summary.Count(off.Length, kind)} of {sets.Count} {(off.Length == 1 ? "lies" : "lie")}";
        yield return $"{subject} {OnLackingChromosomes}: {Spelling.Few(lacking)}. They have {Spelling.Few(genotypes.ChromosomeNames)}. If there is a file for each chromosome, give them all.";
    }

    /// <summary>Whether a scan's warning already says why sets are empty.</summary>
    public static bool ExplainsEmptySets(string warning) =>
        warning.Contains(OnLackingChromosomes, StringComparison.Ordinal);

    /// <summary>Whether a set has places, and all are on chromosomes that the genotypes lack.</summary>
    private static bool IsOffTheChromosomes(NamedSet set, Genotypes genotypes) =>
        set.Regions is [_, ..] && !set.Regions.Any(region => genotypes.HasChromosome(region.Chromosome));

    private static string AbsentVariants(NamedSet set, List<string> absent, Genotypes genotypes)
    {
        bool HasMirror(string text) =>
            VariantName.Parse(text) is { Alleles: var (reference, alternate) } name
            && genotypes.Parts.Any(file =>
                file.Variants.Named($"{name.Chromosome}:{name.Position}:{alternate}:{reference}").Count > 0
            );
        string mirrors = absent.Find(HasMirror) is { } mirrored
            ? $" The file has '{mirrored}' with its alleles the other way round, which for an indel is another variant."
            : "";
        return $"{absent.Count} of {set.Members.Count} variants are not in {genotypes.Source}: {Spelling.Few(absent)}.{mirrors}";
    }

    /// <summary>Null if every gene of a pathway was looked for. A gene can simply have no variants.</summary>
    private static string? LostGenes(IReadOnlyList<NamedSet> genes, IColumnSource tested, Genotypes genotypes)
    {
        string[] unlocated = [.. genes.Where(gene => gene.Regions is []).Select(gene => gene.Name)];
        string[] off = [.. genes.Where(gene => IsOffTheChromosomes(gene, genotypes)).Select(gene => gene.Name)];
        if (unlocated.Length + off.Length == 0)
            return null;

        Dictionary<string, long[]> positions = Enumerable
            .Range(0, tested.Names.Count)
            .Select(column => tested.LocusOf(column)!)
            .GroupBy(locus => locus.Chromosome, locus => locus.Position)
            .ToDictionary(same => same.Key, same => same.ToArray());
        bool HasVariant(Region region)
        {
            long[] ascending = positions.GetValueOrDefault(genotypes.Naming.Identify(region.Chromosome).Name, []);
            int found = Array.BinarySearch(ascending, region.Start);
            return found >= 0 || (~found < ascending.Length && ascending[~found] <= region.End);
        }

        string warning = $"{genes.Count(gene => gene.Regions!.Any(HasVariant))} of {genes.Count} genes were tested.";
        if (off.Length > 0)
            warning += $" On chromosomes that {genotypes.Source} lacks: {Spelling.Few(off)}.";
        if (unlocated.Length > 0)
            warning += $" Without a location: {Spelling.Few(unlocated)}.";
        return warning;
    }
}
