using Glmaspu.Genetics;

namespace Glmaspu.Commands;

/// <summary>The options that open and filter genotypes.</summary>
internal static class GenotypeInput
{
    private static readonly CommandOption<string> Source = new(
        "--genotypes",
        "FILE",
        "A .bed, .pgen, .vcf, .vcf.gz, .bcf or .bgen file. Samples are matched to the table by ID. For a file a chromosome, repeat it or write \"chr{chr}.bed\".",
        text => text
    )
    {
        Repeats = true,
        Takes = [typeof(Genotypes)],
    };
    private static readonly CommandOption<string> Variants = CommandOption.Text(
        "--variants",
        "FILE",
        "Keep only these variants, listed by ID or as chr:pos:ref:alt."
    ) with
    {
        Takes = [typeof(IEnumerable<string>)],
    };
    private static readonly CommandOption<string> ExcludeVariants = CommandOption.Text(
        "--exclude-variants",
        "FILE",
        "Leave out these variants."
    ) with
    {
        Takes = [typeof(IEnumerable<string>)],
    };
    private static readonly CommandOption<bool> RefLast = CommandOption.Flag(
        "--ref-last",
        "The BGEN file has the reference allele last, not first."
    );
    private static readonly CommandOption<double?> Maf = CommandOption.Number(
        "--maf",
        "X",
        "The lowest minor allele frequency to keep."
    );
    private static readonly CommandOption<double?> Mac = CommandOption.Number(
        "--mac",
        "N",
        "The lowest minor allele count to keep."
    );
    private static readonly CommandOption<double?> CallRate = CommandOption.Number(
        "--call-rate",
        "X",
        "The lowest share of samples with a call to keep."
    );
    private static readonly CommandOption<double?> Hwe = CommandOption.Number(
        "--hwe",
        "P",
        "The lowest Hardy-Weinberg p-value to keep."
    );
    private static readonly CommandOption<CountedAllele?> Allele = CommandOption.Choice<CountedAllele>(
        "--allele",
        "Which allele to count. Default: minor."
    );
    private static readonly CommandOption<bool> HardCalls = CommandOption.Flag(
        "--hard-calls",
        "Use hard calls even where there are dosages."
    );
    private static readonly CommandOption<HalfCalls?> HalfCalls = CommandOption.Choice<HalfCalls>(
        "--half-calls",
        "How to read a call such as 1/. Default: missing, with a warning."
    );
    private static readonly CommandOption<string> SampleFile = CommandOption.Text(
        "--sample-file",
        "FILE",
        "The .fam, .psam or .sample file, if it is not beside them."
    );
    private static readonly CommandOption<int?> Autosomes = CommandOption.Whole(
        "--autosomes",
        "N",
        "The species' number of autosomes. Default: 22."
    );

    private static readonly CommandOption<LdPruning> Prune = new(
        "--prune",
        "WINDOW,STEP,R2",
        "Prune each set for linkage disequilibrium.",
        text =>
            text.Split(',') is [string window, string step, string r2]
                ? new(CommandOption.ParseWhole(window), CommandOption.ParseWhole(step), CommandOption.ParseNumber(r2))
                : throw new FormatException("a window and a step, in variants, and an r², as in 50,5,0.2.")
    );

    public static IEnumerable<CommandOption> Options =>
        [
            Source,
            .. HelpTopic.Variants.Of(
                Maf,
                MaskInput.MaxMaf,
                Mac,
                CallRate,
                Hwe,
                Variants,
                ExcludeVariants,
                Prune,
                Allele,
                HardCalls
            ),
            .. HelpTopic.Files.Of(RefLast, HalfCalls, SampleFile, Autosomes),
        ];

    /// <summary>Those that need only each variant's name and counts.</summary>
    public static IEnumerable<CommandOption> SummaryOptions =>
        HelpTopic.Variants.Of(Maf, MaskInput.MaxMaf, Mac, Variants, ExcludeVariants, Allele);

    /// <summary>Null if none were named.</summary>
    public static Genotypes? Read(Invocation invocation)
    {
        string[] sources = invocation.All(Source);
        if (sources.Length == 0)
            return invocation.Loaded(Source) as Genotypes;
        if (sources is [var only] && invocation.Host.Variable(only) is not null)
            return invocation.Variable<Genotypes>(only, "opened genotypes");
        return invocation.Once(Source, () => invocation.Own(Genotypes.OpenAll(sources, ReadOptions(invocation))));
    }

    /// <summary>Makes these the genotypes of a command that names none.</summary>
    public static void Imply(Genotypes genotypes, Invocation invocation)
    {
        if (!invocation.Has(Source))
            invocation.Once(Source, () => genotypes);
    }

    public static GenotypeOptions ReadOptions(Invocation invocation)
    {
        var defaults = new GenotypeOptions();
        return new()
        {
            Variants = ReadNames(Variants, invocation),
            ExcludeVariants = ReadNames(ExcludeVariants, invocation),
            Maf = invocation.Get(Maf) ?? defaults.Maf,
            MaxMaf = MaskInput.Filter(invocation),
            Mac = invocation.Get(Mac) ?? defaults.Mac,
            CallRate = invocation.Get(CallRate) ?? defaults.CallRate,
            Hwe = invocation.Get(Hwe) ?? defaults.Hwe,
            Prune = invocation.Get(Prune),
            Allele = invocation.Get(Allele) ?? defaults.Allele,
            RefLast = invocation.Get(RefLast),
            HardCalls = invocation.Get(HardCalls),
            HalfCalls = invocation.Get(HalfCalls),
            SampleFile = invocation.Get(SampleFile),
            Autosomes = invocation.Get(Autosomes) ?? defaults.Autosomes,
            IdColumn = invocation.Get(TableInput.IdColumn),
        };
    }

    /// <summary>The names in a file or, in a notebook, in a variable.</summary>
    private static HashSet<string>? ReadNames(CommandOption<string> option, Invocation invocation)
    {
        if (invocation.Get(option) is not string name)
            return null;
        return invocation.Host.Variable(name) is null
            ? SetFile.ReadNames(name)
            : [.. invocation.Variable<IEnumerable<string>>(name, "a list of names")];
    }
}
