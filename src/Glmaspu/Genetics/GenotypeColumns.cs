using System.Numerics.Tensors;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>The variants of a set that pass the filters. Only their numbers are kept: genotypes are read again when asked for.</summary>
internal sealed class GenotypeColumns : IColumnSource
{
    private readonly GenotypeFile _file;
    private readonly int[] _samples;
    private readonly List<(int Variant, bool CountsAlternate)> _kept = [];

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

    public void Read(int column, Span<double> values)
    {
        values = values[.._samples.Length];
        _file.Read(_file.Variants[_kept[column].Variant], _samples, values, []);
        if (!_kept[column].CountsAlternate)
            TensorPrimitives.Subtract(2, values, values);
    }

    private List<DroppedVariable> Filter(int[] variants, VariantFilters filters, GenotypeOptions options)
    {
        List<DroppedVariable> removed = [];
        LdPruner? pruner = options.Prune is null ? null : new LdPruner(options.Prune);
        using var dosages = new Borrowed<double>(_samples.Length);
        using var ploidies = new Borrowed<bool>(_samples.Length);
        foreach (int number in variants)
        {
            Variant variant = _file.Variants[number];
            Span<bool> haploid = variant.Inheritance == Inheritance.Diploid ? [] : ploidies.Span;
            _file.Read(variant, _samples, dosages.Span, haploid);
            var counts = AlleleCounts.Of(dosages.Span, haploid);
            string? reason = filters.Failure(counts, dosages.Span, haploid);
            if (reason is null)
                _kept.Add(
                    (
                        number,
                        options.Allele == CountedAllele.Minor
                            ? AlternateIsMinor(number, counts)
                            : options.Allele == CountedAllele.Alternate
                    )
                );
            else
                removed.Add(new DroppedVariable(_file.Variants.NameOf(number), reason));

            // A monomorphic variant still takes a place in the window, as in PLINK.
            if (reason is null or VariantFilters.Constant)
                pruner?.Add(number, variant.Chromosome, counts.MinorFrequency, dosages.Span);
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
