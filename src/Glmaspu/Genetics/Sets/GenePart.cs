using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>What one line of a gene file says: a gene, or a transcript or another part of it.</summary>
/// <param name="Name">The gene's name.</param>
/// <param name="Region">Counted from 1, without a window.</param>
internal sealed record GenePart(string Name, Region Region)
{
    /// <summary>A stable ID that tells apart two genes of one name.</summary>
    public string? Id { get; init; }

    /// <summary>Another name that it can be found by.</summary>
    public string? Alias { get; init; }

    /// <summary>'+' or '-'; null if the line does not say.</summary>
    public char? Strand { get; init; }

    public ExonCells? Exons { get; init; }

    /// <summary>Makes the genes, in the order of their first lines.</summary>
    /// <param name="parts">The lines.</param>
    /// <param name="window">The base pairs to add on both sides.</param>
    /// <param name="path">Their file.</param>
    /// <param name="header">Its comments, which can state the build.</param>
    /// <param name="warnings">What reading it found.</param>
    public static SetCollection Collect(
        List<GenePart> parts,
        int window,
        string path,
        IReadOnlyList<string> header,
        List<string> warnings
    )
    {
        var build = GenomeBuild.Of(path, header, parts.Select(part => (part.Region.Chromosome, part.Region.End)));
        ILookup<string, GenePart> byName = parts.ToLookup(part => part.Name);
        Dictionary<string, string?> owners = byName.ToDictionary(same => same.Key, OwnerOf);
        string[] shared = [.. parts.Where(part => part.Id != owners[part.Name]).Select(part => part.Name).Distinct()];
        if (shared.Length > 0)
            warnings.Add(
                $"'{path}': genes that share a name go by their IDs, unless just one is on a chromosome: {Spelling.Few(shared)}."
            );

        NamedSet GeneOf(IGrouping<string, GenePart> same) =>
            new(same.Key, [same.Key], [.. same.Select(part => part.Region).Distinct().Select(Widened)])
            {
                Aliases = [.. same.SelectMany(OtherNames).OfType<string>().Where(name => name != same.Key).Distinct()],
                Build = build,
            };
        Region Widened(Region region) =>
            region with
            {
                Start = Math.Max(1, region.Start - window),
                End = region.End + window,
            };
        return new SetCollection(
            parts.GroupBy(part => part.Id == owners[part.Name] ? part.Name : part.Id ?? part.Name).Select(GeneOf),
            [path],
            warnings,
            new("gene", path) { Genes = new(path, parts, window, build) }
        );
    }

    /// <summary>The ID of the gene that keeps a name: the only one, or the only one that is not on a scaffold or a patch.</summary>
    private static string? OwnerOf(IEnumerable<GenePart> sameName)
    {
        string?[] ids = [.. sameName.Select(part => part.Id).Distinct()];
        if (ids.Length > 1)
            ids = [.. sameName.Where(part => part.Region.Chromosome.Length <= 2).Select(part => part.Id).Distinct()];
        return ids is [var only] ? only : null;
    }

    /// <summary>Ensembl's IDs are also written without their version, as ENSG00000142192 for ENSG00000142192.22.</summary>
    private static string?[] OtherNames(GenePart part) =>
        [part.Name, part.Alias, part.Id, part.Id is ['E', 'N', 'S', ..] ? part.Id.Split('.')[0] : null];
}
