using Glmaspu.Data;
using Glmaspu.Genetics;
using static System.FormattableString;

namespace Glmaspu.SetTests;

/// <summary>Every cohort's variants as one list. Each is spelled as in the first cohort that has it.</summary>
internal sealed class VariantUnion
{
    /// <summary>Enough of the first cohort's IDs to show whether another has them at other positions.</summary>
    private const int MostIdsKept = 100_000;

    private const double CommonFrequency = 0.05;
    private const int FewestAsEvidence = 20;

    private readonly IReadOnlyList<Cohort> _cohorts;
    private readonly VariantIndexBuilder _builder;
    private readonly List<(float Frequency, int Cohort)> _firsts = [];
    private readonly Tally[] _tallies;

    /// <summary>Keyed by a 64-bit hash of the spelling, since an exome has millions. Emptied once the list is built.</summary>
    private readonly Dictionary<ulong, int> _numbers = [];
    private readonly Dictionary<string, (string Chromosome, uint Position)> _places = [];
    private readonly HashSet<ulong> _seenInCohort = [];

    public VariantUnion(IReadOnlyList<Cohort> cohorts, GenotypeOptions options, CancellationToken cancellation)
    {
        _cohorts = cohorts;
        _tallies = [.. cohorts.Select(_ => new Tally())];
        _builder = new(cohorts[0].Files[0].Path, new(options.Autosomes));
        List<NamedSet> sets = [];
        foreach ((int cohort, Cohort own) in cohorts.Index())
        {
            _seenInCohort.Clear();
            sets.AddRange(own.List(set => Array.ForEach(set.Variants, variant => Add(variant, cohort)), cancellation));
            Check(cohort);
        }
        (_numbers, _places, _seenInCohort) = ([], [], []);
        Sets = [.. sets.DistinctBy(set => set.Name)];
        Genotypes = new(
            new VariantList([.. cohorts.SelectMany(own => own.Files).Select(file => file.Path)], _builder, options),
            options
        );
    }

    /// <summary>Each name once, located as in the first cohort that has it.</summary>
    public NamedSet[] Sets { get; }

