using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>A variant's alleles among the analysed samples. A haploid call has one allele, and a dosage counts in part.</summary>
/// <param name="Alternate">Copies of the alternate allele.</param>
/// <param name="Total">Copies of any allele.</param>
/// <param name="CallRate">The share of samples that are not missing.</param>
internal readonly record struct AlleleCounts(double Alternate, double Total, double CallRate)
{
    public double Minor => Math.Min(Alternate, Total - Alternate);

    public double MinorFrequency => Total > 0 ? Minor / Total : 0;

    /// <summary>Counts dosages from 0 to 2. <paramref name="haploid"/> is empty if no sample is.</summary>
    public static AlleleCounts Of(ReadOnlySpan<double> dosages, ReadOnlySpan<bool> haploid)
    {
        (double sum, int called) = MissingValues.Present(dosages);
        double total = 2.0 * called;
        for (int i = 0; i < haploid.Length; i++)
        {
            if (haploid[i] && !double.IsNaN(dosages[i]))
                (sum, total) = (sum - dosages[i] / 2, total - 1);
        }
        return new AlleleCounts(sum, total, (double)called / dosages.Length);
    }
}
