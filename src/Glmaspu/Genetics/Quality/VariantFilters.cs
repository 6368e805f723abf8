using Glmaspu.Data;
using static System.FormattableString;

namespace Glmaspu.Genetics;

/// <summary>The quality filters that were asked for, in PLINK's order, each with the reason it gives.</summary>
internal sealed class VariantFilters
{
    public const string Constant = "constant";

    private const string Placeholder = "not a variant: * or <NON_REF>";
    private const string NotListed = "not among the variants to keep";
    private const string Excluded = "among the variants to exclude";

    /// <summary>A value that equals its threshold on paper passes despite rounding.</summary>
    private const double Slack = 1 - 1e-12;

    private readonly GenotypeOptions _options;
    private readonly VariantLookup<bool>? _listed;
    private readonly VariantLookup<bool>? _excluded;
    private readonly string _callRate,
        _hwe,
        _maf,
        _maxMaf,
        _mac;

    public VariantFilters(GenotypeOptions options)
    {
        Require(
            options.Maf is >= 0 and <= 0.5,
            $"The minor allele frequency filter must be from 0 to 0.5, not {options.Maf}."
        );
        Require(
            options.MaxMaf is null or (> 0 and <= 0.5),
            $"The highest minor allele frequency must be above 0 and at most 0.5, not {options.MaxMaf}."
        );
        Require(
            !(options.MaxMaf < options.Maf),
            $"The highest minor allele frequency, {options.MaxMaf}, is below the lowest, {options.Maf}, which leaves nothing."
        );
        Require(options.Mac >= 0, $"The minor allele count filter must be 0 or more, not {options.Mac}.");
        Require(
            options.CallRate is >= 0 and <= 1,
            $"The call rate filter is a share from 0 to 1, such as 0.95, not {options.CallRate}."
        );
        Require(
            options.Hwe is >= 0 and <= 1,
            $"The Hardy-Weinberg filter is a p-value from 0 to 1, such as 1e-6, not {options.Hwe}."
        );
        if (options.Prune is { } prune)
        {
            Require(
                prune.Window >= 2 && prune.Step >= 1 && prune.Step <= prune.Window && prune.R2 is >= 0 and < 1,
                $"Pruning needs a window of 2 or more variants, a step from 1 to the window, and an r² from 0 to below 1, such as 50,5,0.2; not {prune.Window},{prune.Step},{prune.R2}."
            );
        }

        _options = options;
        (_listed, _excluded) = (LookupOf(options.Variants), LookupOf(options.ExcludeVariants));
        _callRate = Invariant($"call rate below {options.CallRate}");
        _hwe = Invariant($"Hardy-Weinberg p-value below {options.Hwe:g}");
        _maf = Invariant($"minor allele frequency below {options.Maf}");
        _maxMaf = Invariant($"minor allele frequency above {options.MaxMaf}");
        _mac = Invariant($"minor allele count below {options.Mac}");
        Pruned = Invariant($"in LD, r² above {options.Prune?.R2}");
        (string Reason, bool IsOn)[] all =
        [
            (NotListed, _listed is not null),
            (Excluded, _excluded is not null),
            (_callRate, options.CallRate > 0),
            (_hwe, options.Hwe > 0),
            (_maf, options.Maf > 0),
            (_maxMaf, options.MaxMaf is not null),
            (_mac, options.Mac > 0),
            (Pruned, options.Prune is not null),
        ];
        Reasons = [.. all.Where(filter => filter.IsOn).Select(filter => filter.Reason)];
    }

    /// <summary>The reason given for a variant that pruning removed.</summary>
    public string Pruned { get; }

    /// <summary>The reasons of the filters that are on.</summary>
    public IReadOnlyList<string> Reasons { get; }

    /// <summary>Why a variant is left out unread; null if it is wanted.</summary>
    public string? FailureByName(ListedVariant variant)
    {
        if (variant.Variant.IsPlaceholder)
            return Placeholder;
        if (_listed is not null && !Names(_listed, variant))
            return NotListed;
        return IsExcluded(variant) ? Excluded : null;
    }

    public bool IsExcluded(ListedVariant variant) => _excluded is not null && Names(_excluded, variant);

    /// <summary>Warnings about the names in the lists that match nothing.</summary>
    /// <remarks>An index does not know IDs, so this reads a whole file's variants. A list that misses must not pass unseen.</remarks>
    public IEnumerable<string> CheckLists(IReadOnlyList<GenotypeFile> files, string source)
    {
        foreach (
            (IReadOnlySet<string>? names, string purpose) in new[]
            {
                (_options.Variants, "keep"),
                (_options.ExcludeVariants, "exclude"),
            }
        )
        {
            string[] absent =
            [
                .. names?.Where(name => files.All(file => file.Variants.Named(name.Trim()).Count == 0)) ?? [],
            ];
            string listed = Spelling.Few(absent.Order(StringComparer.Ordinal));
            if (purpose == "keep" && absent.Length == names?.Count)
                throw new GlmaspuException(
                    $"None of the {absent.Length} variants to keep is in {source}: {listed}. Name them by ID or as chr:pos:ref:alt, in the same genome build."
                );
            if (absent.Length > 0)
                yield return $"{absent.Length} of the {names!.Count} variants to {purpose} are not in {source}: {listed}.";
        }
    }

    /// <summary>The first filter that a variant fails, short of pruning; null if it passes.</summary>
    public string? Failure(AlleleCounts counts, Dosages dosages)
    {
        if (counts.CallRate < _options.CallRate * Slack)
            return _callRate;
        if (_options.Hwe > 0 && HardyWeinberg.PValue(dosages) < _options.Hwe)
            return _hwe;
        if (counts.MinorFrequency < _options.Maf * Slack)
            return _maf;
        if (counts.MinorFrequency * Slack > _options.MaxMaf)
            return _maxMaf;
        if (counts.Minor < _options.Mac * Slack)
            return _mac;
        return counts.Minor <= 0 ? Constant : null;
    }

    private static VariantLookup<bool>? LookupOf(IReadOnlySet<string>? names) =>
        names is null ? null : new([.. names.Select(name => (name.Trim(), true))]);

    private static bool Names(VariantLookup<bool> list, ListedVariant variant) =>
        list.Of(variant.Index.IdentityOf(variant.Number)).Any();

    private static void Require(bool condition, FormattableString message)
    {
        if (!condition)
            throw new GlmaspuException(Invariant(message));
    }
}
