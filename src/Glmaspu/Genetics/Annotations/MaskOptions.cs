namespace Glmaspu;

/// <summary>Which variants of a gene to test together: those with certain annotations, and up to certain frequencies.</summary>
public sealed record MaskOptions
{
    /// <summary>REGENIE's annotation file, SAIGE's group file, or VEP's or SnpEff's output as a table or a VCF. Null makes one mask, <c>all</c>.</summary>
    public string? Annotations { get; init; }

    /// <summary>A file with a mask's name and its annotations on each line, as REGENIE's. Null means <c>lof</c>, <c>lof_missense</c> and <c>synonymous</c>.</summary>
    public string? Definitions { get; init; }

    /// <summary>The names of the masks to test; null for all.</summary>
    public IReadOnlyList<string>? Only { get; init; }

    /// <summary>The frequency limits, each of which every mask is tested at. 0.5, the default without <see cref="Singletons"/>, is no limit.</summary>
    public IReadOnlyList<double>? MaxMaf { get; init; }

    /// <summary>Whether every mask is also tested on the variants with one copy among the analysed subjects.</summary>
    public bool Singletons { get; init; }

    /// <summary>A VCF or a table with the frequencies for the limits, such as gnomAD's. Null takes the analysed subjects'.</summary>
    public string? Frequencies { get; init; }

    /// <summary>The field or column of the frequencies, if it is not <c>AF</c> or the like. Without <see cref="Frequencies"/>, it is read from the annotations.</summary>
    public string? FrequencyField { get; init; }
}
