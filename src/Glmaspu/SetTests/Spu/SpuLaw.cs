using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The null mean and covariance of the finite powers' statistics, for scores multiplied by <paramref name="ScoreFactor"/>.</summary>
internal sealed record SpuMoments(double ScoreFactor, double[] Mean, double[,] Covariance)
{
    public double Correlation(int s, int t) =>
        Covariance[s, t] / Math.Sqrt(Covariance[s, s]) / Math.Sqrt(Covariance[t, t]);
}

/// <summary>
/// The large-sample law of Wu, Xu and Pan (2019): the odd powers are jointly normal, so are the even ones, SPU(∞) has an
/// extreme-value law, and the three groups are independent.
/// </summary>
internal sealed class SpuLaw
{
    private readonly double[] _powers,
        _z;
    private readonly SpuMoments _moments;

    public SpuLaw(PreparedSet set, double[] powers, SpuMoments moments)
    {
        (_powers, _moments) = (powers, moments);
        _z =
        [
            .. moments.Mean.Select(
                (mean, k) =>
                    (AspuTest.Statistic(set, powers[k], moments.ScoreFactor) - mean)
                    / Math.Sqrt(moments.Covariance[k, k])
            ),
        ];
        if (!_z.All(double.IsFinite))
            throw new GlmaspuException(
                "A power's statistic has no null variance in this set, so its large-sample law is undefined. Use calibrated p-values."
            );
        LogComponents =
        [
            .. powers.Select(
                (power, k) =>
                    double.IsInfinity(power) ? LogExtremeTail(AspuTest.Statistic(set, power), set.Count)
                    : Powers.IsOdd(power) ? LogProbability.TwoSidedNormalTail(_z[k])
                    : LogProbability.NormalTail(_z[k])
            ),
        ];
    }

    public double[] LogComponents { get; }

    /// <summary>ln p of the most extreme odd or even power; null if there is none.</summary>
    public double? LogGroup(bool odd)
    {
        int[] members = [.. Enumerable.Range(0, _z.Length).Where(k => Powers.IsOdd(_powers[k]) == odd)];
        if (members.Length == 0)
            return null;
        var correlation = new double[members.Length, members.Length];
        for (int s = 0; s < members.Length; s++)
        {
            for (int t = 0; t < members.Length; t++)
                correlation[s, t] = _moments.Correlation(members[s], members[t]);
        }
        return MaxNormal.LogTail(correlation, members.Max(k => odd ? Math.Abs(_z[k]) : _z[k]), twoSided: odd);
    }

    public TailEstimate Tails()
    {
        double[] groups =
        [
            .. new[]
            {
                LogGroup(odd: true),
                LogGroup(odd: false),
                double.IsInfinity(_powers[^1]) ? LogComponents[^1] : null,
            }.OfType<double>(),
        ];
        return Finding.Exact(LogProbability.LeastOf(groups.Length, groups.Min()), LogComponents);
    }

    /// <summary>The law needs two variables; for one, the statistic is χ²₁.</summary>
    private static double LogExtremeTail(double statistic, int p) =>
        p == 1
            ? LogProbability.TwoSidedNormalTail(Math.Sqrt(statistic))
            : LogProbability.OneMinusExpMinus(
                -0.5 * (statistic - (2 * Math.Log(p)) + Math.Log(Math.Log(p)) + Math.Log(Math.PI))
            );
}
