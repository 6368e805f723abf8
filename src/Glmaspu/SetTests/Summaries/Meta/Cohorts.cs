using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.SetTests;
using static System.FormattableString;

namespace Glmaspu;

/// <summary>
/// Several cohorts' saved summaries, for a fixed-effects meta-analysis. Their scores and covariances add, so a test of them
/// is all but that of the subjects together, with each cohort's own covariates.
/// </summary>
public sealed class Cohorts : SummaryModel
{
    /// <summary>Residual standard deviations that differ by more than this factor suggest different units.</summary>
    private const double MostScaleRatio = 2;

    private Cohorts(Cohort[] members, VariantUnion union)
        : base(
            $"Meta-analysis of {Spelling.Few(members.Select(cohort => cohort.Name))}",
            FamilyOf(members[0]),
            members.Sum(cohort => cohort.Header.Subjects),
            [.. union.Warnings, .. union.Genotypes.Warnings, .. Doubts(members, union.Sets)]
        )
    {
        (Members, Union, Sets) = (members, union, new(union.Sets, []));
        Notes =
        [
            .. members.Select(
                (cohort, k) =>
                    $"Cohort {k + 1}, {cohort.Name}: {cohort.Header.Formula}; {People(cohort.Header.Subjects, cohort.Header.Cases)}; {union.Describe(k)}."
            ),
            "Carriers are summed over the variants, so a subject with two of them counts twice.",
        ];
    }

    /// <summary>The cohorts' names, which are those of their files.</summary>
    public IReadOnlyList<string> Names => [.. Members.Select(cohort => cohort.Name)];

    /// <summary>The sets that any cohort has. No others can be tested.</summary>
    public SetCollection Sets { get; }

    /// <summary>Their variants, without any genotypes, for <see cref="Masks.Read"/> and <see cref="Weights.FromScores"/>.</summary>
    public Genotypes Variants => Union.Genotypes;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Notes { get; }

    internal IReadOnlyList<Cohort> Members { get; }

    internal VariantUnion Union { get; }

    internal override Genotypes Catalog => Variants;

    internal override IReadOnlyList<string> Files => Variants.Files;

    internal override IEnumerable<(string Name, string Value)> Settings =>
        Names.Select((name, k) => (SettingOf(k), name));

    internal override string Kind => "Cohorts' summary statistics";

    internal override string OutcomeName => Members[0].Header.Outcome;

    internal override string Description =>
        $"{Summary.Count(Members.Count, "cohort")} of the {Members[0].Header.Family} family, with {Everyone}.";

    internal override string Methods =>
        $"We summed the scores and covariances of {Summary.Count(Members.Count, "cohort")} ({string.Join(", ", Names)}) with {Everyone}, in a fixed-effects meta-analysis. Each cohort had its own {Members[0].Header.Family} null model ({string.Join("; ", Members.Select(cohort => cohort.Header.Formula).Distinct())}). The scores' null law kept the skewness of rare variants, from a table of their carriers in each cohort.";

    private string Everyone =>
        People(N, Members[0].Header.Cases is null ? null : Members.Sum(cohort => cohort.Header.Cases));

    /// <summary>One of the <see cref="Sets"/>, to be tested.</summary>
    public VariableSet this[string set] => Variants.Select(Sets[set]);

    /// <summary>Reads through the files that scans saved, checks them, and aligns their variants.</summary>
    /// <param name="paths">One for each cohort, or several if its scan was in shards or by chromosome.</param>
    /// <param name="options">Which allele to count, and filters by name, frequency and count over all the cohorts.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="GlmaspuException">A file is damaged, a cohort comes twice, or the cohorts do not mix.</exception>
    public static Cohorts Open(
        IEnumerable<string> paths,
        GenotypeOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        var usable = new GenotypeOptions
        {
            Variants = options.Variants,
            ExcludeVariants = options.ExcludeVariants,
            Maf = options.Maf,
            MaxMaf = options.MaxMaf,
            Mac = options.Mac,
            Allele = options.Allele,
        };
        OptionRules.Require(
            options == usable,
            $"Summaries can be filtered only by name, frequency and count. Other options need the genotypes, so give them to each cohort's scan."
        );
        SummaryFile[] files = [.. paths.Select(path => new SummaryFile(path))];
        OptionRules.Require(files.Length > 0, $"There are no summaries to meta-analyse. Name their files.");
        Cohort[] members = Cohort.Of(files);
        return new(members, new(members, usable with { Autosomes = members[0].Header.Autosomes }, cancellation));
    }

    /// <summary>The key under which a scan's record holds a cohort's name.</summary>
    internal static string SettingOf(int cohort) => Invariant($"cohort{cohort + 1}");

    internal override int SizeOf(NamedSet set) => Members.Sum(cohort => cohort.SizeOf(set.Name));

    internal override StandInStudy StandInFor(NamedSet set, Workers workers)
    {
        OptionRules.Require(
            Sets.Find(set.Name).Contains(set),
            $"Summaries hold only the sets that the cohorts scanned, and '{set.Name}' was not taken from those. Use the Sets of the cohorts."
        );
        return PooledSet.Open(this, [.. Members.Select(cohort => cohort.Load(set.Name))], workers);
    }

    private static string People(int subjects, int? cases) =>
        Summary.Count(subjects, "subject") + (cases is int count ? $" and {Summary.Count(count, "case")}" : "");

    private static Family FamilyOf(Cohort cohort) =>
        Enum.GetValues<Family>().Where(family => OptionNames.Of(family) == cohort.Header.Family).ToArray()
            is [Family known]
            ? known
            : throw new GlmaspuException(
                $"'{cohort.Files[0].Path}' is of the {cohort.Header.Family} family, which this version of Glmaspu lacks. Upgrade Glmaspu."
            );

    private static IEnumerable<string> Doubts(Cohort[] members, NamedSet[] sets)
    {
        if (
            members.Select(cohort => cohort.Header.Outcome).Distinct(StringComparer.OrdinalIgnoreCase).ToArray()
            is [_, _, ..] outcomes
        )
            yield return $"The cohorts' outcomes have different names: {Spelling.Few(outcomes)}. Check that they are the same thing, coded the same way.";
        Cohort least = members.MinBy(cohort => cohort.Header.Dispersion)!;
        Cohort most = members.MaxBy(cohort => cohort.Header.Dispersion)!;
        double ratio = Math.Sqrt(most.Header.Dispersion / least.Header.Dispersion);
        if (ratio > MostScaleRatio)
            yield return Invariant(
                $"The outcome varies {ratio:0.#} times as much in '{most.Name}' as in '{least.Name}', which then counts for far more. If their units differ, convert them, or use rank_normal in both."
            );
        NamedSet[] ofFirst = Array.FindAll(sets, set => members[0].SizeOf(set.Name) > 0);
        foreach (
            Cohort other in members.Where(cohort =>
                ofFirst.Length > 0 && ofFirst.All(set => cohort.SizeOf(set.Name) == 0)
            )
        )
            yield return $"'{other.Name}' has none of the sets of '{members[0].Name}', so the two are never combined. Sets are matched by name.";
    }
}
