using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>T₁ = n Σ wⱼSⱼ and T_γ = n Σ wⱼ^(γ−2) Sⱼ², for S = Xᵀr / n and weights w that do not depend on these subjects' outcomes.</summary>
/// <param name="Statistics">T₁, then each T_γ, with w divided by its largest magnitude.</param>
/// <param name="Tails">Their p-values. The overall one is their Cauchy combination, or T₁'s own if it stands alone.</param>
internal sealed record PolygenicScores(double[] Statistics, TailEstimate Tails)
{
    /// <summary>The paper's γ; 42 stands in for ∞.</summary>
    public static readonly int[] Gammas = [2, 4, 6, 42];

    public static IReadOnlyList<string> Names { get; } =
    ["1", .. Gammas.Select(gamma => FormattableString.Invariant($"{gamma}"))];

    public double[] LogPs { get; } = [.. Tails.Components.Select(tail => tail.LogP)];

    public double LogP => Tails.Overall.LogP;

    /// <summary>With the components' combination as the overall tail.</summary>
    public static PolygenicScores Of(double[] statistics, TailEstimate tails) =>
        new(statistics, tails with { Overall = Combine(tails.Components), Sample = null });

    /// <summary>The Cauchy combination. The least p-value all but decides it, and so gives its error, and whether it is a bound.</summary>
    public static Tail Combine(IReadOnlyList<Tail> tails) =>
        tails.Count == 1
            ? tails[0]
            : tails.MinBy(tail => tail.LogP) with
            {
                LogP = CauchyCombination.LogP([.. tails.Select(tail => tail.LogP)]),
            };
}
