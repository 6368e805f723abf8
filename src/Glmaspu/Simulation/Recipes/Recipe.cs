using Glmaspu.Numerics;
using Microsoft.Data.Analysis;

namespace Glmaspu.Simulation;

/// <summary>A named design. Derive from it, and <c>simulate</c> and <c>example</c> know it.</summary>
internal abstract class Recipe
{
    public static IReadOnlyList<Recipe> All { get; } = Registered.Instances<Recipe>();

    public static IEnumerable<string> Names => All.Select(recipe => recipe.Name);

    public string Name => Defaults.Name;

    /// <summary>A value for exactly the settings that it uses.</summary>
    public abstract SimulationDesign Defaults { get; }

    /// <summary>What it is, to follow "simulated under".</summary>
    public abstract string Description { get; }

    /// <summary>The default effects: 0, then rising to one with high power.</summary>
    public abstract double[] Effects { get; }

    public virtual string Test => "aspu";

    /// <summary>The family, if that is not a setting.</summary>
    public virtual Family FixedFamily => Family.Binomial;

    /// <summary>The families that it can draw, if that is a setting.</summary>
    public virtual Family[] Families => [Family.Gaussian, Family.Binomial, Family.Poisson];

    public virtual void Check(SimulationDesign design, string[] names) { }

    public abstract Sample Draw(Order order, ref RandomStream random);

    protected static DataFrame TableOf(params (string Name, double[] Values)[] columns) =>
        new(columns.Select(column => new DoubleDataFrameColumn(column.Name, column.Values)));
}

/// <summary>What to draw: a design with its defaults filled in, at one effect.</summary>
internal sealed record Order(SimulationDesign Design, double Effect, Panel? Panel, string[] Names)
{
    public int Subjects => Design.Subjects!.Value;

    public int Variables => Names.Length;

    public double[] Coefficients(ref RandomStream random) =>
        Signal.Coefficients(
            Variables,
            Design.Sparsity!.Value,
            Effect,
            Design.Signs!.Value,
            ref random,
            Design.Adjacent == true
        );

    /// <summary>Null unless the user gave a set.</summary>
    public double[][]? Resample(ref RandomStream random) =>
        Panel is null ? null : Panel.Resample(Panel.Columns, Subjects, ref random);

    /// <summary>The user's variables, or else simulated SNPs.</summary>
    public double[][] Snps(ref RandomStream random) =>
        Resample(ref random) ?? Panel.Snps(Subjects, Variables, Design.Correlation!.Value, ref random);
}

/// <param name="Table">The outcome y and the covariates.</param>
/// <param name="Formula">The null model.</param>
/// <param name="Set">The tested columns.</param>
/// <param name="Coefficients">Not 0 for the causal ones.</param>
internal sealed record Sample(DataFrame Table, string Formula, double[][] Set, double[] Coefficients)
{
    public string? Environment { get; init; }

    public double[][]? Nuisance { get; init; }
}
