using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>At a site with several alternate alleles, each allele but the major one counts once.</summary>
/// <remarks>
/// Where an alternate allele is the major one, all that is not that allele would hold the other alternates a second time.
/// So its variant counts the reference instead. A site can be one record, or split into several with the same REF.
/// </remarks>
internal static class MajorAlternate
{
    /// <summary>Dosages that are rounded one by one can add up to a little over 2.</summary>
    private const double Rounding = 0.05;

    /// <summary>The site's reference allele, if the variant's is the major one of three or more; otherwise null.</summary>
    /// <param name="variant">The variant.</param>
    /// <param name="own">Its dosages.</param>
    /// <param name="samples">The subjects in its file.</param>
    /// <param name="isExcluded">Whether the user left out a variant, whose calls then play no part.</param>
    public static Dosages? ReferenceInPlaceOf(
        ListedVariant variant,
        Dosages own,
        SampleSelection samples,
        Func<ListedVariant, bool> isExcluded
    )
    {
        if (!variant.Index.Neighbors(variant.Number).Any())
            return null;
        List<ListedVariant> others = OtherAlleles(variant, isExcluded);
        var counts = AlleleCounts.Of(own);
        if (others.Count == 0 || counts.Alternate * (others.Count + 2) <= counts.Total)
            return null;

        using var reference = new Borrowed<double>(samples.Count);
        using var values = new Borrowed<double>(samples.Count);
        own.Column.Read(reference.Span);
        TensorPrimitives.Subtract(2, reference.Span, reference.Span);
        foreach (ListedVariant other in others)
        {
            Dosages dosages = other.File.Read(other.Variant, samples);
            double lead = counts.Alternate - AlleleCounts.Of(dosages).Alternate;
            if (lead < 0 || (lead == 0 && other.Number < variant.Number))
                return null;
            dosages.Column.Read(0, values.Span, missing: 0, shift: 0);
            TensorPrimitives.Subtract<double>(reference.Span, values.Span, reference.Span);
        }

        // With more than two copies in a subject, separate records are not alleles of one site.
        if (TensorPrimitives.MinNumber<double>(reference.Span) < -Rounding)
            return null;
        foreach (ref double copies in reference.Span)
            copies = copies < 1e-9 ? 0 : copies;
        Dosages ofReference = own with { Column = CompactColumn.Of(reference.Span) };
        return AlleleCounts.Of(ofReference).Alternate < counts.Alternate ? ofReference : null;
    }

    private static List<ListedVariant> OtherAlleles(ListedVariant variant, Func<ListedVariant, bool> isExcluded)
    {
        (string reference, string alternate) = variant.Index.AllelesOf(variant.Number);
        HashSet<string> seen = [reference, alternate];
        List<ListedVariant> others = [];
        foreach (int number in variant.Index.Neighbors(variant.Number))
        {
            ListedVariant other = variant with { Number = number };
            (string otherReference, string otherAlternate) = variant.Index.AllelesOf(number);
            bool counts = other.Variant.Place == variant.Variant.Place || !isExcluded(other);
            if (counts && otherReference == reference && seen.Add(otherAlternate))
                others.Add(other);
        }
        return others;
    }
}
