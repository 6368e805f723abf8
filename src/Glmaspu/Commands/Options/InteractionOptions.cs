namespace Glmaspu.Commands;

/// <summary>The options of penalised null models and interaction tests.</summary>
internal sealed class InteractionOptions : OptionGroup
{
    private static readonly CommandOption<string> Penalize = CommandOption.Text(
        "--penalize",
        "COLUMNS",
        "Nuisance columns to fit with a penalty. They may outnumber the subjects."
    );
    private static readonly CommandOption<Penalty?> Kind = CommandOption.Choice<Penalty>(
        "--penalty",
        "The penalty on those columns, and on the main effects of an interaction. Default: tlp."
    );
    private static readonly CommandOption<double?> Lambda = CommandOption.Number(
        "--lambda",
        "L",
        "The penalty's strength. Default: chosen by cross-validation."
    );
    private static readonly CommandOption<double?> Tau = CommandOption.Number(
        "--tau",
        "T",
        "For tlp: coefficients above this size are not shrunk. Default: chosen by cross-validation."
    );
    private static readonly CommandOption<double?> L1Ratio = CommandOption.Number(
        "--l1-ratio",
        "A",
        "For elastic-net: the lasso's share, alpha. Default: 0.5."
    );
    private static readonly CommandOption<double?> Concavity = CommandOption.Number(
        "--concavity",
        "G",
        "For scad and mcp: gamma. Default: 3.7 and 3."
    );
    private static readonly CommandOption<string[]> Support = CommandOption.Names(
        "--support",
        "NAMES",
        "Fit only these nuisance columns, separated by commas, without a penalty."
    );
    private static readonly CommandOption<int?> Folds = CommandOption.Whole(
        "--folds",
        "K",
        "The folds of the penalty's cross-validation. Default: 10."
    );
    private static readonly CommandOption<bool> Standardize = CommandOption.Flag(
        "--standardize-penalized",
        "Apply the penalty to columns scaled to unit variance."
    );

    private static readonly CommandOption<string> Environment = CommandOption.Text(
        "--environment",
        "COLUMNS",
        "Test the set's interaction with these columns (numbers or categories), with its main effects penalized."
    );

    private static readonly CommandOption<string> InteractWith = CommandOption.Text(
        "--interact-with",
        "COLUMNS",
        "Test the set's interaction with this second set. With --genotypes: variant IDs, a region, or a name from --genes, --pathways or --sets."
    );

    public static IEnumerable<CommandOption> Tuning =>
        HelpTopic.Interactions.Of(Kind, Lambda, Tau, L1Ratio, Concavity, Support, Folds, Standardize);

    public override IEnumerable<CommandOption> ForModels => HelpTopic.Interactions.Of([Penalize, .. Tuning]);

    public override IEnumerable<CommandOption> ForTests => HelpTopic.Interactions.Of(Environment, InteractWith);

    public override NullModel Apply(NullModel model, Invocation invocation) =>
        invocation.Get(Penalize) is string columns
            ? model.Penalize(
                SetInput.Columns(columns, invocation),
                Read(invocation) with
                {
                    Seed = invocation.Get(RunOptions.Seed),
                    Threads = invocation.Get(RunOptions.Threads),
                },
                invocation.Host.Progress,
                invocation.Host.Cancellation
            )
            : model;

    public override TestOptions Apply(TestOptions options, Invocation invocation) =>
        options with
        {
            Environment = invocation.Get(Environment),
            InteractWith = invocation.Get(InteractWith) is string second ? SecondSet(second, invocation) : null,
            Penalty = !invocation.Has(Penalize) && Tuning.Any(invocation.Has) ? Read(invocation) : null,
        };

    private static PenaltyOptions Read(Invocation invocation) =>
        new()
        {
            Penalty = invocation.Get(Kind),
            Lambda = invocation.Get(Lambda),
            Tau = invocation.Get(Tau),
            L1Ratio = invocation.Get(L1Ratio),
            Concavity = invocation.Get(Concavity),
            Support = invocation.Get(Support),
            Folds = invocation.Get(Folds),
            Standardize = invocation.Get(Standardize),
        };

    private static VariableSet SecondSet(string text, Invocation invocation)
    {
        if (invocation.Host.Variable(text) is not null || GenotypeInput.Read(invocation) is not { } genotypes)
            return SetInput.Columns(text, invocation);
        if (
            SetInput
                .ReadMany(invocation, genotypes)
                ?.FirstOrDefault(set => set.Name.Equals(text, StringComparison.OrdinalIgnoreCase)) is
            { } named
        )
            return genotypes.Select(named);
        return text.Split(':') is [_, string span] && span.Contains('-')
            ? genotypes.Region(text)
            : genotypes.Variants(text.Split(',', StringSplitOptions.RemoveEmptyEntries));
    }
}
