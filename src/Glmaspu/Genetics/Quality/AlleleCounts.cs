namespace Glmaspu.Genetics;

/// <summary>A variant's alleles among the analysed samples. A haploid call has one allele, and a dosage counts in part.</summary>
/// <param name="Alternate">Copies of the allele that was read.</param>
/// <param name="Total">Copies of any allele.</param>
/// <param name="CallRate">The share of the samples with the chromosome that are not missing.</param>
internal readonly record struct AlleleCounts(double Alternate, double Total, double CallRate)
{
    public double Minor => Math.Min(Alternate, Total - Alternate);

    public double MinorFrequency => Total > 0 ? Minor / Total : 0;

    public static AlleleCounts Of(Dosages dosages)
    {
        int called = dosages.Column.Present;
        double callRate = (double)called / Math.Max(1, dosages.Column.Length - dosages.WithoutChromosome);
        if (dosages.Haploid is null)
            return new AlleleCounts(dosages.Column.Sum, 2.0 * called, callRate);

        double alternate = 0;
        double total = 0;
        dosages.Tally(
            (dosage, haploid, subjects) =>
            {
                double copies = haploid ? subjects : 2.0 * subjects;
                alternate += copies * dosage / 2;
                total += copies;
            }
        );
        return new AlleleCounts(alternate, total, callRate);
    }
}
