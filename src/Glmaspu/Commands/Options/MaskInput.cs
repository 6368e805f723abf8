using Glmaspu.Genetics;

namespace Glmaspu.Commands;

/// <summary>The options that divide a set by annotation and frequency, and that take weights from variants' scores.</summary>
internal static class MaskInput
{
    /// <summary>A null limit stands for singletons.</summary>
    public static readonly CommandOption<double?[]> MaxMaf = new(
        "--max-maf",
        "X,...",
        "The highest minor allele frequency to keep. With several limits, or 'singleton', a set is tested at each.",
        text => [.. text.Split(',', StringSplitOptions.TrimEntries).Select(ParseLimit)]
    );

    private static readonly CommandOption<string> Annotations = CommandOption.Text(
        "--annotations",
        "FILE",
        "Test each gene under masks. REGENIE's annotations, SAIGE's groups, or VEP's or SnpEff's table or VCF."
    );
    private static readonly CommandOption<string> Definitions = CommandOption.Text(
        "--masks",
        "FILE",
        "With --annotations: a mask's name and its annotations on each line. Default: lof, lof_missense and synonymous."
    );
    private static readonly CommandOption<string[]> Only = CommandOption.Names(
        "--only-masks",
        "NAMES",
        "With --annotations: the masks to test, if not all."
    );
    private static readonly CommandOption<string> Frequencies = CommandOption.Text(
        "--frequencies",
        "FILE",
        "With --max-maf: a VCF or table, such as gnomAD's, whose frequencies the limits apply to."
    );
    private static readonly CommandOption<string> FrequencyField = CommandOption.Text(
        "--frequency-field",
        "NAME",
        "The field of those frequencies, in --frequencies or else in --annotations. Default: AF or the like."
    );
    private static readonly CommandOption<string> Scores = CommandOption.Text(
        "--scores",
        "FILE",
        "A VCF or table of scores, such as CADD's, to use as weights."
    );
    private static readonly CommandOption<string> ScoreField = CommandOption.Text(
        "--score-field",
        "NAME",
        "The field of those scores, in --scores or else in --annotations. Default: weight, score or PHRED."
    );

    /// <summary>All but <see cref="MaxMaf"/>, which help lists among the filters.</summary>
    public static IEnumerable<CommandOption> Options =>
        HelpTopic.Masks.Of(Annotations, Definitions, Only, Frequencies, FrequencyField, Scores, ScoreField);

    /// <summary>The one limit that is only a filter, where there are no masks.</summary>
    public static double? Filter(Invocation invocation) => AreAsked(invocation) ? null : invocation.Get(MaxMaf)?[0];

    /// <summary>Null unless masks or several limits were asked for.</summary>
    public static Masks? Read(Invocation invocation)
    {
        if (!AreAsked(invocation))
            return null;
        return invocation.Once(Annotations, () =>
        {
            double?[]? limits = invocation.Get(MaxMaf);
            var options = new MaskOptions
            {
                Annotations = invocation.Get(Annotations),
                Definitions = invocation.Get(Definitions),
                Only = invocation.Get(Only),
                MaxMaf = limits?.OfType<double>().ToArray(),
                Singletons = limits?.Contains(null) == true,
                Frequencies = invocation.Get(Frequencies),
                FrequencyField = invocation.Get(FrequencyField),
            };
            return Masks.Read(GenotypesFor("Masks and frequency limits", invocation), options);
        });
    }

    /// <summary>The annotated genes; null without annotations.</summary>
    public static SetCollection? Genes(Invocation invocation) =>
        invocation.Has(Annotations) ? Read(invocation)!.Genes : null;

    /// <summary>The options with the scores as their weights, if any were named.</summary>
    public static TestOptions Weigh(TestOptions options, Invocation invocation)
    {
        if (!invocation.Has(Scores) && !invocation.Has(ScoreField))
            return options;
        if (options.Weights is not null)
            throw new GlmaspuException(
                "Scores are used as the weights, so --weights cannot be given beside them. Leave one out."
            );
        string path = invocation.Get(Scores)
            ?? invocation.Get(Annotations)
            ?? throw new GlmaspuException("--score-field needs a file to be read from: --scores or --annotations.");
        return options with
        {
            Weights = Weights.FromScores(GenotypesFor("Scores", invocation), path, invocation.Get(ScoreField)),
        };
    }

    private static bool AreAsked(Invocation invocation) =>
        new CommandOption[] { Annotations, Definitions, Only, Frequencies, FrequencyField }.Any(invocation.Has)
        || invocation.Peek(MaxMaf) is [_, _, ..] or [null];

    private static Genotypes GenotypesFor(string what, Invocation invocation) =>
        GenotypeInput.Read(invocation)
        ?? throw new GlmaspuException($"{what} are for variants, so they need --genotypes.");

    private static double? ParseLimit(string text)
    {
        if (text.TrimEnd('s').Equals(FrequencyLimit.Singleton, StringComparison.OrdinalIgnoreCase))
            return null;
        return Data.ColumnValues.Parse(text)
            ?? throw new FormatException("frequencies or 'singleton', as in singleton,0.001,0.01.");
    }
}
