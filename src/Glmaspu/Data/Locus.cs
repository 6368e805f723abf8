namespace Glmaspu.Data;

/// <summary>A variant's place and alleles.</summary>
internal sealed record Locus(string Chromosome, long Position, string CountedAllele, string OtherAllele)
{
    /// <summary>What a name in another file is compared with; null if the variant has only its own name.</summary>
    public VariantIdentity? Identity { get; init; }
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
);
