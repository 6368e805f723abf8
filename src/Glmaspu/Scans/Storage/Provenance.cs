using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Models;

namespace Glmaspu.Scans;

/// <summary>
/// Sentences for a methods paragraph on what a scan's settings hold only as a checksum, or not at all. Each has the key of the
/// setting that it stands for. A scan stores them, since it can be reopened without its inputs.
/// </summary>
internal static class Provenance
{
    public const string Noun = "noun",
        Subjects = "subjects",
        Model = "model",
        Effects = "effects";

    public static SortedDictionary<string, string> Of(
        IReadOnlyList<NullModel> models,
        Genotypes? genotypes,
        SetOrigin? sets,
        TestOptions options,
        Masks? masks
    )
    {
        GenotypeOptions? filters = genotypes?.Options;
        (string Key, string? Text)[] sentences =
        [
            (Noun, sets?.Noun),
            (ScanInputs.Sets, OfSets(sets)),
            (
                Subjects,
                string.Join(
                    ' ',
                    models
                        .Where(model => model.HasSubjects)
                        .SelectMany(model => Table.StepsOf(model.Subjects.Data))
                        .Distinct()
                )
            ),
            (Model, OfModels(models)),
            (Effects, OfEffects(models)),
            (
                "fit",
                string.Join(
                    ' ',
                    models
                        .Select(model =>
                            model is PenalizedModel penalized ? OfPenalty(penalized) : Models.LocoModel.MethodOf(model)
                        )
                        .OfType<string>()
                        .Distinct()
                )
            ),
            (
                "variants",
                filters?.Variants is { } kept ? $"Only the variants in a list of {Count(kept.Count)} were used." : null
            ),
            (
                "exclude-variants",
                filters?.ExcludeVariants is { } lost
                    ? $"The variants in a list of {Count(lost.Count)} were left out."
                    : null
            ),
            (
                "allele",
                filters is null
                    ? null
                    : $"Genotypes counted the {OptionNames.Of(filters.Allele)} allele, and a missing call took the variant's mean."
            ),
            (
                "weights",
                options.Weights is { } weights ? $"Each variable was weighted by {weights.Description}." : null
            ),
            (
                "interact-with",
                options.InteractWith is { } other
                    ? $"The tested terms were the products with {other.Label ?? "a second set"}."
                    : null
            ),
            (ScanInputs.Annotations, OfMasks(masks)),
        ];
        return new(
            sentences
                .Where(each => !string.IsNullOrEmpty(each.Text))
                .ToDictionary(each => each.Key, each => each.Text!),
            StringComparer.Ordinal
        );
    }

    /// <summary>How burdens' effects are estimated; null if by plain least squares or Firth's method on the subjects.</summary>
    public static string? OfEffects(IReadOnlyList<NullModel> models)
    {
        const string Start = "Effects per allele of the unweighted burden were estimated";
        if (models.Any(model => !model.HasSubjects))
            return $"{Start} from the pooled scores, with Firth's (1993) penalty for a ratio.";
        return models.Any(model => ((model as LocoModel)?.Inner ?? model) is MixedModel)
            ? $"{Start} at the null model's variance components: a difference by generalised least squares, and a ratio by penalised likelihood (Firth 1993)."
            : null;
    }

    private static string Count(long count) => FormattableString.Invariant($"{count:N0}");

    private static string? OfSets(SetOrigin? sets)
    {
        string? listed = sets?.File is null ? null : Path.GetFileName(sets.File);
        if (sets?.Genes is not { } genes)
            return listed is null ? null : $"The members of each {sets!.Noun} were those listed in {listed}.";
        string window = genes.Window switch
        {
            0 => "with no flanking window",
            var bases when bases % 1000 == 0 => $"or within {Count(bases / 1000)} kb of either end",
            var bases => $"or within {Count(bases)} bp of either end",
        };
        string build = genes.Build is null ? "" : $" ({genes.Build.Name})";
        string located =
            $"A variant belonged to a gene if it lay within the bounds given in {Path.GetFileName(genes.Path)}{build}, {window}.";
        return sets.File == genes.Path
            ? located
            : $"{located} A pathway held each variant of its genes in {listed} once.";
    }

    private static string? OfModels(IReadOnlyList<NullModel> models) =>
        models is [] ? null
        : models is [SummaryModel summaries] ? summaries.Methods
        : models is [NullModel only] ? $"The null model was {OfModel(only)}."
        : $"Each outcome had its own null model: {string.Join("; ", models.Select(OfModel))}.";

    private static string OfModel(NullModel model)
    {
        string kind = model.Family switch
        {
            Family.Gaussian => "a linear regression",
            Family.Binomial => "a logistic regression",
            Family.Poisson => "a Poisson regression",
            Family.Negbin => "a negative binomial regression",
            Family.Ordinal => "a proportional odds regression",
            Family.Cox => "a Cox regression",
            Family.Zip => "a zero-inflated Poisson regression",
            Family.Zinb => "a zero-inflated negative binomial regression",
            _ => $"a regression of the {OptionNames.Of(model.Family)} family",
        };
        string cases = model.Case is null
            ? ""
            : $", of whom {Count((long)model.Glm.Y.Sum())} were cases{(model.OutcomeEvent == model.OutcomeName ? "" : $" ({model.OutcomeEvent})")}";
        string dropped =
            model.DroppedRows == 0 ? "" : $", after {Count(model.DroppedRows)} without usable data had been left out";
        return $"{kind} ({model.Formula}) on {Summary.Count(model.N, "subject")}{cases}{dropped}";
    }

    private static string OfPenalty(PenalizedModel model)
    {
        IEnumerable<string> names = model.Nuisance.Columns.Select(column => column.Name);
        string scaled = model.Options.Standardize ? ", scaled to unit variance" : "";
        string folds = model.Options.Seed is long seed
            ? FormattableString.Invariant($" The folds were drawn with seed {seed}.")
            : "";
        return $"It also held the nuisance columns {Spelling.Few(names, 3)}{scaled}. {PenalizedSummary.Describe(model)}{folds}";
    }

    private static string? OfMasks(Masks? masks)
    {
        if (masks?.Options is not { } options)
            return null;
        string annotations = options.Annotations is null
            ? ""
            : $"Annotations were taken from {Path.GetFileName(options.Annotations)}, the most severe for each variant in each gene. ";
        string source = masks.Frequencies is null
            ? "the analysed subjects"
            : $"{Path.GetFileName(options.Frequencies ?? options.Annotations)}{(options.FrequencyField is null ? "" : $" ({options.FrequencyField})")}, or else in the analysed subjects";
        return $"{annotations}Allele frequencies were those in {source}.";
    }
}
