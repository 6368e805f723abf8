using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu.Simulation;

/// <summary>The planted signal in sibships, who inherit the set from unseen parents and share half of a polygenic effect.</summary>
internal sealed class SiblingsRecipe : Recipe
{
    private const int LargestSibship = 20;

    public override SimulationDesign Defaults { get; } =
        new PlantedRecipe().Defaults with
        {
            Name = "siblings",
            Family = Family.Gaussian,
            Siblings = 4,
            Heritability = 0.6,
        };

    public override string Description => "a design with a planted signal in sibships and one normal covariate";

    public override double[] Effects { get; } = [0, 0.1, 0.2, 0.3, 0.4];

    public override void Check(SimulationDesign design, string[] names)
    {
        OptionRules.Require(
            design.Siblings is >= 2 and <= LargestSibship && 2 * design.Siblings <= design.Subjects,
            $"siblings must be from 2 to {LargestSibship}, and leave two sibships or more, not {design.Siblings}."
        );
        OptionRules.Require(
            design.Heritability is >= 0 and < 1,
            $"heritability must be from 0 to below 1, not {design.Heritability}."
        );
        OptionRules.Require(
            !names.Contains("family"),
            $"A simulated study of siblings names its own column family. Rename the set's column."
        );
    }

    public override Sample Draw(Order order, ref RandomStream random)
    {
        (SimulationDesign design, int n) = (order.Design, order.Subjects);
        int[] familyOf = [.. Enumerable.Range(0, n).Select(i => i / design.Siblings!.Value)];
        int families = familyOf[^1] + 1;
        double[][] parents = (order with { Design = design with { Subjects = 2 * families } }).Snps(ref random);
        double[][] x = Inherit(parents, familyOf, ref random);
        double[] coefficients = order.Coefficients(ref random);
        double[] genetic = Signal.Predictor(x, coefficients);
        (double[] z, double[] shared, double[] own) = (
            random.NextNormals(n),
            random.NextNormals(families),
            random.NextNormals(n)
        );
        double rest = design.Family == Family.Binomial ? Math.PI * Math.PI / 3 : 1;
        double half = Math.Sqrt(rest * design.Heritability!.Value / (1 - design.Heritability.Value) / 2);
        double mean = genetic.Average();
        double[] predictor =
        [
            .. genetic.Select(
                (g, i) => g - mean + (PlantedRecipe.CovariateEffect * z[i]) + (half * (shared[familyOf[i]] + own[i]))
            ),
        ];
        double intercept = design.Prevalence is double share ? PlantedRecipe.Intercept(predictor, share) : 0;
        double[] y = Signal.Outcome(design.Family!.Value, [.. predictor.Select(eta => eta + intercept)], ref random);
        double[] labels = Array.ConvertAll(familyOf, family => family + 1.0);
        return new(TableOf(("y", y), ("z1", z), ("family", labels)), "y ~ z1 + (1 | family)", x, coefficients);
    }

    /// <summary>A child gets one whole haplotype from each parent. A parent's first holds its first copy of every allele.</summary>
    /// <param name="parents">Columns with two rows for each family.</param>
    /// <param name="familyOf">Each child's family.</param>
    /// <param name="random">The stream.</param>
    public static double[][] Inherit(double[][] parents, int[] familyOf, ref RandomStream random)
    {
        var picks = new int[familyOf.Length];
        for (int child = 0; child < picks.Length; child++)
            picks[child] = random.NextIndex(4);
        static double Haplotype(double count, int which) => which == 0 ? Math.Min(count, 1) : Math.Max(count - 1, 0);
        return Array.ConvertAll(parents, double[] (column) =>
            [
                .. familyOf.Select(
                    (family, child) =>
                        Haplotype(column[2 * family], picks[child] % 2)
                        + Haplotype(column[(2 * family) + 1], picks[child] / 2)
                ),
            ]
        );
    }
}
