using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>|T₁| and each T_γ of a null draw, for calibrated p-values.</summary>
/// <param name="w">The weights, whose largest magnitude is 1.</param>
/// <param name="gammas">The γ wanted.</param>
internal sealed class PolygenicStatistic(double[] w, int[] gammas)
    : ScoreStatistic(SumsFor(w, gammas), 1 + gammas.Length)
{
    public override void Evaluate(ReadOnlySpan<double> sums, double weightedNorm, Span<float> components)
    {
        for (int k = 0; k < components.Length; k++)
            components[k] = (float)Math.Abs(sums[ScoreSums.FirstTerm + k]);
    }

    protected override float Negligible(int component) =>
        component == 0 ? 2e-5f * MathF.Sqrt(w.Length) : base.Negligible(component);

    private static ScoreSums SumsFor(double[] w, int[] gammas) =>
        new(
            new double[w.Length],
            [
                new WeightedTerm(w, squared: false),
                .. gammas.Select(gamma => new WeightedTerm(
                    [.. w.Select(weight => Math.Pow(weight, gamma - 2))],
                    squared: true
                )),
            ]
        );
}
