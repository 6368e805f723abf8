using Glmaspu.Numerics;

namespace Glmaspu.Simulation;

internal sealed class DoubleCauchyRecipe : Recipe
{
    public override SimulationDesign Defaults { get; } =
        new()
        {
            Name = "double-cauchy",
            Subjects = 200,
            Variables = 200,
            Correlation = 0.5,
            Sparsity = 0.01,
            Signs = EffectSigns.Mixed,
            Family = Family.Binomial,
        };

    public override string Description => "the design of Zhao and Sun (2022)";

    public override double[] Effects { get; } = [0, 0.3, 0.6, 0.9];

    public override string Test => "double-cauchy";

    public override Sample Draw(Order order, ref RandomStream random)
    {
        double[][] x = order.Resample(ref random)
            ?? DoubleCauchyDesign.Variables(
                order.Subjects,
                order.Variables,
                order.Design.Correlation!.Value,
                ref random
            );
        double[] coefficients = order.Coefficients(ref random);
        return new(
            TableOf(
                (
                    "y",
                    Signal.Outcome(
                        order.Design.Family!.Value,
                        [.. Signal.Predictor(x, coefficients).Select(eta => 1 + eta)],
                        ref random
                    )
                )
            ),
            "y ~ 1",
            x,
            coefficients
        );
    }
}
