using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>A named set's variants in a genotype file.</summary>
internal sealed class GenotypeSet(Genotypes genotypes, NamedSet set) : VariableSet
{
    public const string NotInFile = "not in the genotype file";

    /// <summary>The set's variants as rising runs that do not overlap. The names that match none are added to <paramref name="absent"/>.</summary>
    public static List<(int First, int End)> Locate(VariantIndex index, NamedSet set, List<string> absent)
    {
        List<(int First, int End)> found = [.. (set.Regions ?? []).Select(index.Within)],
            runs = [];
        foreach (string name in set.Regions is null ? set.Members : [])
        {
            List<int> variants = index.Named(name);
            found.AddRange(variants.Select(variant => (variant, variant + 1)));
            if (variants.Count == 0)
                absent.Add(name);
        }
        foreach ((int first, int end) in found.Order())
        {
            if (runs.Count > 0 && first <= runs[^1].End)
                runs[^1] = (runs[^1].First, Math.Max(end, runs[^1].End));
            else
                runs.Add((first, end));
        }
        return runs;
    }

    internal override Subjects Everyone => genotypes.Everyone();

    public override string ToString() => set.Name;

    internal override Subjects Cover(Subjects subjects) => genotypes.Cover(subjects);

    internal override IColumnSource Open(Subjects subjects)
    {
        GenotypedSubjects match = genotypes.Match(subjects);
        if (match.Subjects != subjects)
            throw new InvalidOperationException("A genotype set is opened on the subjects that it covers.");

        VariantIndex index = genotypes.File.Variants;
        List<string> absent = [],
            warnings = [.. match.Warnings];
        int[] variants =
        [
            .. Locate(index, set, absent).SelectMany(run => Enumerable.Range(run.First, run.End - run.First)),
        ];
        if (absent.Count > 0)
            warnings.Add(
                $"{absent.Count} of {set.Members.Count} variants are not in '{genotypes.Files[0]}': {Spelling.Few(absent)}."
            );
        if (set.Regions is [var region, ..] && !set.Regions.Any(each => index.HasChromosome(each.Chromosome)))
            warnings.Add(
                $"'{genotypes.Files[0]}' has no chromosome '{region.Chromosome}'. It has {Spelling.Few(index.ChromosomeNames, 26)}."
            );
        return new GenotypeColumns(
            genotypes,
            match,
            variants,
            absent.Select(name => new DroppedVariable(name, NotInFile))
        )
        {
            Warnings = warnings,
        };
    }
}
