namespace Glmaspu;

/// <summary>How to read a VCF or BCF call that lacks one of its two alleles, such as <c>1/.</c>.</summary>
public enum HalfCalls
{
    /// <summary>As a missing call.</summary>
    Missing,

    /// <summary>As a haploid call, which is how some programs write males on X.</summary>
    Haploid,

    /// <summary>With the reference as the missing allele, which is how some programs split multi-allelic records.</summary>
    Reference,
}
