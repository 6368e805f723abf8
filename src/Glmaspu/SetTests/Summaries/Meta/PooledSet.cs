using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>One set over all the cohorts: its variants aligned and filtered, and their scores summed.</summary>
internal sealed class PooledSet : ISummarizedSet
{
    private readonly Cohorts _cohorts;
    private readonly StoredSet?[] _sets;
    private readonly int[] _subjects;
    private readonly OrderedDictionary<string, PooledVariant> _variants = [];
    private readonly List<DroppedVariable> _dropped = [];
    private readonly List<string> _warnings = [];

    private PooledSet(Cohorts cohorts, StoredSet?[] sets)
    {
        (_cohorts, _sets) = (cohorts, sets);
        _subjects = [.. cohorts.Members.Zip(sets, (cohort, set) => set is null ? 0 : cohort.Header.Subjects)];
        VariantFilters filters = cohorts.Variants.Filters;
        foreach ((ListedVariant variant, List<CohortShare> shares) in Align().OrderBy(pair => pair.Key.Number))
        {
            var pooled = PooledVariant.Of(variant, [.. shares], _subjects, cohorts.Variants.Options.Allele);
            if (
                (
                    filters.FailureByName(variant)
                    ?? filters.Failure(new(pooled.Locus.Count, pooled.Locus.Total, 1), default)
                )
                is string reason
            )
                _dropped.Add(new(pooled.Name, reason));
            else
                _variants[pooled.Name] = pooled;
        }
    }

    public static StandInStudy Open(Cohorts cohorts, StoredSet?[] sets, Workers workers)
    {
        foreach ((Cohort cohort, StoredSet? set) in cohorts.Members.Zip(sets))
            OptionRules.Require(set?.Failure is null, $"'{cohort.Name}' could not summarise the set. {set?.Failure}");
        var pooled = new PooledSet(cohorts, sets);
        OptionRules.Require(
            pooled._variants.Count <= CohortSummarizer.MostVariants,
            $"The cohorts have {pooled._variants.Count:N0} variants in this set, and up to {CohortSummarizer.MostVariants:N0} can be meta-analysed. Leave some out, as with --variants."
        );
        var law = new PooledLaw([.. pooled._variants.Values], cohorts.Members, sets, workers.Cancellation);
        return new(law.Variants, law.Rows)
        {
            Subjects = pooled._subjects.Sum(),
            Dropped = pooled._dropped,
            Notes = cohorts.Notes,
            Warnings = pooled._warnings,
            Origin = pooled,
        };
    }

    public BurdenEffect? BurdenOf(IEnumerable<string> variants) => EffectsOf(variants).Overall;

    public CohortEffects EffectsOf(IEnumerable<string> variants)
    {
        ILookup<int, CohortShare> shares = variants
            .SelectMany(name => _variants[name].Shares)
            .ToLookup(share => share.Cohort);
        return new(
            _cohorts.Members,
            [
                .. _cohorts.Members.Select(
                    (cohort, k) =>
                        shares.Contains(k) ? new CohortBurden(cohort.Header, _sets[k]!, [.. shares[k]]) : null
                ),
            ]
        );
    }

    private Dictionary<ListedVariant, List<CohortShare>> Align()
    {
        Dictionary<ListedVariant, List<CohortShare>> found = [];
        foreach ((int cohort, StoredSet? set) in _sets.Index())
        {
            List<string> unclear = [];
            foreach ((int index, StoredVariant stored) in (set?.Variants ?? []).Index())
            {
                (ListedVariant variant, int sign) = _cohorts.Union.Find(stored, cohort);
                if (
                    sign == 0
                    || (found.TryGetValue(variant, out List<CohortShare>? shares) && shares[^1].Cohort == cohort)
                )
                    unclear.Add(variant.Name);
                else
                    found[variant] = [.. shares ?? [], new(cohort, index, stored, sign)];
            }
            if (unclear.Count > 0)
                _warnings.Add(
                    $"'{_cohorts.Members[cohort].Name}' adds nothing for {Spelling.Few(unclear, 3)}: a repeated record, or an A/T or C/G variant on a strand that cannot be told."
                );
        }
        return found;
    }
}
