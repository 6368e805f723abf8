namespace Glmaspu;

/// <summary>One of a mixed model's variances.</summary>
public sealed class VarianceComponent
{
    internal VarianceComponent(string name, double estimate) => (Name, Estimate) = (name, estimate);

    /// <summary><c>kinship</c>, a grouping such as <c>family</c>, or <c>residual</c>.</summary>
    public string Name { get; }

    /// <summary>The variance, on the scale of the link. The residual one of a binary or count outcome is its dispersion, 1.</summary>
    public double Estimate { get; }
}
