namespace Glmaspu;

/// <summary>How the training half of a split chooses the variables that the testing half tests. All adjust for the covariates.</summary>
public enum Screening
{
    /// <summary>By distance correlation with the outcome, which also sees effects that are not linear.</summary>
    DcSis,

    /// <summary>By the size of the standardized score: for a Gaussian outcome, the partial correlation.</summary>
    Sis,

    /// <summary>Every variable is kept.</summary>
    None,

    /// <summary>Those that an elastic net (α = 0.5) selects, tuned by cross-validation; the strongest one if it selects none.</summary>
    ElasticNet,
}
