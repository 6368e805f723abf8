using Glmaspu.Data;

namespace Glmaspu;

/// <summary>The settings of a penalized fit. By default it is the truncated lasso, tuned by 10-fold cross-validation.</summary>
public sealed record PenaltyOptions
{
    /// <summary>The penalty. Null means <see cref="Penalty.Tlp"/>, or none if <see cref="Support"/> is given.</summary>
    public Penalty? Penalty { get; init; }

    /// <summary>The penalty's strength λ, against minus the log-likelihood per subject. Null chooses it by cross-validation.</summary>
    public double? Lambda { get; init; }

    /// <summary>The size τ above which the truncated lasso leaves a coefficient alone. Null chooses it by cross-validation.</summary>
    public double? Tau { get; init; }

    /// <summary>The lasso's share α of the elastic net, above 0 and up to 1. Null means 0.5.</summary>
    public double? L1Ratio { get; init; }

    /// <summary>The concavity γ. Null means 3.7 for SCAD and 3 for MCP.</summary>
    public double? Concavity { get; init; }

    /// <summary>The names of the only columns to fit, without a penalty: the oracle of a simulation, or effects that are known.</summary>
    public IReadOnlyList<string>? Support { get; init; }

    /// <summary>Whether the penalty applies to columns scaled to unit variance, as SCAD and MCP always do. Estimates stay on the columns' own scale.</summary>
    public bool Standardize { get; init; }

    /// <summary>The number of cross-validation folds. Null means 10.</summary>
    public int? Folds { get; init; }

    /// <summary>The seed of the folds. Null means 1, or the test's seed when a test makes the fit.</summary>
    public long? Seed { get; init; }

    /// <summary>The most threads to use. Null uses every processor. A fit that a test makes uses the test's threads.</summary>
    public int? Threads { get; init; }

    /// <summary>Falling values of λ to cross-validate in full, for comparisons with other programs.</summary>
    internal double[]? Grid { get; init; }

    internal Penalty Kind => Penalty ?? (Support is null ? Glmaspu.Penalty.Tlp : Glmaspu.Penalty.None);

    internal bool IsCrossValidated =>
        Kind != Glmaspu.Penalty.None && (Lambda is null || (Kind == Glmaspu.Penalty.Tlp && Tau is null));

    /// <summary>Refuses values that are out of range, and those that the penalty would ignore.</summary>
    internal void Check()
    {
        Require(Enum.IsDefined(Kind), $"{Kind} is not a penalty.");
        string name = OptionNames.Of(Kind);
        Require(
            Lambda is null or (> 0 and <= double.MaxValue),
            $"lambda must be a positive number, not {Lambda}. For no penalty, choose the penalty 'none'."
        );
        Require(
            Lambda is null || Kind != Glmaspu.Penalty.None,
            $"A fit without a penalty has no lambda. Leave it out."
        );
        Require(Tau is null or (> 0 and <= double.MaxValue), $"tau must be a positive number, not {Tau}.");
        Require(
            Tau is null || Kind == Glmaspu.Penalty.Tlp,
            $"tau belongs to the penalty 'tlp', not '{name}'. Leave it out."
        );
        Require(
            L1Ratio is null or (> 0 and <= 1),
            $"l1-ratio must be above 0 and at most 1, not {L1Ratio}. For 0, choose the penalty 'ridge'."
        );
        Require(
            L1Ratio is null || Kind == Glmaspu.Penalty.ElasticNet,
            $"l1-ratio belongs to the penalty 'elastic-net', not '{name}'. Leave it out."
        );
        Require(
            Concavity is null || Kind is Glmaspu.Penalty.Scad or Glmaspu.Penalty.Mcp,
            $"concavity belongs to the penalties 'scad' and 'mcp', not '{name}'. Leave it out."
        );
        int leastGamma = Kind == Glmaspu.Penalty.Scad ? 2 : 1;
        Require(
            Concavity is null || (Concavity > leastGamma && Concavity <= double.MaxValue),
            $"concavity must be above {leastGamma} for '{name}', not {Concavity}."
        );
        Require(
            Support is null || Kind == Glmaspu.Penalty.None,
            $"A given support is fitted without a penalty. Leave out the penalty '{name}'."
        );
        Require(
            !Standardize || Kind != Glmaspu.Penalty.None,
            $"Without a penalty the columns' scale does not matter. Leave standardizing out."
        );
        Require(Folds is null or >= 2, $"folds must be at least 2, not {Folds}.");
        Require(
            Folds is null || IsCrossValidated,
            $"Nothing is left to cross-validate, so folds has no use. Leave it out."
        );
        Require(Threads is null or >= 1, $"threads must be at least 1, not {Threads}.");
    }

    private static void Require(bool holds, FormattableString message)
    {
        if (!holds)
            throw new GlmaspuException(FormattableString.Invariant(message));
    }
}
