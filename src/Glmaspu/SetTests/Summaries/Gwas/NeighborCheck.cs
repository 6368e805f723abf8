namespace Glmaspu.SetTests;

/// <summary>A z-score beside what a variant in tight LD with it predicts.</summary>
/// <param name="Z">The z-score.</param>
/// <param name="Expected">r times the z of the closest such neighbour; NaN if there is none.</param>
/// <param name="IsContradicted">Whether most of those neighbours make its value all but impossible.</param>
internal readonly record struct NeighborCheck(double Z, double Expected, bool IsContradicted)
{
    /// <summary>The variants on each side that are asked.</summary>
    private const int Reach = 32;

    private const double LeastR2 = 0.5;

    /// <summary>In standard deviations.</summary>
    private const double MostSurprise = 5;

    /// <summary>The share of z² that 1 − r² may let through: a true signal moves two variants apart as far as they differ.</summary>
    private const double ShareOfSignal = 0.1;

    /// <summary>Imputation and missing calls leave this much between variants that the panel cannot tell apart.</summary>
    private const double LeastDifference = 0.02;

    /// <param name="ld">The correlations.</param>
    /// <param name="z">The z-scores.</param>
    /// <param name="copies">Each minor allele's count in the panel. With few, a perfect correlation can be luck.</param>
    public static NeighborCheck[] Of(PanelLd ld, double[] z, double[] copies) =>
        [.. Enumerable.Range(0, z.Length).Select(variant => Of(ld, z, copies, variant))];

    private static NeighborCheck Of(PanelLd ld, double[] z, double[] copies, int variant)
    {
        int first = Math.Max(0, variant - Reach);
        double[] correlations = ld.Of(variant, first, Math.Min(z.Length, variant + Reach + 1));
        (double closest, double expected, int asked, int against) = (0, double.NaN, 0, 0);
        for (int other = first; other < first + correlations.Length; other++)
        {
            double r = correlations[other - first];
            if (other == variant || r * r < LeastR2)
                continue;
            double unexplained = 1 - (r * r) + LeastDifference + (2 / Math.Min(copies[variant], copies[other]));
            double signal = Math.Max(z[variant] * z[variant], z[other] * z[other]);
            double deviation = Math.Sqrt(unexplained * (1 + (ShareOfSignal * signal)));
            asked++;
            against += Math.Abs(z[variant] - (r * z[other])) > MostSurprise * deviation ? 1 : 0;
            if (r * r > closest)
                (closest, expected) = (r * r, r * z[other]);
        }
        return new(z[variant], expected, 2 * against > asked);
    }
}
