using Glmaspu.Data;
using Glmaspu.Genetics;

namespace Glmaspu.SetTests;

/// <summary>The variants of a set that one mask takes at one limit.</summary>
/// <param name="Mask">The mask's name.</param>
/// <param name="Limit">The limit, as results spell it.</param>
/// <param name="Columns">Their places in the set's source, ascending.</param>
/// <param name="Obstacle">Why it cannot be tested; null if it can.</param>
internal sealed record MaskMembers(string Mask, string Limit, int[] Columns, string? Obstacle)
{
    public string Name => $"{Mask}/{Limit}";
}

/// <summary>A set's variants, decoded once, with those that each mask takes at each limit.</summary>
internal sealed record MaskedSet(IColumnSource Source, IReadOnlyList<MaskMembers> Members)
{
    public const string NoneInMask = "no variants in the mask",
        NoneRareEnough = "no variants within the limit",
        NothingToCombine = "no mask to test";

    /// <summary>The variants that passed quality control and have no annotation in this set's genes.</summary>
    public int Unannotated { get; private init; }

    /// <summary>Why the set as a whole is not tested, when no mask is.</summary>
    public string EmptyStatus =>
        Source.Names.Count == 0 ? new EmptySetException(Source.Dropped, Source.Dropped.Count).Status : NothingToCombine;

    public static MaskedSet Of(Masks masks, NamedSet set, IColumnSource source)
    {
        IReadOnlyDictionary<string, Annotation> known = masks.Annotations?.Within(set)
            ?? new Dictionary<string, Annotation>();
        int[] all = [.. Enumerable.Range(0, source.Names.Count)];
        Locus[] bare = [.. all.Select(column => source.LocusOf(column)!)];
        Annotation?[] annotations =
        [
            .. bare.Select(locus =>
                known.TryGetValue(locus.Identity!.Key, out Annotation found) ? found : (Annotation?)null
            ),
        ];
        Locus[] loci = [.. bare.Zip(annotations, (locus, annotation) => locus with { Annotation = annotation?.Label })];
        Rarity[] rarities = [.. all.Select(column => Rarity.Of(loci[column], annotations[column], masks))];

        List<MaskMembers> members = [];
        HashSet<int> majors = [];
        foreach (MaskDefinition mask in masks.Definitions)
        {
            int[] taken = Array.FindAll(all, column => mask.Takes(loci[column].Annotation));
            string? emptiness = taken.Length > 0 ? null : WhyEmpty(source, mask, known.Values);
            foreach (FrequencyLimit limit in masks.Limits)
            {
                int[] columns = Array.FindAll(taken, column =>
                    limit.Admits(rarities[column].Frequency, rarities[column].Count)
                );
                majors.UnionWith(taken.Except(columns).Where(column => rarities[column].IsRareReversed(limit)));
                members.Add(
                    new(
                        mask.Name,
                        limit.ToString(),
                        columns,
                        emptiness ?? (columns.Length == 0 ? NoneRareEnough : null)
                    )
                );
            }
        }

        List<string> warnings = [.. source.Warnings];
        if (majors.Count > 0)
            warnings.Add(
                $"The annotated allele of {Spelling.Few(majors.Order().Select(column => source.Names[column]), 3)} is the common one, so a frequency limit leaves it out."
            );
        string[] reversed =
        [
            .. members
                .SelectMany(mask => mask.Columns)
                .Distinct()
                .Order()
                .Where(column => annotations[column]?.IsOfReference == loci[column].CountsAlternate)
                .Select(column => source.Names[column]),
        ];
        if (reversed.Length > 0)
            warnings.Add(
                $"The counted allele of {Spelling.Few(reversed, 3)} is not the annotated one. --allele chooses which is counted."
            );
        return new(new SelectedColumns(source, all) { Loci = loci, Warnings = warnings }, members)
        {
            Unannotated = masks.Annotations is null ? 0 : annotations.Count(annotation => annotation is null),
        };
    }

    /// <summary>The same masks with one variant left out of them all.</summary>
    public MaskedSet Without(int column) =>
        this with
        {
            Members =
            [
                .. Members.Select(mask =>
                    mask.Columns is [int only] && only == column
                        ? mask with
                        {
                            Columns = [],
                            Obstacle = NoneInMask,
                        }
                        : mask with
                        {
                            Columns = Array.FindAll(mask.Columns, other => other != column),
                        }
                ),
            ],
        };

    private static string WhyEmpty(IColumnSource source, MaskDefinition mask, IEnumerable<Annotation> annotations)
    {
        HashSet<string> names =
        [
            .. annotations.Where(annotation => mask.Takes(annotation.Label)).Select(annotation => annotation.Variant),
        ];
        DroppedVariable[] dropped =
        [
            .. source.Dropped.Where(variant => mask.Labels is null || names.Contains(variant.Name)),
        ];
        string status = new EmptySetException(dropped, dropped.Length).Status;
        return status == EmptySetException.NoVariants && source.Names.Count > 0 ? NoneInMask : status;
    }

    /// <summary>How common the allele is that a limit judges: the annotated one, or the minor one if there is no annotation.</summary>
    /// <param name="Frequency">In the outside file, or else among the subjects.</param>
    /// <param name="Count">Its copies among the subjects.</param>
    /// <param name="OtherCount">The other allele's.</param>
    private readonly record struct Rarity(double Frequency, double Count, double OtherCount)
    {
        public static Rarity Of(Locus locus, Annotation? annotation, Masks masks)
        {
            double copies = locus.CountsAlternate ? locus.Count : locus.Total - locus.Count;
            double frequency =
                masks.Frequencies?.TryGetValue(locus.Identity!.Key, out double outside) == true
                    ? outside
                    : copies / locus.Total;
            var alternate = new Rarity(frequency, copies, locus.Total - copies);
            if (annotation is { } known)
                return known.IsOfReference ? alternate.Reversed() : alternate;
            return new(
                Math.Min(frequency, 1 - frequency),
                Math.Min(copies, alternate.OtherCount),
                Math.Max(copies, alternate.OtherCount)
            );
        }

        public bool IsRareReversed(FrequencyLimit limit) => limit.Admits(1 - Frequency, OtherCount);

        private Rarity Reversed() => new(1 - Frequency, OtherCount, Count);
    }
}
