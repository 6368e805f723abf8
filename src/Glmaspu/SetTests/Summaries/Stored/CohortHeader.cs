using System.Text.Json.Serialization;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>What a summary file says of its cohort as a whole. It is stored, so its fields never change their names or meaning.</summary>
internal sealed record CohortHeader
{
    public required string PackageVersion { get; init; }

    public required string Formula { get; init; }

    public required string Outcome { get; init; }

    /// <summary>As options spell it.</summary>
    public required string Family { get; init; }

    /// <summary>What an effect is reported as.</summary>
    public required string Measure { get; init; }

    /// <summary>Whether an effect is a difference, and not the logarithm of a ratio.</summary>
    public required bool IsLinear { get; init; }

    public required int Subjects { get; init; }

    public int? Cases { get; init; }

    /// <summary>φ̂. Scores and their variances have been divided by it.</summary>
    public required double Dispersion { get; init; }

    /// <summary>Which variance is stored: that of the calibrated draws, and not the constant one of the asymptotic tests.</summary>
    public string Variance { get; init; } = "draws";

    /// <summary>How a continuous outcome's residual of variance 1 departs from a normal one, as size, trials and chance.</summary>
    public double[][] Residual { get; init; } = [];

    /// <summary>A checksum of all the subjects' IDs with their outcomes.</summary>
    public required string OutcomesKey { get; init; }

    /// <summary>A checksum of all their IDs with the genotype files.</summary>
    public required string SamplesKey { get; init; }

    /// <summary>A checksum of everything that the scan was made from.</summary>
    public required string ScanKey { get; init; }

    public string? Build { get; init; }

    public required int Autosomes { get; init; }

    /// <summary>The sets in this file.</summary>
    public required int Sets { get; init; }

    public int ShardIndex { get; init; } = 1;

    public int ShardCount { get; init; } = 1;

    /// <summary>A variant's terms as jumps. A term without a chance stands for that many residuals, each of its size.</summary>
    public IEnumerable<Jumps> Expand(IEnumerable<Jumps> terms) =>
        terms.SelectMany(term =>
            term.Chance > 0
                ? [term]
                : Residual.Select(jumps => new Jumps(term.Size * jumps[0], term.Trials * jumps[1], jumps[2]))
        );
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, RespectNullableAnnotations = true)]
[JsonSerializable(typeof(CohortHeader))]
internal sealed partial class CohortJson : JsonSerializerContext;
