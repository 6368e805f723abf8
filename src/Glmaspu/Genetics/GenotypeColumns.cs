using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>The variants of a set that pass the filters, each decoded once.</summary>
internal sealed class GenotypeColumns : IColumnSource
{
    /// <summary>Past this many bytes, a set's further variants are decoded again when they are asked for.</summary>
    private const long MostKeptBytes = 256 << 20;

    private readonly Genotypes _genotypes;
    private readonly GenotypedSubjects _subjects;
    private readonly List<Column> _kept = [];
    private readonly List<string> _warnings = [];
    private readonly string[] _names;

    /// <param name="genotypes">The files and their filters.</param>
    /// <param name="subjects">The analysed subjects.</param>
    /// <param name="variants">The set before filtering.</param>
    /// <param name="mostKeptBytes">How much of it to hold in memory.</param>
    public GenotypeColumns(
        Genotypes genotypes,
        GenotypedSubjects subjects,
        SetVariants variants,
        long mostKeptBytes = MostKeptBytes
    )
    {
        (_genotypes, _subjects) = (genotypes, subjects);
        List<DroppedVariable> removed = Filter(variants.Variants, mostKeptBytes);
        _names = DistinctNames();
        Dropped = [.. variants.Absent.Select(name => new DroppedVariable(name, GenotypeSet.NotInFile)), .. removed];
        Notes = genotypes.Filters.Reasons.Count == 0 ? [subjects.Note] : [subjects.Note, Tally(removed)];
    }

    private enum Counted
    {
        Alternate,

        /// <summary>All the other alleles together, which is the reference if there are two.</summary>
        NotAlternate,

        /// <summary>The reference alone, as <see cref="MajorAlternate"/> has it.</summary>
        Reference,
    }

    public IReadOnlyList<string> Names => _names;

    public IReadOnlyList<DroppedVariable> Dropped { get; }

    public IReadOnlyList<string> Notes { get; }

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>Puts warnings before those that reading gave.</summary>
    public void Warn(IEnumerable<string> warnings) => _warnings.InsertRange(0, warnings);

    public ListedVariant VariantAt(int column) => _kept[column].Variant;

    public Locus? LocusOf(int column)
    {
        (ListedVariant variant, Counted counted, _, AlleleCounts counts) = _kept[column];
        Locus locus = variant.Index.LocusOf(variant.Number, countsReference: counted == Counted.Reference);
        locus = locus with
        {
            Identity = variant.Index.IdentityOf(variant.Number, _names[column]),
            CountsAlternate = counted == Counted.Alternate,
            Count = counted == Counted.NotAlternate ? counts.Total - counts.Alternate : counts.Alternate,
            Total = counts.Total,
        };
        return counted == Counted.NotAlternate
            ? locus with
            {
                CountedAllele = locus.OtherAllele,
                OtherAllele = locus.CountedAllele,
            }
            : locus;
    }

    public void Read(int column, Span<double> values) => Compact(column).Read(values);

    public CompactColumn Compact(int column)
    {
        (ListedVariant variant, Counted counted, CompactColumn? values, _) = _kept[column];
        return values ?? ValuesOf(Decode(variant).Dosages, counted);
    }

    private static CompactColumn ValuesOf(Dosages dosages, Counted counted) =>
        counted == Counted.NotAlternate ? dosages.Column.Reflected() : dosages.Column;

    /// <summary>The alternate allele, or the reference in place of a major one.</summary>
    private (Dosages Dosages, bool IsReference) Decode(ListedVariant variant)
    {
        SampleSelection samples = _subjects.Samples[variant.File];
        Dosages dosages = variant.File.Read(variant.Variant, samples);
        Dosages? reference =
            _genotypes.Options.Allele == CountedAllele.Minor
                ? MajorAlternate.ReferenceInPlaceOf(variant, dosages, samples, _genotypes.Filters.IsExcluded)
                : null;
        return (reference ?? dosages, reference is not null);
    }

