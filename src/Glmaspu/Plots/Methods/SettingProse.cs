using Glmaspu.Scans;

namespace Glmaspu.Plots;

/// <summary>An analysis's settings as sentences. One without words of its own is given by its name, so none is ever left out.</summary>
/// <param name="settings">Those that are not at their defaults, by their stored keys.</param>
/// <param name="provenance">Sentences that take the place of some of them.</param>
internal sealed class SettingProse(
    IReadOnlyDictionary<string, string> settings,
    IReadOnlyDictionary<string, string> provenance
)
{
    /// <summary>The paragraph says these in its own way, or they only identify the input.</summary>
    private static readonly string[] SaidElsewhere =
    [
        ScanSettings.Test,
        ScanSettings.Formula,
        ScanSettings.Summaries,
        "gwas-columns",
        "gwas-n",
        "gwas-cases",
        "shrinkage",
        "family",
        "seed",
        "p-value",
        "outcomes",
        "mask-limits",
        "kinship",
        "loco",
        Provenance.Noun,
        Provenance.Effects,
        Provenance.Model,
        Provenance.Subjects,
        ScanInputs.Data,
        ScanInputs.Genotypes,
        ScanInputs.GenotypeIndex,
        ScanInputs.Frequencies,
    ];

    /// <summary>These complete "Variants were kept if they had".</summary>
    private static readonly OrderedDictionary<string, Func<string, string>> Filters = new()
    {
        ["maf"] = x => $"a minor allele frequency of at least {x}",
        ["max-maf"] = x => $"a minor allele frequency of at most {x}",
        ["mac"] = x => $"a minor allele count of at least {x}",
        ["call-rate"] = x => $"a call rate of at least {x}",
        ["hwe"] = x =>
            $"an exact Hardy-Weinberg p-value of at least {x.ToLowerInvariant().Replace("e-0", "e-", StringComparison.Ordinal)}",
    };

    /// <summary>In the order in which they are said. Null has only the words of the provenance.</summary>
    private static readonly OrderedDictionary<string, Func<string, string?>> Sentences = new()
    {
        ["fit"] = _ => null,
        ["environment"] = x =>
            $"The tested terms were the products with {Listed(Data.FormulaCursor.Split(x, ','))}, whose main effect was in the null model.",
        ["interact-with"] = _ => "The tested terms were the products with a second set.",
        ["penalty"] = x => x == "()" ? null : $"The main effects were fitted with {x.Trim('(', ')')}.",
        [ScanInputs.Sets] = _ => null,
        ["min-genes"] = x => $"Pathways of fewer than {x} genes were not tested.",
        ["max-genes"] = x => $"Pathways of more than {x} genes were not tested.",
        ["min-variables"] = x => $"Sets of fewer than {x} variables were not tested.",
        ["max-variables"] = x => $"Sets of more than {x} variables were not tested.",
        ["id-column"] = x => $"Subjects were matched to their genotypes by {x}.",
        ["variants"] = _ => "Only the variants in a given list were used.",
        ["exclude-variants"] = _ => "The variants in a given list were left out.",
        ["maf"] = _ => null,
        ["prune"] = Pruning,
        ["hard-calls"] = _ => "Hard calls were used in place of dosages.",
        ["half-calls"] = x => $"Half-missing calls were read as {x}.",
        ["ref-last"] = _ => "The last allele of the BGEN file was taken as the reference.",
        ["autosomes"] = x => $"The species had {x} autosomes.",
        ["allele"] = x => $"Genotypes counted the {x} allele, and a missing call took the variant's mean.",
        [ScanInputs.Annotations] = _ => null,
        ["masks"] = _ => null,
        ["standardize"] = _ => "Each variable was scaled to unit variance.",
        ["weights"] = x => $"Each variable had a weight ({x}).",
        ["beta0"] = x => $"The coefficients under the null hypothesis were {Listed(x.Split(','))}.",
        ["powers"] = x => $"The powers were {Listed(x.Replace("Infinity", "∞", StringComparison.Ordinal).Split(','))}.",
        ["basis"] = x => $"The tested functions of the variables were {x}.",
        ["splits"] = x => $"The sample was split at random {x} times.",
        ["training-share"] = x => $"A share of {x} of the subjects was used for training.",
        ["screening"] = x => $"Variables were screened by the {x} rule.",
        ["keep"] = x => $"At most {x} variables were kept from the training sample.",
        ["rothman"] = _ => "Correlations were estimated by Rothman's sparse method.",
        ["bandwidth"] = x => $"The covariance matrix had a bandwidth of {x}.",
        ["draws"] = x => $"Each p-value came from exactly {x} null draws.",
        ["precision"] = x => $"Draws went on until a p-value's relative standard error was {x}.",
    };

    /// <summary>The standard masks list too many terms for a sentence.</summary>
    private static readonly Dictionary<string, string> StandardMasks = Genetics
        .MaskDefinition.Standard.Select(mask => mask.ToString())
        .Zip([
            "loss of function (lof: loss of a transcript or an exon, splice donor or acceptor, stop gained or lost, start lost, frameshift)",
            "loss of function with missense and in-frame changes (lof_missense)",
            "synonymous",
        ])
        .ToDictionary();

    /// <summary>Such as "a, b and c".</summary>
    public static string Listed(IEnumerable<string> items) =>
        items.Select(item => item.Trim()).ToArray() is [_, .., string last] all
            ? $"{string.Join(", ", all[..^1])} and {last}"
            : string.Concat(items);

    public IEnumerable<string> All()
    {
        IEnumerable<string> others = settings
            .Keys.Union(provenance.Keys)
            .Except([.. SaidElsewhere, .. Filters.Keys, .. Sentences.Keys])
            .Where(key => !key.StartsWith("cohort", StringComparison.Ordinal));
        return Sentences.Keys.Concat(others).Select(Sentence).OfType<string>();
    }

    private static string Pruning(string setting) =>
        setting.Split(',') is [string window, string step, string r2]
            ? $"Each set was pruned for linkage disequilibrium at r² = {r2}, in windows of {window} variants and steps of {step}."
            : $"Each set was pruned ({setting}).";

    private string? Sentence(string key)
    {
        if (provenance.TryGetValue(key, out string? sentence))
            return sentence;
        if (key == "maf")
            return Filtering();
        if (!settings.TryGetValue(key, out string? value))
            return null;
        if (key == "masks")
            return Masking(value, settings["mask-limits"].Split(','));
        return Sentences.TryGetValue(key, out Func<string, string?>? words)
            ? words(value)
            : $"The option {key} was {value}.";
    }

    private static string Masking(string masks, string[] limits)
    {
        IEnumerable<string> described = masks
            .Split(", ")
            .Select(mask =>
                StandardMasks.TryGetValue(mask, out string? words) ? words
                : mask.Split(" (", 2) is [string name, string labels]
                    ? $"{name} ({labels.Replace(" ", ", ", StringComparison.Ordinal)}"
                : mask
            );
        IEnumerable<string> classes = limits.Select(limit =>
            limit switch
            {
                Genetics.FrequencyLimit.Singleton => "singletons",
                "0.5" => "variants of any frequency",
                _ => $"variants with a frequency up to {limit}",
            }
        );
        return masks == Genetics.MaskDefinition.Everything.Name
            ? $"A set was tested on {Listed(classes)}."
            : $"The masks were {Listed(described)}. Each was tested on {Listed(classes)}.";
    }

    private string? Filtering()
    {
        string[] used =
        [
            .. Filters
                .Where(filter => settings.ContainsKey(filter.Key))
                .Select(filter => filter.Value(settings[filter.Key])),
        ];
        return used.Length == 0
            ? null
            : $"Variants were kept if, among the analysed subjects, they had {Listed(used)}.";
    }
}
