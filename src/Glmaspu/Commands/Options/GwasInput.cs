namespace Glmaspu.Commands;

/// <summary>The options that give a GWAS in place of a null model.</summary>
internal static class GwasInput
{
    private static readonly CommandOption<string> Source = new(
        "--gwas",
        "FILE",
        "A GWAS's results, in place of --data and --formula. --genotypes is then the reference panel. For a file a chromosome, repeat it or write \"chr{chr}.txt\".",
        text => text
    )
    {
        Repeats = true,
        Takes = [typeof(Gwas)],
    };
    private static readonly CommandOption<Dictionary<string, string>> Columns = new(
        "--gwas-columns",
        "ROLE=NAME,...",
        "With --gwas: the columns that are not recognised, as in \"id=Marker,effect-allele=Tested,beta=B,se=Err\".",
        ParseColumns
    );
    private static readonly CommandOption<int?> Subjects = CommandOption.Whole(
        "--gwas-n",
        "N",
        "With --gwas: its number of subjects, if it has no column for that."
    );
    private static readonly CommandOption<int?> Cases = CommandOption.Whole(
        "--gwas-cases",
        "N",
        "With --gwas: its number of cases, for the warning about rare variants."
    );
    private static readonly CommandOption<double?> Shrinkage = CommandOption.Number(
        "--shrinkage",
        "X",
        "With --gwas: the share by which the panel's correlations are shrunk. Default: 2 ÷ its samples."
    );
    private static readonly CommandOption<string> PanelSamples = CommandOption.Text(
        "--panel-samples",
        "FILE",
        "With --gwas: the panel's samples to use, such as those of one ancestry."
    );

    public static IEnumerable<CommandOption> Options =>
        HelpTopic.Gwas.Of(Source, Columns, Subjects, Cases, Shrinkage, PanelSamples);

    /// <summary>What reads the GWAS, so that a wrong option is found before that long work; null if none was named.</summary>
    public static Func<NullModel>? Read(Invocation invocation)
    {
        string[] sources = invocation.All(Source);
        if (sources.Length == 0)
            return null;
        if (sources is [string name] && invocation.Host.Variable(name) is not null)
        {
            Gwas gwas = invocation.Variable<Gwas>(name, "a GWAS");
            GenotypeInput.Imply(gwas.Panel, invocation);
            return () => gwas;
        }
        Genotypes panel = GenotypeInput.Read(invocation)
            ?? throw new GlmaspuException(
                "--gwas needs a reference panel for the LD between its variants. Give genotypes of the same ancestry with --genotypes."
            );
        var options = new GwasOptions
        {
            Columns = invocation.Get(Columns),
            Subjects = invocation.Get(Subjects),
            Cases = invocation.Get(Cases),
            Shrinkage = invocation.Get(Shrinkage),
            PanelSamples = invocation.Get(PanelSamples),
        };
        return () => Gwas.ReadAll(sources, panel, options, invocation.Host.Cancellation);
    }

    private static Dictionary<string, string> ParseColumns(string text)
    {
        Dictionary<string, string> columns = new(StringComparer.OrdinalIgnoreCase);
        foreach (string pair in text.Split(','))
        {
            if (
                pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [string role, string name]
                || !columns.TryAdd(role, name)
            )
                throw new FormatException("roles, each once, with their columns, as in id=Marker,beta=B.");
        }
        return columns;
    }
}
