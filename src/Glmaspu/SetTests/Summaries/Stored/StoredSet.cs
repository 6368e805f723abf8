using Glmaspu.Genetics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>One variant in one cohort. Everything is of its alternate allele.</summary>
/// <param name="Site">Its place, ID and alleles.</param>
/// <param name="Count">The copies of the allele.</param>
/// <param name="Total">The copies of either allele.</param>
/// <param name="Carriers">The subjects with the rarer of the two.</param>
/// <param name="Mean">Of its dosage.</param>
/// <param name="SquaredDeviations">The sum of the dosage's squared deviations from that mean.</param>
/// <param name="Score">U / φ̂.</param>
/// <param name="Variance">That score's, under the null.</param>
/// <param name="Information">The slope of its mean in the variant's effect.</param>
/// <param name="Terms">How its law departs from a normal one; see <see cref="CohortHeader.Expand"/>.</param>
internal sealed record StoredVariant(
    Site Site,
    double Count,
    double Total,
    int Carriers,
    double Mean,
    double SquaredDeviations,
    double Score,
    double Variance,
    double Information,
    Jumps[] Terms
)
{
    public double Frequency => Count / Total;
}

/// <summary>One set in one cohort.</summary>
/// <param name="Position">Its place among all the sets of its scan.</param>
/// <param name="Set">Its name and location.</param>
/// <param name="Variants">Those that passed the cohort's filters.</param>
/// <param name="Correlations">Of their scores.</param>
internal sealed record StoredSet(int Position, NamedSet Set, StoredVariant[] Variants, StoredCorrelations Correlations)
{
    /// <summary>Why it could not be summarised; null if it was.</summary>
    public string? Failure { get; init; }

    /// <summary>The variance of a weighted sum of the scores.</summary>
    public double VarianceOf(double[] weights) =>
        Correlations.VarianceOf([.. weights.Zip(Variants, (weight, variant) => weight * Math.Sqrt(variant.Variance))]);
}
