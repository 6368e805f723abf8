using System.Globalization;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>SKAT-O: the p-value of the smallest p-value among mixtures of SKAT (ρ = 0) and the burden test (ρ = 1).</summary>
internal sealed class SkatOTest : SkatFamilyTest
{
    /// <summary>The grid of the R package SKAT's method "SKATO".</summary>
    private static readonly double[] Rhos = [0, 0.01, 0.04, 0.09, 0.25, 0.5, 1];

    public override string Name => "skat-o";

    public override string Title => "SKAT-O";

    public override string Citation => "the optimal combination of SKAT and the burden test (SKAT-O; Lee et al. 2012)";

    public static string[] NamesOf(double[] rhos) =>
        [.. rhos.Select(rho => "rho" + rho.ToString(CultureInfo.InvariantCulture))];

    /// <summary>The finding, with what its best ρ suggests.</summary>
    public static Finding Describe(
        PreparedSet set,
        PValueMethod method,
        TailEstimate tails,
        double[] rhos,
        double[] scores
    )
    {
        double sum = scores.Sum(),
            squares = scores.Sum(score => score * score),
            skat = tails.Components[0].LogP,
            burden = tails.Components[^1].LogP;
        return new(set, method, tails, [.. rhos.Select(rho => SkatStatistic.Of(rho, sum, squares))])
        {
            Pattern =
                Math.Abs(skat - burden) < 1 ? null
                : burden < skat
                    ? "The burden end (ρ = 1) beats SKAT (ρ = 0), which suggests many effects in one direction."
                : "SKAT (ρ = 0) beats the burden end (ρ = 1), which suggests that effects are few or go both ways.",
        };
    }

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => NamesOf(Rhos);

    protected override Finding Test(TestContext context, PreparedSet set, PValueMethod method, Workers workers)
    {
        double[] scores = ScaledScores(set);
        TailEstimate tails =
            method == PValueMethod.Asymptotic
                ? SkatOLaw.Tails(ScoreCovariance.Of(set, workers), scores, Rhos)
                : Resample(context, set, set.Weighted(), method, workers, inverse => new SkatStatistic(Rhos, inverse));
        return Describe(set, method, tails, Rhos, scores);
    }
}
