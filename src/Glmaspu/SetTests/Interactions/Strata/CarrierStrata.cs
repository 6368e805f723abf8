using System.Numerics.Tensors;
using Glmaspu.Models;

namespace Glmaspu.SetTests;

/// <summary>The carriers of the rare variants among some products' factors. One who carries several goes with the rarest.</summary>
/// <param name="Carriers">Every carrier of each variant that the strata account for.</param>
/// <param name="Strata">No two share a subject.</param>
internal sealed record CarrierStrata(IReadOnlyDictionary<CenteredColumn, int[]> Carriers, IReadOnlyList<int[]> Strata)
{
    /// <summary>With more cases, controls or events expected among its carriers, a variant's own effect is known well enough.</summary>
    private const double MostExpected = 50;

    /// <summary>Every draw visits each member.</summary>
    private const int MostMembers = 1 << 14;

    /// <summary>Each stratum costs the common variants about one subject's information.</summary>
    private const int FewestSubjectsPerStratum = 10;

    /// <summary>A variant is rare if most subjects share its least value, and its carriers lie this many standard deviations out, and hold this share of its sum of squares.</summary>
    private const double LeastDeviations = 3;
    private const double LeastShareOfSquares = 0.75;

    /// <summary>Null if there is no stratum, or for a Gaussian outcome, whose variance no main effect changes.</summary>
    public static CarrierStrata? Of(ProductColumns products, GlmFit fit)
    {
        if (fit.Distribution.IsLinear)
            return null;
        Dictionary<CenteredColumn, int[]> accounted = [];
        List<int[]> strata = [];
        HashSet<int> taken = [];
        foreach ((CenteredColumn variant, int[] carriers) in RareFactors(products).OrderBy(rare => rare.Value.Length))
        {
            double total = carriers.Sum(i => fit.Mean[i]);
            if (total > MostExpected && !(fit.Distribution.IsBinary && carriers.Length - total <= MostExpected))
                continue;
            int[] members = [.. carriers.Where(i => !taken.Contains(i))];
            // Past three quarters of the subjects, most of a variant's carriers would be in other variants' strata.
            if (
                taken.Count + members.Length > Math.Min(MostMembers, 3 * fit.N / 4)
                || (strata.Count + 1) * FewestSubjectsPerStratum > fit.N
            )
                break;
            accounted[variant] = carriers;
            if (members.Length < 2)
                continue;
            strata.Add(members);
            taken.UnionWith(members);
        }
        return strata.Count == 0 ? null : new(accounted, strata);
    }

    /// <summary>Not two that multiply each other: their product is told from their main effects by the very counts that strata would fix.</summary>
    private static Dictionary<CenteredColumn, int[]> RareFactors(ProductColumns products)
    {
        Dictionary<CenteredColumn, int[]> rare = products
            .Factors.Select(factor => (factor, Carriers: CarriersOf(factor.Values)))
            .Where(one => one.Carriers.Length > 0)
            .ToDictionary();
        CenteredColumn[] paired =
        [
            .. products
                .Pairs.Where(pair => rare.ContainsKey(pair.Main) && rare.ContainsKey(pair.Moderator))
                .SelectMany(pair => new[] { pair.Main, pair.Moderator })
                .Distinct(),
        ];
        Array.ForEach(paired, factor => rare.Remove(factor));
        return rare;
    }

    /// <summary>Empty unless the variable is rare. A missing call is no carrier, nor is a dosage below a quarter of the largest.</summary>
    private static int[] CarriersOf(double[] centered)
    {
        double squares = TensorPrimitives.SumOfSquares<double>(centered);
        double largest = TensorPrimitives.MaxMagnitude<double>(centered);
        double background =
            largest > 0 ? TensorPrimitives.Min<double>(centered) : TensorPrimitives.Max<double>(centered);
        if (2 * centered.AsSpan().Count(background) < centered.Length)
            return [];
        double least = Math.Max(LeastDeviations * Math.Sqrt(squares / centered.Length), Math.Abs(largest) / 4);
        int[] carriers = [.. Enumerable.Range(0, centered.Length).Where(i => Math.Sign(largest) * centered[i] > least)];
        return carriers.Sum(i => centered[i] * centered[i]) >= LeastShareOfSquares * squares ? carriers : [];
    }
}
