using Glmaspu.Data;

namespace Glmaspu;

/// <summary>One variable's part in a test.</summary>
public sealed class VariableScore
{
    internal VariableScore(string name, double score, double z, double share, Locus? locus) =>
        (Name, Score, Z, Share, Locus) = (name, score, z, share, locus);

    /// <summary>The column's or variant's name.</summary>
    public string Name { get; }

    /// <summary>U = Xᵀr / n, after weighting. Positive when larger values go with a larger outcome, or with being a case.</summary>
    public double Score { get; }

    /// <summary>The score over its standard deviation under the null model.</summary>
    public double Z { get; }

    /// <summary>Its share, from 0 to 1, of the best component's statistic: |U|^γ / Σ|U|^γ for SPU(γ).</summary>
    public double Share { get; }

    /// <summary>The allele that was counted; null unless the variable is from a genotype file.</summary>
    public string? CountedAllele => Locus?.CountedAllele;

    internal Locus? Locus { get; }
}
