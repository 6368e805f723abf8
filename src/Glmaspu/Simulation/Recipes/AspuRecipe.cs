using Glmaspu.Numerics;

namespace Glmaspu.Simulation;

internal sealed class AspuRecipe : Recipe
{
    public override SimulationDesign Defaults { get; } =
        new()
        {
            Name = "aspu",
            Subjects = 200,
            Variables = 2000,
            Sparsity = 0.1,
            Adjacent = false,
            Signs = EffectSigns.Positive,
            Family = Family.Binomial,
        };

    public override string Description => "the design of Wu, Xu and Pan (2019)";

    public override double[] Effects { get; } = [0, 0.03, 0.05, 0.07, 0.1, 0.15];

    public override Sample Draw(Order order, ref RandomStream random)
    {
        double[][] x = order.Resample(ref random) ?? AspuDesign.Variables(order.Subjects, order.Variables, ref random);
        (double[] z1, double[] z2, _) = AspuDesign.Covariates(order.Subjects, ref random);
        double[] coefficients = order.Coefficients(ref random);
        double[] y = Signal.Outcome(
            order.Design.Family!.Value,
            [.. Signal.Predictor(x, coefficients).Select((eta, i) => 1 + z1[i] + z2[i] + eta)],
            ref random
        );
        return new(TableOf(("y", y), ("z1", z1), ("z2", z2)), "y ~ z1 + z2", x, coefficients);
    }
}