    private List<DroppedVariable> Filter(List<ListedVariant> variants, long mostKeptBytes)
    {
        VariantFilters filters = _genotypes.Filters;
        List<DroppedVariable> removed = [];
        LdPruner? pruner = _genotypes.Options.Prune is { } prune ? new LdPruner(prune) : null;
        (long keptBytes, long halfCalls, long calls) = (0, 0, 0);
        bool lacksPloidy = false;
        foreach ((int place, ListedVariant variant) in variants.Index())
        {
            if (filters.FailureByName(variant) is { } unwanted)
            {
                removed.Add(new DroppedVariable(variant.Name, unwanted));
                continue;
            }
            (Dosages dosages, bool isReference) = Decode(variant);
            (halfCalls, calls) = (halfCalls + dosages.HalfCalls, calls + dosages.Column.Length);
            lacksPloidy |= dosages.LacksPloidy && variant.Variant.Inheritance != Inheritance.Diploid;
            var counts = AlleleCounts.Of(dosages);
            string? reason = filters.Failure(counts, dosages);
            if (reason is null)
            {
                Counted counted = isReference ? Counted.Reference : Choose(variant, counts);
                keptBytes += dosages.Column.Bytes;
                _kept.Add(
                    new Column(variant, counted, keptBytes <= mostKeptBytes ? ValuesOf(dosages, counted) : null, counts)
                );
            }
            else
            {
                removed.Add(new DroppedVariable(variant.Name, reason));
            }

            // A monomorphic variant still takes a place in the window, as in PLINK.
            if (reason is null or VariantFilters.Constant)
                pruner?.Add(place, variant.Chromosome, counts.MinorFrequency, dosages.Column);
        }
        if (pruner is not null)
            removed.AddRange(
                Prune(pruner, variants).Select(variant => new DroppedVariable(variant.Name, filters.Pruned))
            );
        if (halfCalls > 0 && _genotypes.Options.HalfCalls is null)
            _warnings.Add(
                $"{halfCalls} of the {calls} calls lack one of their two alleles, as 1/. does, and were read as missing. If they are haploid, as for males on X, give --half-calls haploid (HalfCalls in C#)."
            );
        if (lacksPloidy)
            _warnings.Add(
                "Variants on X, Y or MT have DS without GT, so every dosage was taken to run from 0 to 2. If haploid samples have 0 to 1, write the file with GT."
            );
        return removed;
    }

    private ListedVariant[] Prune(LdPruner pruner, List<ListedVariant> variants)
    {
        pruner.Finish();
        ListedVariant[] pruned = [.. pruner.Removed.Order().Select(place => variants[place])];
        HashSet<ListedVariant> gone = [.. pruned];
        _kept.RemoveAll(column => gone.Contains(column.Variant));
        return pruned;
    }

    private Counted Choose(ListedVariant variant, AlleleCounts counts)
    {
        CountedAllele wanted = _genotypes.Options.Allele;
        bool isAlternate =
            wanted == CountedAllele.Minor ? AlternateIsMinor(variant, counts) : wanted == CountedAllele.Alternate;
        return isAlternate ? Counted.Alternate : Counted.NotAlternate;
    }

    /// <summary>A tie goes by the alleles' spelling, since formats disagree about which of them comes first.</summary>
    public static bool AlternateIsMinor(ListedVariant variant, AlleleCounts counts)
    {
        double excess = (counts.Alternate / counts.Total) - 0.5;
        if (Math.Abs(excess) > 1e-10)
            return excess < 0;
        Locus locus = variant.Index.LocusOf(variant.Number);
        return variant.Variant.AlleleCount > 2 || string.CompareOrdinal(locus.CountedAllele, locus.OtherAllele) <= 0;
    }

    /// <summary>Each file's names are distinct, but two files can use one ID.</summary>
    private string[] DistinctNames()
    {
        string[] names = [.. _kept.Select(column => column.Variant.Name)];
        if (_genotypes.Parts.Count == 1)
            return names;
        HashSet<string> repeated =
        [
            .. names.CountBy(name => name).Where(same => same.Value > 1).Select(same => same.Key),
        ];
        for (int column = 0; column < names.Length; column++)
        {
            ListedVariant variant = _kept[column].Variant;
            if (repeated.Contains(names[column]))
                names[column] = variant.Index.Description(variant.Number);
        }
        return names;
    }

    private string Tally(List<DroppedVariable> removed)
    {
        IEnumerable<string> tally = _genotypes
            .Filters.Reasons.Union(removed.Select(variant => variant.Reason))
            .Select(reason => $"{removed.Count(variant => variant.Reason == reason)} ({reason})");
        int variants = _kept.Count + removed.Count;
        return $"Quality control kept {_kept.Count} of {variants} variants. It removed {string.Join(", ", tally)}.";
    }

    /// <param name="Variant">The variant.</param>
    /// <param name="Counted">Which of its alleles the values count.</param>
    /// <param name="Values">Null if they were too many to keep.</param>
    /// <param name="Counts">Of the allele that was decoded.</param>
    private sealed record Column(ListedVariant Variant, Counted Counted, CompactColumn? Values, AlleleCounts Counts);
}
