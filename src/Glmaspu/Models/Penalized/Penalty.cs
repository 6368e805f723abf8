namespace Glmaspu;

/// <summary>What a penalized null model charges for a nuisance coefficient θ.</summary>
public enum Penalty
{
    /// <summary>The truncated lasso, λ min(|θ|, τ): it selects like the lasso, and does not shrink large effects.</summary>
    Tlp,

    /// <summary>λ|θ|.</summary>
    Lasso,

    /// <summary>λθ² / 2, which keeps every column.</summary>
    Ridge,

    /// <summary>λ(α|θ| + (1 − α)θ² / 2).</summary>
    ElasticNet,

    /// <summary>The smoothly clipped absolute deviation, on columns of unit variance.</summary>
    Scad,

    /// <summary>The minimax concave penalty, on columns of unit variance.</summary>
    Mcp,

    /// <summary>Maximum likelihood, for few columns or a given support.</summary>
    None,
}
