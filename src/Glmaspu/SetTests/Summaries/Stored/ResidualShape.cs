using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>A continuous outcome's residual as a normal term plus rare jumps: a coarse histogram of its tails, and its skewness.</summary>
internal static class ResidualShape
{
    /// <summary>In standard deviations.</summary>
    private const double FirstEdge = 2.5;

    /// <summary>A value is then within about two of <see cref="Jumps.Blur"/> of its bin's middle.</summary>
    private const double EdgeRatio = 1.25;

    /// <summary>The standard errors by which a bin must hold more than a normal law's share.</summary>
    private const double LeastExcess = 2;

    private const double LeastSkewness = 0.05;

    public static double[] Standardized(double[] residuals)
    {
        double mean = residuals.Average();
        double deviation = Math.Sqrt(residuals.Average(r => Math.Pow(r - mean, 2)));
        return Array.ConvertAll(residuals, r => (r - mean) / deviation);
    }

    /// <param name="pool">With mean 0 and variance 1.</param>
    public static Jumps[] Of(double[] pool)
    {
        Jumps[] tails = [.. Tail(pool, 1), .. Tail(pool, -1)];
        double third = pool.Average(e => e * e * e) - tails.Sum(jumps => jumps.Third);
        double room = 0.9 * (1 - tails.Sum(jumps => jumps.Variance));
        if (Math.Abs(third) < LeastSkewness || room <= 0)
            return tails;
        // Small jumps make up the rest of the skewness without adding to the tails.
        double size = Math.Sign(third) * Math.Clamp(Math.Abs(third) / room, 1, FirstEdge);
        return [.. tails, Jumps.Poisson(size, Math.Min(third / Math.Pow(size, 3), room / (size * size)))];
    }

    private static IEnumerable<Jumps> Tail(double[] pool, int side)
    {
        double farthest = pool.Max(e => side * e);
        for (double low = FirstEdge; low < farthest; low *= EdgeRatio)
        {
            double high = low * EdgeRatio;
            int count = pool.Count(e => side * e > low && side * e <= high);
            double expected =
                pool.Length * (Math.Exp(LogProbability.NormalTail(low)) - Math.Exp(LogProbability.NormalTail(high)));
            // The last bin is given its outer edge, so that draws reach whatever the data hold.
            if (count - expected > LeastExcess * Math.Sqrt(expected))
                yield return new(
                    side * (high >= farthest ? high : Math.Sqrt(low * high)),
                    1,
                    (count - expected) / pool.Length
                );
        }
    }
}