    /// <summary>The list as genotypes without samples, in which masks, weights and filters find their variants.</summary>
    public Genotypes Genotypes { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>How a cohort's variants were aligned with those before it.</summary>
    public string Describe(int cohort)
    {
        Tally tally = _tallies[cohort];
        string all = Summary.Count(tally.Variants, "variant");
        return cohort == 0
            ? all
            : Invariant(
                $"{all}, {tally.Shared:N0} of them in an earlier cohort ({tally.Swapped:N0} with the alleles swapped, {tally.Flipped:N0} on the other strand)"
            );
    }

    /// <summary>The list's variant, and 1 or −1 as the cohort's alternate allele is its alternate or not; 0 if that cannot be told.</summary>
    public (ListedVariant Variant, int Sign) Find(StoredVariant stored, int cohort)
    {
        Site site = stored.Site;
        GenotypeFile list = Genotypes.Parts[0];
        (int first, int end) = list.Variants.Within(new(site.Chromosome, site.Position, site.Position));
        (int number, AlleleFit? fit) = Enumerable
            .Range(first, end - first)
            .Select(number => (number, Fit: FitOf(site, list.Variants.AllelesOf(number))))
            .Where(each => each.Fit is not null)
            .MinBy(each => (each.Fit!.Value.IsFlipped, each.Fit.Value.IsSwapped));
        var variant = new ListedVariant(list, list.Variants, number);
        int sign = fit!.Value.IsSwapped ? -1 : 1;
        (float known, int firstCohort) = _firsts[(int)variant.Variant.Place.Offset];
        if (firstCohort == cohort || !AlleleFit.IsPalindromic((site.Reference, site.Alternates)))
            return (variant, sign);
        bool mixesStrands = _tallies[cohort].MixesStrands || _tallies[firstCohort].MixesStrands;
        return AlleleFit.IsOnOtherStrand(sign > 0 ? stored.Frequency : 1 - stored.Frequency, known, mixesStrands) switch
        {
            null => (variant, 0),
            true => (variant, -sign),
            false => (variant, sign),
        };
    }

    private static AlleleFit? FitOf(Site site, (string Reference, string Alternate) alleles) =>
        (site.Reference, site.Alternates) == alleles
            ? new(false, false)
            : AlleleFit.Of(site.Alternates, site.Reference, alleles);

    /// <summary>Fowler, Noll and Vo's hash.</summary>
    private static ulong KeyOf(Site site, string reference, string alternate)
    {
        ulong hash = 0xCBF29CE484222325;
        foreach (char letter in Invariant($"{site.Chromosome}:{site.Position}:{reference}:{alternate}"))
            hash = (hash ^ letter) * 0x100000001B3;
        return hash;
    }

    private void Add(StoredVariant stored, int cohort)
    {
        Site site = stored.Site;
        ulong key = KeyOf(site, site.Reference, site.Alternates);
        if (!_seenInCohort.Add(key))
            return;
        Tally tally = _tallies[cohort];
        tally.Variants++;
        tally.Common += Math.Min(stored.Frequency, 1 - stored.Frequency) > CommonFrequency ? 1 : 0;
        if (cohort == 0 && site.Id.Length > 0 && _places.Count < MostIdsKept)
            _places[site.Id] = (site.Chromosome, site.Position);
        else if (cohort > 0 && _places.TryGetValue(site.Id, out var place))
            tally.MovedLessInPlace += place == (site.Chromosome, site.Position) ? -1 : 1;

        if (EarlierSpelling(stored, cohort) is { } fit)
        {
            tally.Shared++;
            tally.Swapped += fit.IsSwapped ? 1 : 0;
            tally.Flipped += fit.IsFlipped ? 1 : 0;
            return;
        }
        _numbers[key] = _firsts.Count;
        _builder.Add(site with { Place = new(_firsts.Count) });
        _firsts.Add(((float)stored.Frequency, cohort));
    }

    /// <summary>Null if no earlier cohort has the variant.</summary>
    private AlleleFit? EarlierSpelling(StoredVariant stored, int cohort)
    {
        Site site = stored.Site;
        (string reference, string alternate) = (site.Reference, site.Alternates);
        bool IsKnown(string first, string second, out float frequency)
        {
            bool isKnown =
                _numbers.TryGetValue(KeyOf(site, first, second), out int number) && _firsts[number].Cohort < cohort;
            frequency = isKnown ? _firsts[number].Frequency : float.NaN;
            return isKnown;
        }

        if (cohort == 0)
            return null;
        if (IsKnown(reference, alternate, out _))
            return new(IsSwapped: false, IsFlipped: false);
        bool isIndel = AlleleFit.IsIndel((reference, alternate));
        // Swapped, an insertion is a deletion, unless the frequencies show that a file merely put its minor allele first.
        if (
            IsKnown(alternate, reference, out float known)
            && (!isIndel || Math.Abs(1 - stored.Frequency - known) <= AlleleFit.MostFrequencyGap)
        )
            return new(IsSwapped: true, IsFlipped: false);
        (reference, alternate) = (AlleleFit.Complement(reference), AlleleFit.Complement(alternate));
        return isIndel ? null
            : IsKnown(reference, alternate, out _) ? new(IsSwapped: false, IsFlipped: true)
            : IsKnown(alternate, reference, out _) ? new(IsSwapped: true, IsFlipped: true)
            : null;
    }

    private void Check(int cohort)
    {
        (Tally tally, string name) = (_tallies[cohort], _cohorts[cohort].Name);
        if (tally.MovedLessInPlace > 0)
            throw new GlmaspuException(
                $"The genome builds of '{_cohorts[0].Name}' and '{name}' seem to differ: most variants with the same ID have different positions. Lift the genotypes of one over, and save its summaries again."
            );
        if (
            cohort > 0
            && tally.Common >= FewestAsEvidence
            && tally.Shared < 0.1 * Math.Min(tally.Common, _tallies[0].Common)
        )
            Warnings.Add(
                Invariant(
                    $"'{name}' shares only {tally.Shared:N0} of its {tally.Variants:N0} variants with the cohorts before it. Check that all have the same genome build."
                )
            );
    }

    private sealed class Tally
    {
        public int Variants { get; set; }

        public int Common { get; set; }

        public int Shared { get; set; }

        public int Swapped { get; set; }

        public int Flipped { get; set; }

        /// <summary>Of the variants with one of the first cohort's IDs, those at another position less those at the same.</summary>
        public int MovedLessInPlace { get; set; }

        public bool MixesStrands => Flipped > AlleleFit.RareFlips * Shared;
    }
}
