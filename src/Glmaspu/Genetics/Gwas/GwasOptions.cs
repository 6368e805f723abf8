namespace Glmaspu;

/// <summary>How to read a GWAS, and how far to trust its reference panel.</summary>
public sealed record GwasOptions
{
    /// <summary>
    /// The column of each role that is not recognised by its name, as in <c>["beta"] = "B_joint"</c>. The roles are id, chr,
    /// pos, effect-allele, other-allele, z, beta, or, se, p, log10p, chisq, frequency, n, cases, controls and test.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    /// <summary>The number of subjects, if the file has no column for it.</summary>
    public int? Subjects { get; init; }

    /// <summary>The number of cases of a binary outcome, if the file has no column for it. It only decides a warning.</summary>
    public int? Cases { get; init; }

    /// <summary>The share, from 0 to 0.5, by which the panel's correlations are shrunk. Null means 2 ÷ its samples.</summary>
    public double? Shrinkage { get; init; }

    /// <summary>A file that lists the panel's samples to use, such as those of the study's ancestry. Null means all.</summary>
    public string? PanelSamples { get; init; }
}
