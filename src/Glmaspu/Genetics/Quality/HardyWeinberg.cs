using static MathNet.Numerics.SpecialFunctions;

namespace Glmaspu.Genetics;

/// <summary>The exact test of Hardy-Weinberg equilibrium: the probability, given the allele counts, of a sample no likelier than the one seen.</summary>
/// <remarks>
/// Wigginton, Cutler and Abecasis (2005), extended to haploid males on X by Graffelman and Weir (2016).
/// A p-value below about 1e-300 is returned as 0.
/// </remarks>
internal static class HardyWeinberg
{
    /// <summary>Samples that are equally likely on paper must tie despite rounding.</summary>
    private const double TieFactor = 1 + 1e-8;
    private const double Negligible = 1e-17;

    /// <summary>The test on the hard calls among some dosages.</summary>
    public static double PValue(Dosages dosages)
    {
        var diploids = new int[3];
        var haploids = new int[3];
        dosages.Tally(
            (dosage, haploid, subjects) =>
            {
                if (Dosages.HardCall(dosage) is >= 0 and double call)
                    (haploid ? haploids : diploids)[(int)call] += subjects;
            }
        );
        return diploids.Sum() > 0 ? PValue(diploids[0], diploids[1], diploids[2], haploids[0], haploids[2]) : 1;
    }

    /// <summary>The test on counts of the genotypes AA, AB and BB, and of the haploid A and B.</summary>
    public static double PValue(int aa, int ab, int bb, int a = 0, int b = 0)
    {
        int diploids = aa + ab + bb,
            haploids = a + b,
            copies = ab + 2 * bb + b;

        // The number of B alleles that fall to the haploids is hypergeometric.
        double Share(int inHaploids) =>
            Math.Exp(
                BinomialLn(haploids, inHaploids)
                    + BinomialLn(2 * diploids, copies - inHaploids)
                    - BinomialLn(haploids + 2 * diploids, copies)
            );
        double limit = Share(b) * Probability(diploids, copies - b, ab) * TieFactor;
        if (limit < 1e-305)
            return 0;

        int mode = (int)((haploids + 1.0) * (copies + 1.0) / (haploids + 2.0 * diploids + 2));
        double sum = 0;
        foreach (int step in (ReadOnlySpan<int>)[1, -1])
        {
            for (int k = step > 0 ? mode : mode - 1; Share(k) is var share && share > limit * Negligible; k += step)
                sum += share <= limit ? share : share * Tail(diploids, copies - k, limit / share);
        }
        return Math.Min(sum, 1);
    }

    /// <summary>The probability of <paramref name="hets"/> heterozygotes among <paramref name="n"/> diploids with <paramref name="copies"/> of one allele.</summary>
    private static double Probability(int n, int copies, int hets) =>
        Math.Exp(
            FactorialLn(n)
                - FactorialLn(hets)
                - FactorialLn((copies - hets) / 2)
                - FactorialLn(n - (copies + hets) / 2)
                + hets * Math.Log(2)
                - BinomialLn(2 * n, copies)
        );

    /// <summary>The total probability of the heterozygote counts whose own is at most <paramref name="limit"/>, walking out from the middle.</summary>
    private static double Tail(int n, int copies, double limit)
    {
        int rare = Math.Min(copies, 2 * n - copies),
            common = 2 * n - rare;
        int middle = rare == 0 ? 0 : (int)((double)rare * common / (2.0 * n));
        middle += (middle ^ rare) & 1;
        double atMiddle = Probability(n, rare, middle),
            sum = atMiddle <= limit ? atMiddle : 0,
            p = atMiddle;
        for (double hets = middle; hets + 2 <= rare && p > limit * Negligible; hets += 2)
        {
            p *= (rare - hets) * (common - hets) / ((hets + 2) * (hets + 1));
            sum += p <= limit ? p : 0;
        }
        p = atMiddle;
        for (double hets = middle; hets >= 2 && p > limit * Negligible; hets -= 2)
        {
            p *= hets * (hets - 1) / ((rare - hets + 2) * (common - hets + 2));
            sum += p <= limit ? p : 0;
        }
        return sum;
    }
}
