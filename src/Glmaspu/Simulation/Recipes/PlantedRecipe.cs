using Glmaspu.Numerics;
using Glmaspu.SetTests;
using MathNet.Numerics;

namespace Glmaspu.Simulation;

/// <summary>A signal in the user's variables or in simulated SNPs, with one unrelated covariate.</summary>
internal sealed class PlantedRecipe : Recipe
{
    public const double CovariateEffect = 0.5;

    public override SimulationDesign Defaults { get; } =
        new()
        {
            Subjects = 500,
            Variables = 50,
            Correlation = 0.5,
            Sparsity = 0.1,
            Adjacent = false,
            Signs = EffectSigns.Mixed,
            Family = Family.Binomial,
            Prevalence = 0.5,
        };

    public override string Description => "a design with a planted signal and one normal covariate";

    public override double[] Effects { get; } = [0, 0.15, 0.3, 0.45, 0.6];

    public override Family[] Families => [.. base.Families, Family.Negbin, Family.Ordinal, Family.Cox];

    public override void Check(SimulationDesign design, string[] names) =>
        OptionRules.Require(
            design.Family != Family.Cox || !names.Contains("time"),
            $"A simulated survival study names its own column time. Rename the set's column."
        );

    public override Sample Draw(Order order, ref RandomStream random)
    {
        double[][] x = order.Snps(ref random);
        double[] coefficients = order.Coefficients(ref random),
            z = random.NextNormals(order.Subjects),
            genetic = Signal.Predictor(x, coefficients);
        double mean = genetic.Average();
        double[] predictor = [.. genetic.Zip(z, (g, covariate) => g - mean + (CovariateEffect * covariate))];
        if (order.Design is { Family: Family.Cox, Prevalence: double seen })
        {
            (double[] times, double[] events) = Signal.Survival(predictor, seen, ref random);
            return new(TableOf(("y", events), ("time", times), ("z1", z)), "Surv(time, y) ~ z1", x, coefficients);
        }
        double intercept = order.Design.Prevalence is double share ? Intercept(predictor, share) : 0;
        double[] y = Signal.Outcome(
            order.Design.Family!.Value,
            [.. predictor.Select(eta => eta + intercept)],
            ref random
        );
        return new(TableOf(("y", y), ("z1", z)), "y ~ z1", x, coefficients);
    }

    /// <summary>The intercept at which this share of the subjects are expected to be cases.</summary>
    public static double Intercept(double[] predictor, double share) =>
        MathNet.Numerics.RootFinding.Brent.FindRoot(
            intercept => predictor.Average(eta => SpecialFunctions.Logistic(eta + intercept)) - share,
            SpecialFunctions.Logit(share) - predictor.Max() - 1,
            SpecialFunctions.Logit(share) - predictor.Min() + 1,
            accuracy: 1e-6,
            maxIterations: 500
        );
}
