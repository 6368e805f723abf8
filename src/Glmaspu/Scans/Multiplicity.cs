using MathNet.Numerics;

namespace Glmaspu.Scans;

/// <summary>What the p-values of many sets say together. Sets that were not tested do not count.</summary>
internal static class Multiplicity
{
    /// <summary>Fills the Bonferroni, Holm and Benjamini-Hochberg columns, for each outcome on its own and each set once.</summary>
    public static ScanRow[] Adjust(IReadOnlyList<ScanRow> rows)
    {
        ScanRow[] adjusted = [.. rows];
        IEnumerable<int> counted = Enumerable
            .Range(0, rows.Count)
            .Where(k => rows[k] is { IsTested: true, IsWholeSet: true });
        foreach (IGrouping<string?, int> outcome in counted.GroupBy(k => rows[k].Outcome))
            Adjust(adjusted, [.. outcome.OrderBy(k => rows[k].PValue)]);
        return adjusted;
    }

    private static void Adjust(ScanRow[] rows, int[] order)
    {
        double[] p = [.. order.Select(k => rows[k].PValue!.Value)],
            stepUp = new double[p.Length];
        int m = p.Length;
        for (int rank = m - 1; rank >= 0; rank--)
            stepUp[rank] = Math.Min(rank == m - 1 ? 1 : stepUp[rank + 1], p[rank] * m / (rank + 1));
        double stepDown = 0;
        for (int rank = 0; rank < m; rank++)
        {
            stepDown = Math.Max(stepDown, Math.Min(1, p[rank] * (m - rank)));
            rows[order[rank]] = rows[order[rank]]
                .With(
                    (ScanColumns.Bonferroni, Math.Min(1, p[rank] * m)),
                    (ScanColumns.Holm, stepDown),
                    (ScanColumns.BenjaminiHochberg, stepUp[rank])
                );
        }
    }

    /// <summary>The genomic inflation factor: the median p-value's χ²₁ statistic over its expectation.</summary>
    public static double Lambda(IEnumerable<double> pValues) =>
        Math.Pow(
            SpecialFunctions.ErfcInv(MathNet.Numerics.Statistics.Statistics.Median(pValues))
                / SpecialFunctions.ErfcInv(0.5),
            2
        );
}
