using System.Numerics.Tensors;
using Glmaspu.Models;

namespace Glmaspu.SetTests;

internal static class LeaveOneOut
{
    /// <summary>
    /// For each subject, the powered sum of the scores without that subject, over the sum with everyone. Leaving out subject i takes
    /// X̃ᵢⱼ rᵢ / (1 − hᵢ) from score j: exactly in a linear model, and to one Newton step in the others.
    /// </summary>
    public static double[] Shares(TestResult result)
    {
        (PreparedSet set, double power) = (result.Finding.Set, result.Finding.SharePower);
        var twoPart = result.Model as ZeroInflatedModel;
        double[] residuals = twoPart
            ?.Mixture
            .Derivatives
            .Scores[
                result.Best.Name.StartsWith(Parts.Names[Parts.Susceptible], StringComparison.Ordinal)
                    ? Parts.Susceptible
                    : Parts.Rate
            ]
            ?? set.Fit.Residuals;
        double[] pull = twoPart is not null
            ? residuals
            :
            [
                .. residuals.Zip(set.Fit.Basis.Leverage(), (r, leverage) =>
                    leverage < 1 - 1e-8 ? r / (1 - leverage) : 0
                ),
            ];
        double[] x = new double[set.Fit.N],
            sums = new double[set.Fit.N];
        double whole = 0,
            unit = set.Fit.N * result.Scores.Max(score => Math.Abs(score.Score));
        bool largest = double.IsInfinity(power);
        double Add(double sum, double score) => largest ? Math.Max(sum, score * score) : sum + Math.Pow(score, power);
        for (int j = 0; j < set.Count; j++)
        {
            set.Read(j, x, adjusted: twoPart is null);
            double score = TensorPrimitives.Dot<double>(x, residuals),
                scale = !largest ? 1 / unit
                : score == 0 ? 0
                : result.Scores[j].Z / score;
            whole = Add(whole, score * scale);
            for (int i = 0; i < x.Length; i++)
                sums[i] = Add(sums[i], (score - (x[i] * pull[i])) * scale);
        }
        return [.. sums.Select(sum => double.IsFinite(sum / whole) ? sum / whole : 1)];
    }
}
