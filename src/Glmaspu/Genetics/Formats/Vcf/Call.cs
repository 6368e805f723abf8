namespace Glmaspu.Genetics;

/// <summary>What a sample's GT and DS mean for one alternate allele, in VCF and BCF alike.</summary>
/// <param name="Dosage">From 0 to 2, also for a haploid call; NaN if missing.</param>
/// <param name="IsHaploid">Whether the sample has one copy.</param>
/// <param name="IsHalf">Whether one of two alleles is missing.</param>
internal readonly record struct Call(double Dosage, bool IsHaploid = false, bool IsHalf = false)
{
    /// <summary>Imputation programs round, so that a dosage can pass its limit by a little.</summary>
    private const double Rounding = 0.011;

    public int Copies => IsHaploid ? 1 : 2;

    /// <summary>A call of one allele: 1 if it is the wanted one, 0 if another, NaN if missing.</summary>
    /// <remarks>A lone dot is also written for a missing diploid call, so it means one copy only where there can be one.</remarks>
    public static Call OfOne(double allele, Inheritance inheritance) =>
        new(2 * allele, IsHaploid: !double.IsNaN(allele) || inheritance != Inheritance.Diploid);

    /// <summary>A call of two alleles, each as in <see cref="OfOne"/>.</summary>
    public static Call OfTwo(double first, double second, HalfCalls? halfCalls)
    {
        if (double.IsNaN(first) == double.IsNaN(second))
            return new(first + second);
        double known = double.IsNaN(first) ? second : first;
        return halfCalls switch
        {
            HalfCalls.Haploid => new(2 * known, IsHaploid: true, IsHalf: true),
            HalfCalls.Reference => new(known, IsHalf: true),
            _ => new(double.NaN, IsHalf: true),
        };
    }

    /// <summary>The call with DS in place of GT; null if the sample has too few copies for it.</summary>
    public Call? WithDosage(double dosage) =>
        dosage >= -Rounding && dosage <= Copies + Rounding
            ? new Call(Math.Clamp(dosage, 0, Copies) * 2 / Copies, IsHaploid)
            : null;
}
