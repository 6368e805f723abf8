using static System.FormattableString;

namespace Glmaspu.Genetics;

/// <summary>The quality filters that were asked for, in PLINK's order, each with the reason it gives.</summary>
internal sealed class VariantFilters
{
    public const string Constant = "constant";

    /// <summary>A value that equals its threshold on paper passes despite rounding.</summary>
    private const double Slack = 1 - 1e-12;

    private readonly GenotypeOptions _options;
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
        _callRate = Invariant($"call rate below {options.CallRate}");
        _hwe = Invariant($"Hardy-Weinberg p-value below {options.Hwe:g}");
        _maf = Invariant($"minor allele frequency below {options.Maf}");
        _maxMaf = Invariant($"minor allele frequency above {options.MaxMaf}");
        _mac = Invariant($"minor allele count below {options.Mac}");
        Pruned = Invariant($"in LD, r² above {options.Prune?.R2}");
        (string Reason, bool IsOn)[] all =
        [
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

    private static void Require(bool condition, FormattableString message)
    {
        if (!condition)
            throw new GlmaspuException(Invariant(message));
    }
}
