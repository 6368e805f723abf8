using System.Diagnostics.CodeAnalysis;
using Glmaspu.Scans;

namespace Glmaspu;

/// <summary>Tests many sets against one null model, which is fitted once and whose draws are shared.</summary>
[SuppressMessage(
    "ApiDesign",
    "RS0026",
    Justification = "The overloads differ in their required parameters, so no call is ambiguous."
)]
public static class Scanning
{
    /// <summary>Tests every set of variants.</summary>
    /// <param name="model">The null model. Its subjects are matched to the genotypes by ID.</param>
    /// <param name="genotypes">The genotypes, with their quality control.</param>
    /// <param name="sets">Genes, pathways, chromosomes or lists of variants.</param>
    /// <param name="options">The settings; null for the defaults.</param>
    /// <param name="progress">Hears how many sets are done.</param>
    /// <param name="cancellation">Stops the scan. With <see cref="ScanOptions.Out"/>, the same call resumes it.</param>
    /// <exception cref="GlmaspuException">An input or option is unfit. A single set that cannot be tested gets a status instead.</exception>
    public static ScanResult Scan(
        this NullModel model,
        Genotypes genotypes,
        SetCollection sets,
        ScanOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    ) =>
        new Scanner(model, genotypes ?? throw new ArgumentNullException(nameof(genotypes)), sets, options ?? new()).Run(
            progress,
            cancellation
        );

    /// <summary>Tests every set of columns of the model's table, such as pathways of expression data.</summary>
    /// <param name="model">The null model.</param>
    /// <param name="sets">Lists of column names.</param>
    /// <param name="options">The settings; null for the defaults.</param>
    /// <param name="progress">Hears how many sets are done.</param>
    /// <param name="cancellation">Stops the scan. With <see cref="ScanOptions.Out"/>, the same call resumes it.</param>
    /// <exception cref="GlmaspuException">An input or option is unfit. A single set that cannot be tested gets a status instead.</exception>
    public static ScanResult Scan(
        this NullModel model,
        SetCollection sets,
        ScanOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    ) => new Scanner(model, null, sets, options ?? new()).Run(progress, cancellation);

    /// <summary>Tests every set against several outcomes in one pass. Each outcome gets the rows that it gets alone.</summary>
    /// <param name="outcomes">Their null models.</param>
    /// <param name="genotypes">The genotypes, with their quality control; null for sets of the table's columns.</param>
    /// <param name="sets">Genes, pathways, chromosomes or lists.</param>
    /// <param name="options">The settings; null for the defaults.</param>
    /// <param name="progress">Hears how many sets are done.</param>
    /// <param name="cancellation">Stops the scan. With <see cref="ScanOptions.Out"/>, the same call resumes it.</param>
    /// <exception cref="GlmaspuException">An input or option is unfit. A single set or outcome that cannot be tested gets a status instead.</exception>
    public static ScanResult Scan(
        this Outcomes outcomes,
        Genotypes? genotypes,
        SetCollection sets,
        ScanOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    ) => new Scanner(outcomes, genotypes, sets, options ?? new()).Run(progress, cancellation);
}
