using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>
/// GESAT's statistic with a simulated null distribution (Wu, Xu, Shen and Pan 2020). Every draw repeats the ridge fit, but outcomes come from
/// aiSPU's null model: draws from the ridge fit itself would share the overfitting that breaks GESAT's own law.
/// </summary>
internal sealed class GesatSimTest : InteractionTest
{
    public override string Name => "gesat-sim";

    public override string Title => "GESAT-sim";

    public override string Citation =>
        "GESAT (Lin et al. 2013) with a simulated null distribution (Wu, Xu, Shen and Pan 2020)";

    public override IReadOnlyList<PValueMethod> Methods { get; } = [PValueMethod.Bootstrap];

    public override bool UsesPenalty => true;

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => [Name];

    protected override Finding Run(Interaction interaction, Workers workers)
    {
        GcvRidge ridge = interaction.Ridge(workers);
        PenalizedModel truth = interaction.Penalize(workers);
        PreparedSet set = interaction.Prepare(ridge.Fit, workers);
        var matrix = new ScoreMatrix(set, PenalizedBootstrapLaw.Draws(truth, ridge.Model, interaction.Options.Seed));
        TailProblem problem = matrix.Problem(new SpuStatistic([2], matrix.InverseModelDeviations()));
        return StepUp.Run(interaction.Options, draws =>
            new(set, PValueMethod.Bootstrap, MonteCarlo.Fixed(problem, draws, workers), [GesatTest.Statistic(set)])
            {
                Model = ridge.Model,
                Notes = [$"GESAT-sim draws its outcomes from this fit: {PenalizedSummary.Describe(truth)}"],
            }
        );
    }
}
