namespace Glmaspu;

/// <summary>How a p-value is found.</summary>
public enum PValueMethod
{
    /// <summary>Draws from the fitted null, with importance sampling or multilevel splitting for the far tail. Holds at any threshold.</summary>
    Calibrated,

    /// <summary>Draws an outcome from the fit and refits it. Reaches down to 1 / draws.</summary>
    Bootstrap,

    /// <summary>Permutes the residuals, as the R packages do. Wrong when variance differs between subjects.</summary>
    Permutation,

    /// <summary>The test's published large-sample law. For aSPU, with moments from bootstrap draws.</summary>
    Asymptotic,

    /// <summary>aSPU's large-sample law, with moments from a banded covariance matrix.</summary>
    Banded,

    /// <summary>The zero-inflated test's large-sample law, with the covariance from refits under random weights.</summary>
    Perturbation,
}
