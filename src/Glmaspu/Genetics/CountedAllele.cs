namespace Glmaspu;

/// <summary>Which allele a genotype counts.</summary>
public enum CountedAllele
{
    /// <summary>The rarer allele among the analyzed samples. In a tie, the one that comes first in the alphabet.</summary>
    Minor,

    /// <summary>ALT in VCF and .pgen, the first allele (A1) in .bim, and the second in BGEN.</summary>
    Alternate,

    /// <summary>The allele that is not the alternate.</summary>
    Reference,
}
