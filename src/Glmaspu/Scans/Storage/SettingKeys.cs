using Glmaspu.Data;

namespace Glmaspu.Scans;

/// <summary>The key under which a record stores each option. Files on disk hold these, so a key stays when its property is renamed.</summary>
internal static class SettingKeys
{
    private static readonly Dictionary<string, string> Frozen = new()
    {
        [nameof(ScanOptions.MinVariables)] = "min-variables",
        [nameof(ScanOptions.MaxVariables)] = "max-variables",
        [nameof(ScanOptions.MinGenes)] = "min-genes",
        [nameof(ScanOptions.MaxGenes)] = "max-genes",

        [nameof(TestOptions.PValue)] = "p-value",
        [nameof(TestOptions.Powers)] = "powers",
        [nameof(TestOptions.Weights)] = "weights",
        [nameof(TestOptions.Beta0)] = "beta0",
        [nameof(TestOptions.Standardize)] = "standardize",
        [nameof(TestOptions.Draws)] = "draws",
        [nameof(TestOptions.Precision)] = "precision",
        [nameof(TestOptions.Bandwidth)] = "bandwidth",
        [nameof(TestOptions.Seed)] = "seed",
        [nameof(TestOptions.Splits)] = "splits",
        [nameof(TestOptions.TrainingShare)] = "training-share",
        [nameof(TestOptions.Screening)] = "screening",
        [nameof(TestOptions.Keep)] = "keep",
        [nameof(TestOptions.Rothman)] = "rothman",
        [nameof(TestOptions.Environment)] = "environment",
        [nameof(TestOptions.InteractWith)] = "interact-with",
        [nameof(TestOptions.Penalty)] = "penalty",
        [nameof(TestOptions.Basis)] = "basis",

        // A penalty's kind, scaling and seed have the same names and keys as the options above.
        [nameof(PenaltyOptions.Lambda)] = "lambda",
        [nameof(PenaltyOptions.Tau)] = "tau",
        [nameof(PenaltyOptions.L1Ratio)] = "l1-ratio",
        [nameof(PenaltyOptions.Concavity)] = "concavity",
        [nameof(PenaltyOptions.Support)] = "support",
        [nameof(PenaltyOptions.Folds)] = "folds",

        [nameof(GenotypeOptions.Maf)] = "maf",
        [nameof(GenotypeOptions.MaxMaf)] = "max-maf",
        [nameof(GenotypeOptions.HalfCalls)] = "half-calls",
        [nameof(GenotypeOptions.Variants)] = "variants",
        [nameof(GenotypeOptions.ExcludeVariants)] = "exclude-variants",
        [nameof(GenotypeOptions.RefLast)] = "ref-last",
        [nameof(GenotypeOptions.Mac)] = "mac",
        [nameof(GenotypeOptions.CallRate)] = "call-rate",
        [nameof(GenotypeOptions.Hwe)] = "hwe",
        [nameof(GenotypeOptions.Prune)] = "prune",
        [nameof(GenotypeOptions.IdColumn)] = "id-column",
        [nameof(GenotypeOptions.Allele)] = "allele",
        [nameof(GenotypeOptions.HardCalls)] = "hard-calls",
        [nameof(GenotypeOptions.Autosomes)] = "autosomes",
    };

    /// <summary>An option that no release has stored yet goes by its property's name, so that none is ever left out.</summary>
    public static string Of(string property) => Frozen.GetValueOrDefault(property) ?? OptionNames.Of(property);
}
