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

    /// <summary>A count with excess zeros: Poisson among the susceptible, and 0 in the rest. Gives a <see cref="ZeroInflatedModel"/>.</summary>
    Zip,

    /// <summary>As <see cref="Zip"/>, with a negative binomial count of variance μ + μ² / θ.</summary>
    Zinb,

    /// <summary>A count of variance μ + μ² / θ; negative binomial regression. Gives a <see cref="NegativeBinomialModel"/>.</summary>
    Negbin,

    /// <summary>Ordered grades; proportional odds. Gives an <see cref="OrdinalModel"/>.</summary>
    Ordinal,

    /// <summary>The time to an event, written as <c>Surv(time, status)</c>. Gives a <see cref="CoxModel"/>.</summary>
    Cox,
}
