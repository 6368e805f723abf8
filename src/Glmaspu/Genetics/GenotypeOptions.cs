namespace Glmaspu;

/// <summary>How to read and filter genotypes. Filters are off by default, and are computed on the analyzed samples.</summary>
public sealed record GenotypeOptions
{
    /// <summary>The only variants to keep, by ID or as <c>chr:pos:ref:alt</c>.</summary>
    public IReadOnlySet<string>? Variants { get; init; }

    /// <summary>Variants to leave out, named in the same ways.</summary>
    public IReadOnlySet<string>? ExcludeVariants { get; init; }

    /// <summary>The lowest minor allele frequency to keep.</summary>
    public double Maf { get; init; }

    /// <summary>The highest minor allele frequency to keep, such as 0.01 for rare variants.</summary>
    public double? MaxMaf { get; init; }

    /// <summary>The lowest minor allele count to keep.</summary>
    public double Mac { get; init; }

    /// <summary>The lowest share of samples with a call to keep, such as 0.95.</summary>
    public double CallRate { get; init; }

    /// <summary>The lowest p-value of the exact Hardy-Weinberg test to keep.</summary>
    public double Hwe { get; init; }

    /// <summary>Pruning for linkage disequilibrium within each set, after the other filters.</summary>
    public LdPruning? Prune { get; init; }

    /// <summary>The table's column of sample IDs, if it is not a usual one such as <c>IID</c>, <c>id</c> or <c>sample</c>.</summary>
    public string? IdColumn { get; init; }

    /// <summary>Which allele to count.</summary>
    public CountedAllele Allele { get; init; }

    /// <summary>Whether a BGEN file has the reference allele last, as PLINK 2 writes it unless told <c>ref-first</c>.</summary>
    public bool RefLast { get; init; }

    /// <summary>Whether to read hard calls even where a file has dosages.</summary>
    public bool HardCalls { get; init; }

    /// <summary>How to read a call such as <c>1/.</c>. By default it is missing, with a warning.</summary>
    public HalfCalls? HalfCalls { get; init; }

    /// <summary>The .fam, .psam or .sample file, if it is not beside the genotypes under the same name.</summary>
    public string? SampleFile { get; init; }

    /// <summary>The species' number of autosomes. The next four numbers mean X, Y, XY and MT, as in PLINK.</summary>
    public int Autosomes { get; init; } = 22;
}
