using MathNet.Numerics;

namespace Glmaspu.Numerics;

/// <summary>The upper tail of the largest of correlated standard normals.</summary>
/// <remarks>
/// The event is split by the first variable to pass t, so P = P(Z &gt; t) Σₖ P(no earlier one passes | Zₖ &gt; t). Each term lies in
/// [0, 1] and is integrated on a fixed lattice by separation of variables (Genz 1992). The error is about 1e-3 of P at any depth.
/// </remarks>
internal static class MaxNormal
{
    private const int Points = 2048;

    /// <summary>ln P(max Zₖ ≥ t), or of max |Zₖ| when <paramref name="twoSided"/>.</summary>
    public static double LogTail(double[,] correlation, double t, bool twoSided)
    {
        double terms = 1;
        for (int k = 1; k < correlation.GetLength(0); k++)
            terms += ChanceThatEarlierOnesStay(Factor(correlation, k), t, twoSided);
        return Math.Min(0, LogProbability.NormalTail(t) + Math.Log(twoSided ? 2 * terms : terms));
    }

    /// <summary>The Cholesky factor for the order k, 0, …, k − 1. A singular matrix gets tiny pivots.</summary>
    private static double[,] Factor(double[,] correlation, int k)
    {
        int[] order = [k, .. Enumerable.Range(0, k)];
        var factor = new double[k + 1, k + 1];
        for (int i = 0; i <= k; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = correlation[order[i], order[j]];
                for (int l = 0; l < j; l++)
                    rest -= factor[i, l] * factor[j, l];
                factor[i, j] =
                    i == j ? Math.Sqrt(Math.Max(rest, 1e-14))
                    : factor[j, j] > 1e-6 ? rest / factor[j, j]
                    : 0;
            }
        }
        return factor;
    }

    private static double ChanceThatEarlierOnesStay(double[,] factor, double t, bool twoSided)
    {
        int size = factor.GetLength(0);
        double[] generators =
        [
            .. Enumerable.Range(2, int.MaxValue - 2).Where(IsPrime).Take(size).Select(prime => Math.Sqrt(prime)),
        ];
        var z = new double[size];
        double total = 0,
            tail = Cdf(-t);
        for (int point = 0; point < Points; point++)
        {
            double first = (point + 0.5) / Points,
                chance = 1;
            z[0] = t < 30 ? -Quantile(first * tail) : Math.Sqrt((t * t) - (2 * Math.Log(first)));
            for (int i = 1; i < size && chance > 0; i++)
            {
                double mean = 0;
                for (int j = 0; j < i; j++)
                    mean += factor[i, j] * z[j];
                double low = twoSided ? Cdf((-t - mean) / factor[i, i]) : 0,
                    high = Cdf((t - mean) / factor[i, i]);
                chance *= high - low;
                double uniform = Math.Abs((2 * ((point + 0.5) * generators[i] % 1)) - 1);
                z[i] = Quantile(Math.Clamp(low + (uniform * (high - low)), 1e-300, 1 - 1e-16));
            }
            total += chance;
        }
        return total / Points;
    }

    private static bool IsPrime(int number) => Enumerable.Range(2, number - 2).All(divisor => number % divisor != 0);

    private static double Cdf(double z) => 0.5 * SpecialFunctions.Erfc(-z / Constants.Sqrt2);

    private static double Quantile(double p) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * p);
}
