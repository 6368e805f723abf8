using Glmaspu.Data;
using Glmaspu.Genetics;

namespace Glmaspu;

/// <summary>Reads genes, pathways and other sets of variants or table columns.</summary>
public static class Sets
{
    /// <summary>Reads gene locations: MAGMA's layout (name, chromosome, start, end), BED, GTF, GFF3, refFlat, or a table with a header, such as BioMart's.</summary>
    /// <param name="path">The file.</param>
    /// <param name="window">The base pairs to add on both sides of each gene.</param>
    /// <exception cref="GlmaspuException">The file is missing or malformed.</exception>
    public static SetCollection Genes(string path, int window = 0) =>
        window >= 0
            ? GeneFile.Read(path, window)
            : throw new GlmaspuException($"A gene's window must be 0 or more base pairs, not {window}.");

    /// <summary>Reads pathways from a GMT file, from MAGMA's set file, or from a list of pathway and gene.</summary>
    /// <param name="path">The file.</param>
    /// <param name="genes">The genes' locations, to test their variants. Without them, the members name table columns.</param>
    /// <exception cref="GlmaspuException">The file is missing or malformed, or none of its genes has a location.</exception>
    public static SetCollection Pathways(string path, SetCollection? genes = null)
    {
        SetCollection pathways = SetFile.Read(
            path,
            expectPathways: true,
            genes is null ? null : name => genes.Find(name).Length > 0
        );
        if (genes is null)
            return pathways;
        if (genes.Any(gene => gene.Regions is null))
            throw new GlmaspuException($"The genes for '{path}' have no locations. Read them with Sets.Genes.");

        Dictionary<string, NamedSet[]> located = pathways
            .SelectMany(pathway => pathway.Members)
            .Distinct()
            .ToDictionary(name => name, genes.Find);
        string[] unknown = [.. located.Keys.Where(name => located[name].Length == 0)];
        if (unknown.Length == located.Count)
            throw new GlmaspuException(
                $"No gene of '{path}' ({Spelling.Few(unknown, 3)}) is among those with locations ({Spelling.Few(genes.Select(gene => gene.Name), 3)}). Use the same kind of gene name in both."
            );
        Dictionary<string, NamedSet> asMembers = located.ToDictionary(
            pair => pair.Key,
            pair => new NamedSet(pair.Key, [], [.. pair.Value.SelectMany(gene => gene.Regions!)])
        );
        string[] warnings =
            unknown.Length == 0
                ? []
                :
                [
                    $"{unknown.Length} of the {located.Count} genes in '{path}' have no location and were left out: {Spelling.Few(unknown)}.",
                ];
        return new SetCollection(
            pathways.Select(pathway => new NamedSet(
                pathway.Name,
                pathway.Members,
                [.. pathway.Members.SelectMany(name => located[name]).SelectMany(gene => gene.Regions!)]
            )
            {
                Genes = [.. pathway.Members.Select(name => asMembers[name])],
                Build = genes[0].Build,
            }),
            [path, .. genes.Files],
            [.. genes.Warnings, .. pathways.Warnings, .. warnings],
            genes.Origin with
            {
                Noun = "pathway",
                File = path,
            }
        );
    }

    /// <summary>Reads sets that list their variants or columns: two columns (set, member), a REGENIE set list, a SAIGE group file, MAGMA's annotation, GMT, or one set with a name a line.</summary>
    /// <exception cref="GlmaspuException">The file is missing or malformed.</exception>
    public static SetCollection Read(string path) => SetFile.Read(path, expectPathways: false);

    /// <summary>One set for each chromosome in a genotype file, in natural order.</summary>
    public static SetCollection Chromosomes(Genotypes genotypes)
    {
        NamedSet SetOf(string name)
        {
            List<long> ends = [];
            foreach (VariantIndex index in genotypes.Parts.Select(file => file.Variants))
            {
                (int first, int end) = index.Within(Region.Whole(name));
                if (first < end)
                    ends.AddRange(index[first].Position, index[end - 1].Position);
            }
            return new NamedSet(name, [], [new Region(name, ends.Min(), ends.Max())]);
        }
        return new SetCollection(genotypes.ChromosomeNames.Select(SetOf), [], origin: new("chromosome", null));
    }
}
