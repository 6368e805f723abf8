namespace Glmaspu.Scores;

/// <summary>How far a null law is from a normal one. Arrays have an entry for each row of e.</summary>
/// <param name="Cumulants">Indexed by order, from 2 up to 4 or <see cref="HighestOrder"/>.</param>
/// <param name="Anchors">
/// What ties the rows together. For independent subjects, Cov(e, e²) with each part's e², since draws are rescaled by
/// their norm. For a permutation, σ, since the sum of e / σ is fixed.
/// </param>
internal sealed record LawShape(double[][] Cumulants, double[][] Anchors)
{
    public const int HighestOrder = 6;

    /// <summary>Up to this tilt, the series of a binary or Poisson outcome is within 0.3% of its sum.</summary>
    public const double ReachOfCounts = 1.5;

    /// <summary>The largest tilt t at which the cumulants' series still gives ln E exp(te).</summary>
    public required double SeriesReach { get; init; }

    /// <summary>The spacing of the values of e; 0 if they are not on a lattice.</summary>
    public double Step { get; init; }

    public bool IsPermutation { get; init; }

    /// <summary>Whether the rows are so few, and so unlike, that a normal law never stands in for some of them.</summary>
    public bool IsDrawnWhole { get; init; }

    /// <summary>Turns each row's cumulants, from order 2 up, into arrays by order.</summary>
    public static double[][] ByOrder(int rows, int highest, Action<int, double[]> fillRow)
    {
        double[][] cumulants =
        [
            [],
            [],
            .. Enumerable.Range(2, highest - 1).Select(_ => new double[rows]),
        ];
        var ofRow = new double[highest + 1];
        for (int row = 0; row < rows; row++)
        {
            fillRow(row, ofRow);
            for (int order = 2; order <= highest; order++)
                cumulants[order][row] = ofRow[order];
        }
        return cumulants;
    }
}
