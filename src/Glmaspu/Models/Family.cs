namespace Glmaspu;

/// <summary>The distribution of the outcome in a null model.</summary>
public enum Family
{
    /// <summary>Binomial if the outcome has two distinct values, else Gaussian.</summary>
    Auto,

    /// <summary>A continuous outcome; linear regression.</summary>
    Gaussian,

    /// <summary>A binary outcome; logistic regression.</summary>
    Binomial,

    /// <summary>A count; log-linear regression.</summary>
    Poisson,
}
