using Glmaspu.Genetics;

namespace Glmaspu.Models;

/// <summary>The matrix Φ that one variance multiplies: a sparse part, plus a block of ones for each large group.</summary>
/// <param name="Name">What the variance is called.</param>
/// <param name="Diagonal">Of the sparse part.</param>
/// <param name="Pairs">Its entries off the diagonal.</param>
internal sealed record CovarianceTerm(string Name, double[] Diagonal, RelatedPair[] Pairs)
{
    public const string KinshipName = "kinship";

    /// <summary>A larger group is not listed pair by pair, and so costs its size and not its square.</summary>
    private const int LargestListedGroup = 40;

    /// <summary>The subjects of each large group.</summary>
    public int[][] LargeGroups { get; private init; } = [];

    /// <summary>Whether it was estimated or thresholded, and so may not be positive semidefinite.</summary>
    public bool IsKinship { get; init; }

    /// <summary>Whether it makes any two subjects alike.</summary>
    public bool Joins => Pairs.Length > 0 || LargeGroups.Length > 0;

    /// <summary>The mean sum of a row: about how many subjects share an effect.</summary>
    public double Reach =>
        1
        + (
            ((2 * Pairs.Sum(pair => Math.Abs(pair.Value))) + LargeGroups.Sum(group => Math.Pow(group.Length, 2)))
            / Diagonal.Length
        );

    /// <summary>A random intercept for each group.</summary>
    public static CovarianceTerm OfGroups(string name, int[] groupOf)
    {
        double[] diagonal = [.. Enumerable.Repeat(1.0, groupOf.Length)];
        List<RelatedPair> pairs = [];
        List<int[]> large = [];
        foreach (IGrouping<int, int> group in Enumerable.Range(0, groupOf.Length).GroupBy(i => groupOf[i]))
        {
            int[] members = [.. group];
            if (members.Length > LargestListedGroup)
            {
                large.Add(members);
                Array.ForEach(members, i => diagonal[i] = 0);
                continue;
            }
            for (int a = 0; a < members.Length; a++)
            {
                for (int b = 0; b < a; b++)
                    pairs.Add(new(members[a], members[b], 1));
            }
        }
        return new(name, diagonal, [.. pairs]) { LargeGroups = [.. large] };
    }
}
