using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>Q(ρ) = (1 − ρ) ΣU² + ρ (ΣU)² for each ρ: SKAT at 0 and the burden statistic at 1.</summary>
internal sealed class SkatStatistic(double[] rhos, double[] inverseDeviations)
    : ScoreStatistic(new(inverseDeviations, []), rhos.Length)
{
    private readonly float _negligible = 1e-8f + (4e-10f * inverseDeviations.Length);

    public static double Of(double rho, double sum, double sumOfSquares) =>
        ((1 - rho) * sumOfSquares) + (rho * sum * sum);

    public override void Evaluate(ReadOnlySpan<double> sums, double weightedNorm, Span<float> components)
    {
        for (int k = 0; k < rhos.Length; k++)
            components[k] = (float)Of(rhos[k], sums[0], sums[1]);
    }

    protected override float Negligible(int component) => _negligible;
}
