using MathNet.Numerics;

namespace Glmaspu.SetTests;

/// <summary>
/// Propositions 1 to 3 of Wu, Xu and Pan (2019). With h(γ, c) = γ! / (m! 2ᵐ) and m = (γ − c) / 2, Gaussian scores of covariance σ give
/// E Uⱼ^γ = h(γ, 0) σⱼⱼ^(γ/2) and Cov(Uⱼˢ, Uₖᵗ) = Σ over c ≥ 1 of h(s, c) h(t, c) σⱼⱼ^((s−c)/2) σₖₖ^((t−c)/2) σⱼₖᶜ / c!.
/// </summary>
internal static class BandedMoments
{
    /// <param name="band">From <see cref="BandedCovariance.Of"/>.</param>
    /// <param name="subjects">n.</param>
    /// <param name="powers">The finite powers.</param>
    /// <param name="taper">Shrinks the band linearly to 0 (Bartlett), which makes it positive semi-definite.</param>
    public static SpuMoments Of(double[][] band, int subjects, int[] powers, bool taper)
    {
        int highest = powers.DefaultIfEmpty().Max(),
            width = band[^1].Length;
        double largest = band.Max(row => row[0]);
        // terms[j][k][c] = h(γₖ, c) σⱼⱼ^((γₖ − c) / 2) / √c!, in units where the largest variance is 1.
        double[][] Terms(int j) =>
            [
                .. powers.Select(power =>
                    Enumerable
                        .Range(0, power + 1)
                        .Select(c =>
                            (power - c) % 2 == 1
                                ? 0
                                : SpecialFunctions.Factorial(power)
                                    / SpecialFunctions.Factorial((power - c) / 2)
                                    / Math.Sqrt(SpecialFunctions.Factorial(c))
                                    * Math.Pow(band[j][0] / largest / 2, (power - c) / 2)
                        )
                        .ToArray()
                ),
            ];

        var mean = new double[powers.Length];
        var covariance = new double[powers.Length, powers.Length];
        var window = new double[width][][];
        var raised = new double[highest + 1];
        for (int j = 0; j < band.Length; j++)
        {
            double[][] mine = window[j % width] = Terms(j);
            for (int k = 0; k < powers.Length; k++)
                mean[k] += mine[k][0];
            for (int lag = 0; lag < band[j].Length; lag++)
            {
                double sigma = band[j][lag] / largest * (taper ? 1 - ((double)lag / width) : 1);
                raised[0] = lag == 0 ? 0.5 : 1; // The diagonal is met once, and every pair below is added both ways.
                for (int c = 1; c <= highest; c++)
                    raised[c] = raised[c - 1] * sigma;
                AddPair(covariance, mine, window[(j - lag) % width], raised);
            }
        }
        return new(Math.Sqrt(subjects / largest), mean, covariance);
    }

    /// <summary>Whether these can be the moments of anything.</summary>
    public static bool AreValid(SpuMoments moments) =>
        Enumerable
            .Range(0, moments.Mean.Length)
            .All(s =>
                moments.Covariance[s, s] > 0
                && Enumerable.Range(0, s).All(t => Math.Abs(moments.Correlation(s, t)) <= 1 + 1e-9)
            );

    private static void AddPair(double[,] covariance, double[][] first, double[][] second, double[] raised)
    {
        for (int s = 0; s < first.Length; s++)
        {
            for (int t = 0; t < second.Length; t++)
            {
                double sum = 0;
                for (int c = 1; c < Math.Min(first[s].Length, second[t].Length); c++)
                    sum += first[s][c] * second[t][c] * raised[c];
                covariance[s, t] += sum;
                covariance[t, s] += sum;
            }
        }
    }
}
