using Glmaspu.Data;
using Glmaspu.Simulation;
using Microsoft.Data.Analysis;

namespace Glmaspu.Commands;

/// <summary>The options that say how studies are simulated.</summary>
internal static class DesignInput
{
    private static readonly CommandOption<string> Design = CommandOption.Text(
        "--design",
        string.Join('|', Recipe.Names),
        "A paper's design, or a signal planted in genotypes. Default: planted."
    );
    private static readonly CommandOption<string> Data = CommandOption.Text(
        "--data",
        "FILE",
        "A table whose --set columns take the place of simulated variables. --genotypes does the same for variants."
    ) with
    {
        Takes = [typeof(DataFrame)],
    };
    private static readonly CommandOption<int?> Subjects = CommandOption.Whole(
        "--subjects",
        "N",
        "The number of subjects in a study."
    );
    private static readonly CommandOption<int?> Variables = CommandOption.Whole(
        "--variables",
        "P",
        "The number of simulated variables."
    );
    private static readonly CommandOption<double?> Correlation = CommandOption.Number(
        "--correlation",
        "RHO",
        "The correlation of neighboring simulated variables."
    );
    private static readonly CommandOption<double?> Sparsity = CommandOption.Number(
        "--sparsity",
        "S",
        "The share of the variables that are causal."
    );
    private static readonly CommandOption<bool?> Adjacent = CommandOption.Truth(
        "--adjacent",
        "For planted and aspu: whether the causal variables are neighbors. Default: false."
    );
    private static readonly CommandOption<EffectSigns?> Signs = CommandOption.Choice<EffectSigns>(
        "--signs",
        "The causal coefficients: all c, half of them -c, uniform on (-c, c), or on (0, c)."
    );
    private static readonly CommandOption<Family?> Family = CommandOption.Choice<Family>(
        "--family",
        "The outcome's distribution: gaussian, binomial or poisson, and for planted also negbin, ordinal or cox."
    );
    private static readonly CommandOption<double?> Prevalence = CommandOption.Number(
        "--prevalence",
        "X",
        "For planted and siblings: the share of cases, or of subjects with the event."
    );
    private static readonly CommandOption<int?> Siblings = CommandOption.Whole(
        "--siblings",
        "K",
        "For siblings: the size of a sibship."
    );
    private static readonly CommandOption<double?> Heritability = CommandOption.Number(
        "--heritability",
        "X",
        "For siblings: the polygenic share of the outcome's variance."
    );
    private static readonly CommandOption<int?> Positive = CommandOption.Whole(
        "--positive-main-effects",
        "N",
        "For aispu: the variants with the main effect 0.4."
    );
    private static readonly CommandOption<int?> Negative = CommandOption.Whole(
        "--negative-main-effects",
        "N",
        "For aispu: those with -0.4."
    );
    private static readonly CommandOption<int?> Weak = CommandOption.Whole(
        "--weak-main-effects",
        "N",
        "For aispu: those with one between -0.01 and 0.01."
    );
    private static readonly CommandOption<CountPart?> Part = CommandOption.Choice<CountPart>(
        "--part",
        "For zip-vc: the part that the signal acts on."
    );
    private static readonly CommandOption<string[]> Causal = CommandOption.Names(
        "--causal",
        "A,B,C",
        "For zip-vc: the three causal SNPs."
    );
    private static readonly CommandOption<bool?> Covariates = CommandOption.Truth(
        "--covariates",
        "For zip-vc: whether there are five covariates or none."
    );
    private static readonly CommandOption<double?> Confounding = CommandOption.Number(
        "--confounding",
        "X",
        "For zip-vc: how strongly the covariates depend on the causal SNPs, from 0 to 1."
    );
    private static readonly CommandOption<double?> Overdispersion = CommandOption.Number(
        "--overdispersion",
        "SD",
        "For zip-vc: the standard deviation of an unobserved term in the log rate."
    );

    public static IEnumerable<CommandOption> Options =>
        [
            Design,
            Subjects,
            Variables,
            Family,
            Sparsity,
            .. HelpTopic.Design.Of(
                Correlation,
                Adjacent,
                Signs,
                Prevalence,
                Siblings,
                Heritability,
                Positive,
                Negative,
                Weak,
                Part,
                Causal,
                Covariates,
                Confounding,
                Overdispersion
            ),
        ];

    public static IEnumerable<CommandOption> OptionsForOwnSet =>
        HelpTopic.Sets.Of([Data, .. SetInput.OptionsForOne, .. GenotypeInput.Options, .. TableInput.Options]);

    public static SimulationDesign Read(Invocation invocation) =>
        new()
        {
            Name = invocation.Get(Design) ?? new SimulationDesign().Name,
            Set = OwnSet(invocation),
            Subjects = invocation.Get(Subjects),
            Variables = invocation.Get(Variables),
            Correlation = invocation.Get(Correlation),
            Sparsity = invocation.Get(Sparsity),
            Adjacent = invocation.Get(Adjacent),
            Signs = invocation.Get(Signs),
            Family = invocation.Get(Family),
            Prevalence = invocation.Get(Prevalence),
            Siblings = invocation.Get(Siblings),
            Heritability = invocation.Get(Heritability),
            PositiveMainEffects = invocation.Get(Positive),
            NegativeMainEffects = invocation.Get(Negative),
            WeakMainEffects = invocation.Get(Weak),
            Part = invocation.Get(Part),
            Causal = invocation.Get(Causal),
            Covariates = invocation.Get(Covariates),
            Confounding = invocation.Get(Confounding),
            Overdispersion = invocation.Get(Overdispersion),
        };

    private static VariableSet? OwnSet(Invocation invocation)
    {
        if (!OptionsForOwnSet.Any(invocation.Has))
            return null;
        VariableSet set = SetInput.ReadOne(invocation);
        if (set.Everyone is not null)
            return set;
        DataFrame table = TableInput.Load([invocation.Require(Data, "table.csv (or --genotypes)")], invocation);
        return new DataFrame(
            set.Open(Glmaspu.Data.Subjects.All(table)).Names.Select(name => ColumnSelection.Find(table, name))
        );
    }
}
