using Glmaspu.Scans;

namespace Glmaspu.Commands;

internal sealed class ScanVerb : Verb
{
    public static readonly CommandOption<string> Out = CommandOption.Text("--out", "FILE", "The file to write.");
    public static readonly CommandOption<bool> Force = CommandOption.Flag(
        "--force",
        "Start afresh, and replace whatever is at --out."
    );

    private static readonly CommandOption<string> OutcomeColumns = CommandOption.Text(
        "--outcomes",
        "COLUMNS",
        "Test several outcomes in one pass: names, globs and ranges. The formula then has only covariates: \"~ age + sex\"."
    );
    private static readonly CommandOption<string> SaveSummaries = CommandOption.Text(
        "--save-summaries",
        "FILE",
        "Also save each set's scores and covariance, for meta. With --outcomes, put {outcome} in the name."
    );
    private static readonly CommandOption<Division?> By = CommandOption.Choice<Division>(
        "--by",
        "With --genotypes: make each chromosome a set."
    );
    private static readonly CommandOption<int?> MinVariables = CommandOption.Whole(
        "--min-variables",
        "N",
        "Do not test a set with fewer variables."
    );
    private static readonly CommandOption<int?> MaxVariables = CommandOption.Whole(
        "--max-variables",
        "N",
        "Do not test a set with more variables."
    );
    private static readonly CommandOption<int?> MinGenes = CommandOption.Whole(
        "--min-genes",
        "N",
        "Do not test a pathway that lists fewer genes."
    );
    private static readonly CommandOption<int?> MaxGenes = CommandOption.Whole(
        "--max-genes",
        "N",
        "Do not test a pathway that lists more genes."
    );

    private static readonly CommandOption<Shard> Shard = new(
        "--shard",
        "I/N",
        "Test only the I-th of N parts of equal work, counted from 1.",
        text =>
            text.Split('/') is [string index, string count]
                ? new(CommandOption.ParseWhole(index), CommandOption.ParseWhole(count))
                : throw new FormatException("a part and the number of parts, as in 3/10.")
    );

    private enum Division
    {
        Chromosome,
    }

    /// <summary>Those of any scan, whatever its data.</summary>
    public static IEnumerable<CommandOption> RunningOptions =>
        [
            .. HelpTopic.Sets.Of(MinVariables, MaxVariables, MinGenes, MaxGenes),
            Out,
            .. HelpTopic.Running.Of(Force, Shard),
        ];

    public override string Name => "scan";

    public override string Description => "Test every gene, pathway or chromosome. Run it again to resume.";

    public override int Step => 4;

    public override string Example(bool notebook) =>
        notebook
            ? "scan --model model --genotypes data/eur.bed --genes data/genes.loc --name genes"
            : "scan --data data/traits.tsv --formula \"ldl ~ age + sex\" --genotypes data/eur.bed --genes data/genes.loc --out ldl.tsv";

    public override IEnumerable<CommandOption> Options(bool notebook) =>
        [
            .. ModelInput.Options(notebook),
            OutcomeColumns,
            ConditionOptions.Condition,
            .. GwasInput.Options,
            .. SetInput.OptionsForMany,
            .. HelpTopic.Sets.Of(By),
            .. RunningOptions,
            SaveSummaries,
            .. TestInput.Options,
            .. GenotypeInput.Options,
            .. MaskInput.Options,
        ];

    public override object Run(Invocation invocation)
    {
        if (!invocation.Host.IsNotebook && !invocation.Has(SaveSummaries))
            invocation.Require(Out, "results.tsv");
        Func<NullModel>? readGwas = GwasInput.Read(invocation);
        Genotypes? genotypes = GenotypeInput.Read(invocation);
        SetCollection sets = SetInput.ReadMany(invocation, genotypes)
            ?? (
                genotypes is not null && invocation.Get(By) is not null
                    ? Sets.Chromosomes(genotypes)
                    : MaskInput.Genes(invocation)
            )
            ?? throw new GlmaspuException(
                "scan needs sets: --genotypes with --genes, --annotations or --by chromosome, or else --pathways or --sets."
            );
        ScanOptions options = ReadOptions(invocation) with { SaveSummaries = invocation.Get(SaveSummaries) };
        Outcomes? outcomes =
            readGwas is null && invocation.Get(OutcomeColumns) is string columns
                ? ModelInput.ReadMany(columns, genotypes, invocation)
                : null;
        NullModel? model = outcomes is null && readGwas is null ? ModelInput.Read(invocation) : null;
        invocation.RefuseUnread();
        Scanner scanner = outcomes is null
            ? new(model ?? readGwas!(), genotypes, sets, options)
            : new(outcomes, genotypes, sets, options);
        return scanner.Run(invocation.Host.Progress, invocation.Host.Cancellation);
    }

    public static ScanOptions ReadOptions(Invocation invocation)
    {
        (string? tests, TestOptions testOptions) = TestInput.Read(invocation);
        return new()
        {
            Test = tests,
            Masks = MaskInput.Read(invocation),
            TestOptions = MaskInput.Weigh(testOptions, invocation),
            MinVariables = invocation.Get(MinVariables),
            MaxVariables = invocation.Get(MaxVariables),
            MinGenes = invocation.Get(MinGenes),
            MaxGenes = invocation.Get(MaxGenes),
            Shard = invocation.Get(Shard),
            Out = invocation.Get(Out),
            Force = invocation.Get(Force),
            // The model's tables are added as they are read.
            TableFiles = invocation.TableFiles,
        };
    }
}
