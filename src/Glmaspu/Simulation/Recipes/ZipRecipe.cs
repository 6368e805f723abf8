using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu.Simulation;

/// <summary>The effect multiplies the paper's coefficients for APOE.</summary>
internal sealed class ZipRecipe : Recipe
{
    public override SimulationDesign Defaults { get; } =
        new()
        {
            Name = "zip-vc",
            Subjects = 1000,
            Variables = 8,
            Correlation = 0.5,
            Part = CountPart.Both,
            Causal = [],
            Covariates = true,
            Confounding = 0,
            Overdispersion = 0,
        };

    public override string Description => "the design of Goodman, Chibnik and Cai (2019)";

    public override double[] Effects { get; } = [0, 0.5, 1, 1.5];

    public override string Test => "zip-vc";

    public override Family FixedFamily => Family.Zip;

    public override void Check(SimulationDesign design, string[] names)
    {
        OptionRules.Require(
            design.Confounding is >= 0 and <= 1,
            $"confounding must be from 0 to 1, not {design.Confounding}."
        );
        OptionRules.Require(
            design.Covariates == true || design.Confounding == 0,
            $"Without covariates there is no confounding. Leave it out."
        );
        OptionRules.Require(
            design.Overdispersion is >= 0 and <= 2,
            $"overdispersion must be from 0 to 2, not {design.Overdispersion}."
        );
        OptionRules.Require(design.Causal!.Count is 0 or 3, $"causal names three SNPs, not {design.Causal.Count}.");
        if (design.Causal.Except(names).FirstOrDefault() is string unknown)
            throw new GlmaspuException(
                $"The causal SNP '{unknown}' is not in the set.{Spelling.Suggest(unknown, names)}"
            );
    }

    public override Sample Draw(Order order, ref RandomStream random)
    {
        SimulationDesign design = order.Design;
        double[][] x = order.Snps(ref random);
        int[] causal =
            design.Causal!.Count == 0
                ? [0, x.Length / 2, x.Length - 1]
                : [.. design.Causal.Select(name => Array.IndexOf(order.Names, name))];
        var plaques = new PlaqueDesign
        {
            Subjects = order.Subjects,
            HasCovariates = design.Covariates!.Value,
            Confounding = design.Confounding!.Value,
            Overdispersion = design.Overdispersion!.Value,
            RateEffect = design.Part == CountPart.Susceptible ? 0 : order.Effect,
            SusceptibleEffect = design.Part == CountPart.Rate ? 0 : order.Effect,
        };
        return new(
            plaques.Draw([.. causal.Select(j => x[j])], ref random),
            plaques.Formula,
            x,
            [.. x.Select((_, j) => causal.Contains(j) ? order.Effect : 0)]
        );
    }
}
