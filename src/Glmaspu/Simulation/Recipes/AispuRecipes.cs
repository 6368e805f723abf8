using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu.Simulation;

internal sealed class AispuRecipe : Recipe
{
    public override SimulationDesign Defaults { get; } =
        new()
        {
            Name = "aispu",
            Subjects = 200,
            Variables = 1000,
            Correlation = 0,
            Sparsity = 0.005,
            Signs = EffectSigns.Uniform,
            PositiveMainEffects = 2,
            NegativeMainEffects = 2,
            WeakMainEffects = 0,
        };

    public override string Description => "the gene × environment design of Wu, Xu, Shen and Pan (2020)";

    public override double[] Effects { get; } = [0, 1, 2, 3];

    public override string Test => "aispu";

    public override void Check(SimulationDesign design, string[] names) =>
        OptionRules.Require(
            design is { PositiveMainEffects: >= 0, NegativeMainEffects: >= 0, WeakMainEffects: >= 0 }
                && (long?)design.PositiveMainEffects + design.NegativeMainEffects + design.WeakMainEffects
                    <= names.Length,
            $"The numbers of main effects must be 0 or more, and add up to at most the {names.Length} variables."
        );

    public override Sample Draw(Order order, ref RandomStream random)
    {
        SimulationDesign design = order.Design;
        double[] interactions = order.Coefficients(ref random);
        var (table, genotypes) = new InteractionDesign(
            order.Subjects,
            order.Variables,
            design.PositiveMainEffects!.Value,
            design.NegativeMainEffects!.Value
        )
        {
            Correlation = design.Correlation ?? 0,
            WeakEffects = design.WeakMainEffects!.Value,
            Panel = order.Panel?.Columns,
            Centered = true,
        }.Draw(interactions, ref random);
        return new(table, InteractionDesign.Formula, genotypes.ToColumnArrays(), interactions)
        {
            Environment = InteractionDesign.Environment,
        };
    }
}

/// <summary>A linear model with as many nuisance columns as tested ones, two of which have the effect 0.4.</summary>
internal sealed class AispuLinearRecipe : Recipe
{
    public override SimulationDesign Defaults { get; } =
        new()
        {
            Name = "aispu-linear",
            Subjects = 200,
            Variables = 1000,
            Sparsity = 0.01,
            Signs = EffectSigns.Uniform,
        };

    public override string Description => "the linear design of Wu, Xu, Shen and Pan (2020)";

    public override double[] Effects { get; } = [0, 0.2, 0.4, 0.6];

    public override string Test => "aispu";

    public override Family FixedFamily => Family.Gaussian;

    public override Sample Draw(Order order, ref RandomStream random)
    {
        double[][] x = order.Resample(ref random) ?? AspuDesign.Variables(order.Subjects, order.Variables, ref random),
            z = AspuDesign.Variables(order.Subjects, Math.Max(2, order.Variables), ref random);
        double[] coefficients = order.Coefficients(ref random);
        double[] y = Signal.Outcome(
            Family.Gaussian,
            [.. Signal.Predictor(x, coefficients).Select((eta, i) => eta + (0.4 * (z[0][i] + z[1][i])))],
            ref random
        );
        return new(TableOf(("y", y)), "y ~ 1", x, coefficients) { Nuisance = z };
    }
}
