namespace Glmaspu;

/// <summary>A measure of how alike two subjects' values x and x′ are, after centring and weighting.</summary>
public enum BasisKernel
{
    /// <summary>xᵀx′, whose components are the ordinary principal components.</summary>
    Linear,

    /// <summary>(1 + xᵀx′ / s)^degree, where s is the mean of ‖x‖². It holds the variables' products.</summary>
    Polynomial,

    /// <summary>exp(−‖x − x′‖² / d), where d is the mean squared distance between subjects.</summary>
    Gaussian,

    /// <summary>The share of alleles that are identical by state. It needs allele counts from 0 to 2.</summary>
    Ibs,
}
