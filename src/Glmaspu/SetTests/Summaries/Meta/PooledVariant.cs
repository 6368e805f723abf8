using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>A variant in one cohort's set.</summary>
/// <param name="Cohort">The cohort's place.</param>
/// <param name="Index">The variant's place in that set.</param>
/// <param name="Stored">Its summary there.</param>
/// <param name="Sign">1 if the cohort's alternate allele is the one in question, and else −1.</param>
internal readonly record struct CohortShare(int Cohort, int Index, StoredVariant Stored, int Sign)
{
    public double Count => Sign > 0 ? Stored.Count : Stored.Total - Stored.Count;

    public double Mean => Sign > 0 ? Stored.Mean : 2 - Stored.Mean;

    public IEnumerable<Jumps> JumpsUnder(CohortHeader header)
    {
        int sign = Sign;
        return header.Expand(Stored.Terms).Select(jumps => jumps.Times(sign));
    }
}

/// <summary>A variant over all the cohorts. Its shares, counts and mean are of the counted allele.</summary>
internal sealed record PooledVariant(string Name, Locus Locus, CohortShare[] Shares, double Mean, double Deviation)
{
    /// <summary>A cohort that lacks a variant of which it should have more copies than this did not type it.</summary>
    private const double MostCopiesUnseen = 10;

    public double Score => Shares.Sum(share => share.Sign * share.Stored.Score);

    public double Variance => Shares.Sum(share => share.Stored.Variance);

    /// <param name="variant">In the cohorts' joint list.</param>
    /// <param name="shares">Signed for its alternate allele.</param>
    /// <param name="subjects">Each cohort's; 0 for one that did not scan the set.</param>
    /// <param name="wanted">Which allele to count.</param>
    public static PooledVariant Of(ListedVariant variant, CohortShare[] shares, int[] subjects, CountedAllele wanted)
    {
        (double count, double total) = (shares.Sum(share => share.Count), shares.Sum(share => share.Stored.Total));
        double minor = Math.Min(count, total - count) / total;
        double usual = 2 * count > total ? 2 : 0;
        double copiesEach = total / shares.Sum(share => subjects[share.Cohort]);

        // A cohort that lacks a rare variant has no carrier of it, and counts towards its frequency.
        int others = subjects
            .Where(
                (size, cohort) =>
                    !Array.Exists(shares, share => share.Cohort == cohort) && 2 * size * minor < MostCopiesUnseen
            )
            .Sum();
        double otherCopies = others * (copiesEach > 1.9 ? 2 : copiesEach);
        (count, total) = (count + (otherCopies * usual / 2), total + otherCopies);
        (double Subjects, double Mean, double Squares)[] groups =
        [
            (others, usual, 0),
            .. shares.Select(share => ((double)subjects[share.Cohort], share.Mean, share.Stored.SquaredDeviations)),
        ];
        double n = groups.Sum(group => group.Subjects);
        double mean = groups.Sum(group => group.Subjects * group.Mean) / n;
        double squares = groups.Sum(group => group.Squares + (group.Subjects * Math.Pow(group.Mean - mean, 2)));

        Locus locus = variant.Index.LocusOf(variant.Number) with
        {
            Identity = variant.Index.IdentityOf(variant.Number),
            Count = count,
            Total = total,
        };
        var alternate = new PooledVariant(variant.Name, locus, shares, mean, Math.Sqrt(squares / (n - 1)));
        bool isAlternate =
            wanted == CountedAllele.Minor
                ? GenotypeColumns.AlternateIsMinor(variant, new(count, total, 1))
                : wanted == CountedAllele.Alternate;
        return isAlternate ? alternate : alternate.Reversed();
    }

    private PooledVariant Reversed() =>
        this with
        {
            Locus = Locus with
            {
                CountedAllele = Locus.OtherAllele,
                OtherAllele = Locus.CountedAllele,
                CountsAlternate = false,
                Count = Locus.Total - Locus.Count,
            },
            Shares = Array.ConvertAll(Shares, share => share with { Sign = -share.Sign }),
            Mean = 2 - Mean,
        };
}
