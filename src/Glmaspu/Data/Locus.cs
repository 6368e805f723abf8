namespace Glmaspu.Data;

/// <summary>A variant's place and alleles.</summary>
internal sealed record Locus(string Chromosome, long Position, string CountedAllele, string OtherAllele)
{
    /// <summary>What a name in another file is compared with; null if the variant has only its own name.</summary>
    public VariantIdentity? Identity { get; init; }

    /// <summary>Whether the counted allele is the alternate one.</summary>
    public bool CountsAlternate { get; init; } = true;

    /// <summary>The copies of the counted allele among the analysed subjects. A haploid call has one.</summary>
    public double Count { get; init; }

    /// <summary>The copies of any allele among them.</summary>
    public double Total { get; init; }

    /// <summary>What it does to the gene that is tested; null outside a mask.</summary>
    public string? Annotation { get; init; }
}

/// <summary>All that a variant can be named by, whichever allele is counted.</summary>
/// <param name="Name">What results call it.</param>
/// <param name="Ids">Its ID, and the parts of one such as <c>rs1;rs2</c>.</param>
/// <param name="Chromosome">In the usual spelling.</param>
/// <param name="Position">Counted from 1.</param>
/// <param name="Alleles">In capitals, without a shared end.</param>
/// <param name="HasMirror">Whether another variant there has the same alleles the other way round.</param>
/// <param name="Autosomes">The species' number, which says what 23 means.</param>
internal sealed record VariantIdentity(
    string Name,
    string[] Ids,
    string Chromosome,
    long Position,
    (string Reference, string Alternate) Alleles,
    bool HasMirror,
    int Autosomes
)
{
    /// <summary>The IDs of the other variants there. An ID such as <c>1:100</c> means its own variant, and not the place.</summary>
    public string[] NeighborIds { get; init; } = [];

    /// <summary>As <c>chr:pos:ref:alt</c>.</summary>
    public string Place =>
        FormattableString.Invariant($"{Chromosome}:{Position}:{Alleles.Reference}:{Alleles.Alternate}");

    /// <summary>The same in every set and list, which <see cref="Name"/> is not where IDs repeat.</summary>
    public string Key => Ids is [string id, ..] ? $"{id} {Place}" : Place;
}
