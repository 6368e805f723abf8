using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>The variants of a set that pass the filters, each decoded once.</summary>
internal sealed class GenotypeColumns : IColumnSource
{
    /// <summary>Past this many bytes, a set's further variants are decoded again when they are asked for.</summary>
    private const long MostKeptBytes = 1L << 30;

    private readonly GenotypeFile _file;
    private readonly SampleSelection _samples;
    private readonly List<(int Variant, bool CountsAlternate, CompactColumn? Values)> _kept = [];

    public GenotypeColumns(
        Genotypes genotypes,
        GenotypedSubjects subjects,
        int[] variants,
        IEnumerable<DroppedVariable> absent
    )
    {
        (_file, _samples) = (genotypes.File, subjects.Samples);
        List<DroppedVariable> removed = Filter(variants, genotypes.Filters, genotypes.Options);
        Names = [.. _kept.Select(column => _file.Variants.NameOf(column.Variant))];
        Dropped = [.. absent, .. removed];

        IEnumerable<string> tally = genotypes
            .Filters.Reasons.Union(removed.Select(variant => variant.Reason))
            .Select(reason => $"{removed.Count(variant => variant.Reason == reason)} ({reason})");
        Notes =
            genotypes.Filters.Reasons.Count == 0
                ? [subjects.Note]
                :
                [
                    subjects.Note,
                    $"Quality control kept {_kept.Count} of {variants.Length} variants. It removed {string.Join(", ", tally)}.",
                ];
    }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<DroppedVariable> Dropped { get; }

    public IReadOnlyList<string> Notes { get; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public Locus? LocusOf(int column)
    {
        Locus locus = _file.Variants.LocusOf(_kept[column].Variant);
        return _kept[column].CountsAlternate
            ? locus
            : locus with
            {
                CountedAllele = locus.OtherAllele,
                OtherAllele = locus.CountedAllele,
            };
    }

    public void Read(int column, Span<double> values) => Compact(column).Read(values);

    public CompactColumn Compact(int column)
    {
        (int variant, bool countsAlternate, CompactColumn? values) = _kept[column];
        return values ?? Counted(_file.Read(_file.Variants[variant], _samples).Column, countsAlternate);
    }

    private static CompactColumn Counted(CompactColumn alternate, bool countsAlternate) =>
        countsAlternate ? alternate : alternate.Reflected();

    private List<DroppedVariable> Filter(int[] variants, VariantFilters filters, GenotypeOptions options)
    {
        List<DroppedVariable> removed = [];
        LdPruner? pruner = options.Prune is null ? null : new LdPruner(options.Prune);
        long keptBytes = 0;
        foreach (int number in variants)
        {
            Variant variant = _file.Variants[number];
            Dosages dosages = _file.Read(variant, _samples);
            var counts = AlleleCounts.Of(dosages);
            string? reason = filters.Failure(counts, dosages);
            if (reason is null)
            {
                bool countsAlternate =
                    options.Allele == CountedAllele.Minor
                        ? AlternateIsMinor(number, counts)
                        : options.Allele == CountedAllele.Alternate;
                keptBytes += dosages.Column.Bytes;
                CompactColumn? values = keptBytes <= MostKeptBytes ? Counted(dosages.Column, countsAlternate) : null;
                _kept.Add((number, countsAlternate, values));
            }
            else
            {
                removed.Add(new DroppedVariable(_file.Variants.NameOf(number), reason));
            }

            // A monomorphic variant still takes a place in the window, as in PLINK.
            if (reason is null or VariantFilters.Constant)
                pruner?.Add(number, variant.Chromosome, counts.MinorFrequency, dosages.Column);
        }
        if (pruner is not null)
        {
            pruner.Finish();
            removed.AddRange(
                pruner
                    .Removed.Order()
                    .Select(number => new DroppedVariable(_file.Variants.NameOf(number), filters.Pruned))
            );
            _kept.RemoveAll(column => pruner.Removed.Contains(column.Variant));
        }
        return removed;
    }

    /// <summary>A tie goes by the alleles' spelling, since formats disagree about which of them comes first.</summary>
    private bool AlternateIsMinor(int variant, AlleleCounts counts)
    {
        double excess = counts.Alternate / counts.Total - 0.5;
        if (Math.Abs(excess) > 1e-10)
            return excess < 0;
        Locus locus = _file.Variants.LocusOf(variant);
        return string.CompareOrdinal(locus.CountedAllele, locus.OtherAllele) <= 0;
    }
}
