using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>A negative binomial count, whose score is e = (1 − q)(y − μ) with q = μ / (μ + θ). A tilt t multiplies q by exp((1 − q) t).</summary>
internal sealed class NegativeBinomialSubject : SubjectLaw
{
    private const int LongestTable = 160;

    /// <summary>The share of its radius of convergence within which six terms give the series' sum to 0.3%.</summary>
    private const double ShareOfRadius = 0.35;

    private readonly double _mean;
    private readonly double _theta;
    private readonly double _share;

    /// <param name="mean">μ.</param>
    /// <param name="variance">That of e, which gives θ.</param>
    public NegativeBinomialSubject(double mean, double variance)
    {
        (_mean, _theta) = (mean, NegativeBinomialLog.ThetaOf(mean, variance));
        _share = mean / (mean + _theta);
        Thresholds = Tabulate();
    }

    public override uint[] Thresholds { get; }

    public override double Step => 1 - _share;

    public override double SeriesReach => Math.Min(LawShape.ReachOfCounts, ShareOfRadius * -Math.Log(_share) / Step);

    public override float Score(int outcome) => (float)((1 - _share) * (outcome - _mean));

    public override int Draw(double tilt, ref RandomStream random)
    {
        // A tilt without a law gets a weight of 0, so any count will do.
        double share = Math.Min(_share * Math.Exp(Step * tilt), 1 - 1e-9);
        double mean = _theta * share / (1 - share);
        double theta = _theta >= NegativeBinomialLog.LargestTheta ? double.PositiveInfinity : _theta;
        return (int)
            Math.Min(new ZeroInflatedCount(Math.Log(mean), double.PositiveInfinity, theta).Draw(ref random), 1e9);
    }

    public override (double Log, double Mean, double Variance) Tilted(double tilt)
    {
        double share = _share * Math.Exp(Step * tilt);
        if (share >= 1)
            return (double.NaN, double.NaN, double.NaN);
        double mean = _theta * share / (1 - share);
        return (
            (_theta * RisingSums.LogOnePlus((share - _share) / (1 - share))) - (Step * tilt * _mean),
            Step * (mean - _mean),
            Step * Step * mean / (1 - share)
        );
    }

    /// <summary>Each is the variance times an Eulerian polynomial in q.</summary>
    public override void FillCumulants(double[] cumulants)
    {
        (double variance, double q) = (Step * _mean, _share);
        cumulants[2] = variance;
        cumulants[3] = variance * (1 + q);
        cumulants[4] = variance * (1 + (q * (4 + q)));
        cumulants[5] = variance * (1 + (q * (11 + (q * (11 + q)))));
        cumulants[6] = variance * (1 + (q * (26 + (q * (66 + (q * (26 + q)))))));
    }

    private uint[] Tabulate()
    {
        List<uint> thresholds = [];
        double chance = Math.Exp(-_theta * RisingSums.LogOnePlus(_mean / _theta));
        for (double total = chance; LaneRandom.Threshold(total) < uint.MaxValue; total += chance)
        {
            if (thresholds.Count == LongestTable)
                return [];
            chance *= _share * (_theta + thresholds.Count) / (thresholds.Count + 1);
            thresholds.Add(LaneRandom.Threshold(total));
        }
        return [.. thresholds];
    }
}
