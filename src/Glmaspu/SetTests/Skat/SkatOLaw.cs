using Glmaspu.Numerics;
using Glmaspu.Tails;
using MathNet.Numerics;

namespace Glmaspu.SetTests;

/// <summary>SKAT-O's large-sample law.</summary>
/// <remarks>
/// Write U = cB + e, where B = ΣU and e is independent of it, and z = B / sd(B). Then Q(ρ) = τ(ρ) z² + (1 − ρ) κ, with κ = ‖e‖² + 2B cᵀe.
/// As in the R package SKAT, κ is taken to be independent of z, with the law of ‖e‖² stretched to its own variance, which leaves
/// one integral over z. Unlike there, the quantiles of each Q(ρ) are exact and the tail itself is integrated, so it cannot round to 0.
/// </remarks>
internal static class SkatOLaw
{
    /// <param name="covariance">Of the scores.</param>
    /// <param name="scores">The observed U.</param>
    /// <param name="rhos">Ascending from 0 to 1.</param>
    public static TailEstimate Tails(ScoreCovariance covariance, double[] scores, double[] rhos)
    {
        int p = covariance.Count;
        double sum = scores.Sum(),
            squares = scores.Sum(score => score * score),
            trace = covariance.Variances.Sum();
        if (covariance.SumVariance <= 1e-13 * trace)
        {
            // The sum is constant, so every ρ below 1 is SKAT.
            double skat = WeightedChiSquare.LogTail(covariance.Weights(_ => 1), squares);
            return Finding.Exact(skat, rhos.Select(rho => rho < 1 ? skat : 0));
        }
        double[][] weights =
        [
            .. rhos.Select(rho =>
                rho == 1
                    ? [covariance.SumVariance]
                    : covariance.Weights(
                        _ => Math.Sqrt(1 - rho),
                        _ => (Math.Sqrt(1 - rho + (rho * p)) - Math.Sqrt(1 - rho)) / p
                    )
            ),
        ];
        double[] statistics = [.. rhos.Select(rho => SkatStatistic.Of(rho, sum, squares))];
        double[] logPs = [.. weights.Zip(statistics, (lambda, q) => WeightedChiSquare.LogTail(lambda, q))];
        double least = logPs.Min();
        double[] c = [.. covariance.WithSum.Select(value => value / covariance.SumVariance)],
            rest = covariance.Weights(_ => 1, j => -c[j]);
        if (rest.Sum() <= 1e-9 * trace || least > -1e-6)
            return Finding.Exact(least, logPs);

        double cc = c.Sum(value => value * value),
            restVariance = 2 * rest.Sum(value => value * value);
        double crossVariance =
            4 * covariance.SumVariance * Math.Max(0, covariance.VarianceOf(c) - (cc * cc * covariance.SumVariance));
        double logP = LogUnion(
            rhos,
            [.. rhos.Select((_, k) => Quantile(weights[k], least, statistics[k], logPs[k]))],
            [.. rhos.Select(rho => covariance.SumVariance * (rho + ((1 - rho) * cc)))],
            rest,
            Math.Sqrt(restVariance / (restVariance + crossVariance)),
            least
        );
        return Finding.Exact(Math.Clamp(logP, least, Math.Min(0, least + Math.Log(rhos.Length))), logPs);
    }

    /// <summary>ln P(some Q(ρ) passes its threshold). The integrand is held relative to exp(<paramref name="logUnit"/>).</summary>
    private static double LogUnion(
        double[] rhos,
        double[] thresholds,
        double[] tau,
        double[] rest,
        double shrink,
        double logUnit
    )
    {
        double mean = rest.Sum(),
            lowest = mean - (mean / shrink);
        // Beyond this z, even the lowest κ passes a threshold.
        double edge = Math.Sqrt(rhos.Select((rho, k) => (thresholds[k] - ((1 - rho) * lowest)) / tau[k]).Min());
        double Integrand(double u)
        {
            // Nodes crowd towards the edge, where the chance climbs steeply to 1 if the variables are strongly correlated.
            double z = edge * (1 - (u * u)),
                needed = double.PositiveInfinity;
            for (int k = 0; rhos[k] < 1; k++)
                needed = Math.Min(needed, (thresholds[k] - (tau[k] * z * z)) / (1 - rhos[k]));
            double logChance = WeightedChiSquare.LogTail(rest, mean + ((needed - mean) * shrink));
            return 4 * edge * u * Math.Exp(Math.Min(600, logChance - (z * z / 2) - logUnit)) / Constants.Sqrt2Pi;
        }

        double inside = Integrate.GaussKronrod(Integrand, 0, 1, targetRelativeError: 1e-3, maximumDepth: 6, order: 21);
        return logUnit + Math.Log(inside + Math.Exp(LogProbability.TwoSidedNormalTail(edge) - logUnit));
    }

    /// <summary>The q whose ln tail is <paramref name="target"/>, by secants from a point below it; ln tail is nearly straight.</summary>
    private static double Quantile(double[] weights, double target, double low, double logAtLow)
    {
        if (logAtLow - target < 1e-9)
            return low;
        double step = 2 * weights.Max() * (logAtLow - target),
            high = low + step,
            logAtHigh;
        while ((logAtHigh = WeightedChiSquare.LogTail(weights, high)) > target)
            (low, logAtLow, high) = (high, logAtHigh, high + (step *= 2));
        // The Illinois rule: halving the end that stays keeps both ends moving.
        (double a, double fa, double b, double fb) = (low, logAtLow - target, high, logAtHigh - target);
        for (int i = 0; i < 100 && Math.Abs(fb) > 1e-5 * Math.Min(1, -target); i++)
        {
            double next = b - (fb * (b - a) / (fb - fa)),
                value = WeightedChiSquare.LogTail(weights, next) - target;
            (a, fa) = value * fb < 0 ? (b, fb) : (a, fa / 2);
            (b, fb) = (next, value);
        }
        return b;
    }
}
