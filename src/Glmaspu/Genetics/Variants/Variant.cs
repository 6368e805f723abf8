using System.Runtime.InteropServices;

namespace Glmaspu.Genetics;

/// <summary>One alternate allele of a record, against all its other alleles. Kept small, since a file can have a hundred million.</summary>
/// <param name="Text">Where its ID and alleles are in the index's <see cref="TextPool"/>.</param>
/// <param name="Place">Where its calls are in the file.</param>
/// <param name="Chromosome">The chromosome's number in the index.</param>
/// <param name="Position">The position, counted from 1.</param>
/// <param name="Allele">Which allele of the record; the first alternate is 1.</param>
/// <param name="AlleleCount">The record's alleles, the reference included.</param>
/// <param name="Inheritance">Who is haploid.</param>
/// <param name="IsPlaceholder">Whether the allele only stands for others, as <c>*</c> does for a deletion that has its own record.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Variant(
    uint Text,
    RecordPlace Place,
    int Chromosome,
    uint Position,
    byte Allele,
    byte AlleleCount,
    Inheritance Inheritance,
    bool IsPlaceholder
)
{
    /// <summary>The record, for messages.</summary>
    public string Where => Place.Line > 0 ? $"line {Place.Line}" : $"the variant at position {Position}";
}
