using System.Reflection;
using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu.Simulation;

/// <summary>A design that has been checked and given its defaults. Thread-safe.</summary>
internal sealed class Sampler
{
    public const int FewestSubjects = 20;

    private readonly Panel? _panel;

    public Sampler(SimulationDesign given)
    {
        Recipe = Recipe.All.FirstOrDefault(recipe => recipe.Name.Equals(given.Name, StringComparison.OrdinalIgnoreCase))
            ?? throw new GlmaspuException(
                $"There is no design '{given.Name}'.{Spelling.Suggest(given.Name ?? "", Recipe.Names)} The designs are {string.Join(", ", Recipe.Names)}."
            );
        SimulationDesign design = Recipe.Defaults with { Set = given.Set };
        foreach (
            PropertyInfo setting in typeof(SimulationDesign)
                .GetProperties()
                .Where(setting =>
                    setting.Name is not (nameof(given.Name) or nameof(given.Set)) && setting.GetValue(given) is not null
                )
        )
        {
            OptionRules.Require(
                setting.GetValue(design) is not null,
                $"The design '{Recipe.Name}' has no setting {OptionNames.Of(setting.Name)}. Leave it out."
            );
            setting.SetValue(design, setting.GetValue(given));
        }
        if (given.Set is not null)
        {
            OptionRules.Require(
                given is { Variables: null, Correlation: null },
                $"Your own set has its own variables and correlations. Leave those settings out."
            );
            _panel = Panel.Of(given.Set);
            design = design with { Variables = _panel.Names.Length, Correlation = null };
        }
        OptionRules.Require(
            given.Prevalence is null || design.Family is Family.Binomial or Family.Cox,
            $"Only a binomial or cox outcome has a prevalence. Leave it out."
        );
        Design = design.Family is Family.Binomial or Family.Cox ? design : design with { Prevalence = null };
        Check();
        Names = _panel?.Names ?? [.. Enumerable.Range(1, Design.Variables!.Value).Select(j => $"x{j}")];
        OptionRules.Require(
            !Names.Any(name => name is "y" or "e" or ['z', >= '1' and <= '9']),
            $"A simulated study names its own columns y, e and z1 to z5. Rename the set's column that has one of those names."
        );
        Recipe.Check(Design, Names);
    }

    public Recipe Recipe { get; }

    public SimulationDesign Design { get; }

    public int MostSubjects => (int)Math.Min(1_000_000, Panel.MostValues / Design.Variables!.Value);

    private string[] Names { get; }

    /// <summary>Data sets of one index share their random numbers across effects, which smooths a power curve.</summary>
    public SimulatedData Draw(double effect, TestOptions options, int index, int? subjects = null)
    {
        OptionRules.Require(Math.Abs(effect) <= 100, $"An effect is a number from -100 to 100, not {effect}.");
        var random = new RandomStream(options.Seed, Purpose.Simulation, index);
        long seed = random.NextSeed();
        Sample sample = Recipe.Draw(
            new(Design with { Subjects = subjects ?? Design.Subjects }, effect, _panel, Names),
            ref random
        );
        return new(sample, Names, Design.Family ?? Recipe.FixedFamily, options with { Seed = seed });
    }

    private void Check()
    {
        OptionRules.Require(
            Design.Variables is >= 1 and <= 1_000_000,
            $"variables must be from 1 to 1,000,000, not {Design.Variables}."
        );
        OptionRules.Require(
            Design.Subjects >= FewestSubjects && Design.Subjects <= MostSubjects,
            $"With {Design.Variables:N0} variables, subjects must be from {FewestSubjects} to {MostSubjects:N0}, not {Design.Subjects}."
        );
        OptionRules.Require(
            Design.Correlation is null or (> -1 and < 1),
            $"correlation must lie between -1 and 1, not {Design.Correlation}."
        );
        OptionRules.Require(
            Design.Sparsity is null or (> 0 and <= 1),
            $"sparsity is the share of the variables that are causal: above 0 and at most 1, not {Design.Sparsity}. For no signal, use the effect 0."
        );
        OptionRules.Require(
            Design.Prevalence is null or (> 0 and < 1),
            $"prevalence must lie between 0 and 1, not {Design.Prevalence}."
        );
        OptionRules.Require(
            Design.Family is not Family family || Recipe.Families.Contains(family),
            $"A simulated family is gaussian, binomial or poisson, and in the design planted also negbin, ordinal or cox. For zero-inflated counts, use the design zip-vc."
        );
        OptionRules.Require(
            Enum.IsDefined(Design.Signs ?? 0) && Enum.IsDefined(Design.Part ?? 0),
            $"signs or part is not one of its named values."
        );
    }
}
