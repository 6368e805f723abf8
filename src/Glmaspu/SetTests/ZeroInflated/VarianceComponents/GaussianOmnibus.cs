using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The min-p and Fisher combinations of the two parts, from draws of their joint normal law.</summary>
internal sealed class GaussianOmnibus(GaussianScores law, TestContext context, Workers workers)
{
    private readonly FormProblems _problems = FormProblems.Gaussian(law, context);

    /// <summary>The smaller p-value is exact, so the draws only have to find the factor, from 1 to 2, that taking the smaller costs.</summary>
    public Tail MinP(double logSmaller)
    {
        Tail bonferroni = new(Math.Min(0, logSmaller + LogProbability.Ln2), IsBound: true);
        if (logSmaller < Math.Log(TailSolver.Floor))
            return bonferroni;
        TailEstimate drawn = Estimate(_problems.Each);
        double logFactor = Math.Clamp(
            drawn.Overall.LogP - drawn.Components.Min(tail => tail.LogP),
            0,
            LogProbability.Ln2
        );
        return drawn.Components.Any(tail => tail.IsBound)
            ? bonferroni
            : drawn.Overall with
            {
                LogP = Math.Min(0, logSmaller + logFactor),
            };
    }

    public Tail Fisher() => Estimate(_problems.Fisher()).Overall;

    /// <summary>Under perturbation, the option counts the refits and not these draws.</summary>
    private TailEstimate Estimate(TailProblem problem) =>
        context.Options is { Draws: int draws, PValue: not PValueMethod.Perturbation }
            ? MonteCarlo.Fixed(problem, draws, workers)
            : TailSolver.Estimate(problem, null, workers, context.Options.Level);
}
