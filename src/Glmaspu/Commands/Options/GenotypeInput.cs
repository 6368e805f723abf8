namespace Glmaspu.Commands;

/// <summary>The options that open and filter genotypes.</summary>
internal static class GenotypeInput
{
    private static readonly CommandOption<string> Source = CommandOption.Text(
        "--genotypes",
        "FILE",
        "A .bed, .pgen, .vcf, .vcf.gz or .bgen file. Samples are matched to the table by ID."
    );
    private static readonly CommandOption<double?> Maf = CommandOption.Number(
        "--maf",
        "X",
        "With --genotypes: the lowest minor allele frequency to keep."
    );
    private static readonly CommandOption<double?> MaxMaf = CommandOption.Number(
        "--max-maf",
        "X",
        "With --genotypes: the highest minor allele frequency to keep."
    );
    private static readonly CommandOption<double?> Mac = CommandOption.Number(
        "--mac",
        "N",
        "With --genotypes: the lowest minor allele count to keep."
    );
    private static readonly CommandOption<double?> CallRate = CommandOption.Number(
        "--call-rate",
        "X",
        "With --genotypes: the lowest share of samples with a call to keep."
    );
    private static readonly CommandOption<double?> Hwe = CommandOption.Number(
        "--hwe",
        "P",
        "With --genotypes: the lowest Hardy-Weinberg p-value to keep."
    );
    private static readonly CommandOption<CountedAllele?> Allele = CommandOption.Choice<CountedAllele>(
        "--allele",
        "With --genotypes: which allele to count. Default: minor."
    );
    private static readonly CommandOption<bool> HardCalls = CommandOption.Flag(
        "--hard-calls",
        "With --genotypes: use hard calls even where there are dosages."
    );
    private static readonly CommandOption<HalfCalls?> HalfCalls = CommandOption.Choice<HalfCalls>(
        "--half-calls",
        "With --genotypes: how to read a call such as 1/. Default: missing, with a warning."
    );
    private static readonly CommandOption<string> SampleFile = CommandOption.Text(
        "--sample-file",
        "FILE",
        "With --genotypes: the .fam, .psam or .sample file, if it is not beside them."
    );
    private static readonly CommandOption<int?> Autosomes = CommandOption.Whole(
        "--autosomes",
        "N",
        "With --genotypes: the species' number of autosomes. Default: 22."
    );

    private static readonly CommandOption<LdPruning> Prune = new(
        "--prune",
        "WINDOW,STEP,R2",
        "With --genotypes: prune each set for linkage disequilibrium.",
        text =>
            text.Split(',') is [string window, string step, string r2]
                ? new(CommandOption.ParseWhole(window), CommandOption.ParseWhole(step), CommandOption.ParseNumber(r2))
                : throw new FormatException("a window and a step, in variants, and an r², as in 50,5,0.2.")
    );

    public static IEnumerable<CommandOption> Options =>
        [Source, Maf, MaxMaf, Mac, CallRate, Hwe, Prune, Allele, HardCalls, HalfCalls, SampleFile, Autosomes];

    /// <summary>Null if none were named.</summary>
    public static Genotypes? Read(Invocation invocation)
    {
        if (invocation.Get(Source) is not string source)
            return null;
        if (invocation.Host.Variable(source) is not null)
            return invocation.Variable<Genotypes>(source, "opened genotypes");
        var defaults = new GenotypeOptions();
        return invocation.Own(
            Genotypes.Open(
                source,
                new()
                {
                    Maf = invocation.Get(Maf) ?? defaults.Maf,
                    MaxMaf = invocation.Get(MaxMaf),
                    Mac = invocation.Get(Mac) ?? defaults.Mac,
                    CallRate = invocation.Get(CallRate) ?? defaults.CallRate,
                    Hwe = invocation.Get(Hwe) ?? defaults.Hwe,
                    Prune = invocation.Get(Prune),
                    Allele = invocation.Get(Allele) ?? defaults.Allele,
                    HardCalls = invocation.Get(HardCalls),
                    HalfCalls = invocation.Get(HalfCalls),
                    SampleFile = invocation.Get(SampleFile),
                    Autosomes = invocation.Get(Autosomes) ?? defaults.Autosomes,
                    IdColumn = invocation.Get(TableInput.IdColumn),
                }
            )
        );
    }
}
