namespace Glmaspu.Scores;

/// <summary>One unweighted variable in one part of a model. <see cref="ModelProbes"/> defines y, D and β.</summary>
/// <param name="Score">xᵀr.</param>
/// <param name="Variance">x̃ᵀΩx̃, the score's null variance.</param>
/// <param name="Powers">What says how skewed the score is.</param>
/// <param name="Loadings">β.</param>
/// <param name="WithDense">DᵀΩy.</param>
/// <param name="Anchored">The products of y with the law's anchors.</param>
internal sealed record ScoreMoments(
    double Score,
    double Variance,
    PowerSums Powers,
    double[] Loadings,
    double[] WithDense,
    double[] Anchored
)
{
    /// <summary>The share of the variable's variance that the covariates leave.</summary>
    public double Unexplained => Variance / Powers.Second;
}

/// <summary>Weighted sums over the subjects of powers of a centred variable x, or of its excess y.</summary>
/// <param name="RawSecond">Σ y² Var e.</param>
/// <param name="Second">Σ x² Var e.</param>
/// <param name="Observed">Σ x² r².</param>
/// <param name="Third">Σ x³ κ₃.</param>
/// <param name="Fourth">Σ x⁴ κ₄.</param>
/// <param name="Peak">Σ x⁴ Var e, which over <paramref name="Second"/> is the x² of a subject who matters.</param>
internal readonly record struct PowerSums(
    double RawSecond,
    double Second,
    double Observed,
    double Third,
    double Fourth,
    double Peak
)
{
    public static PowerSums operator +(PowerSums a, PowerSums b) =>
        new(
            a.RawSecond + b.RawSecond,
            a.Second + b.Second,
            a.Observed + b.Observed,
            a.Third + b.Third,
            a.Fourth + b.Fourth,
            a.Peak + b.Peak
        );
}
