namespace Glmaspu.Genetics;

/// <summary>One alternate allele of a record, against all its other alleles. Kept small, since a file can have a hundred million.</summary>
/// <param name="Text">Where its ID and alleles are in the index's <see cref="TextPool"/>.</param>
/// <param name="Chromosome">The chromosome's number in the index.</param>
/// <param name="Position">The position, counted from 1.</param>
/// <param name="Record">The record's number in the file, counted from 0.</param>
/// <param name="Allele">Which allele of the record; the first alternate is 1.</param>
/// <param name="AlleleCount">The record's alleles, the reference included.</param>
/// <param name="Inheritance">Who is haploid.</param>
internal readonly record struct Variant(
    long Text,
    int Chromosome,
    uint Position,
    int Record,
    byte Allele,
    byte AlleleCount,
    Inheritance Inheritance
);
