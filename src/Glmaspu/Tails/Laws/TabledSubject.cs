using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>A subject with a few outcomes, each with its chance and its score.</summary>
internal sealed class TabledSubject : SubjectLaw
{
    private readonly double[] _chances;
    private readonly double[] _scores;

    /// <param name="chances">They add up to 1.</param>
    /// <param name="scores">Ascending, with the mean 0.</param>
    private TabledSubject(double[] chances, double[] scores)
    {
        (_chances, _scores) = (chances, scores);
        double total = 0;
        Thresholds = [.. _chances[..^1].Select(chance => LaneRandom.Threshold(total += chance))];
    }

    public override uint[] Thresholds { get; }

    public override double Step => _scores.Zip(_scores.Skip(1), (low, high) => high - low).Max();

    /// <summary>As for a binary outcome, whose two scores are 1 apart.</summary>
    public override double SeriesReach => LawShape.ReachOfCounts / (_scores[^1] - _scores[0]);

    /// <summary>A grade under proportional odds. Its scores lie between −1 and 1.</summary>
    public static TabledSubject OfGrade(ProportionalOdds odds, double eta)
    {
        (double[] chances, double[] scores) = (new double[odds.Grades], new double[odds.Grades]);
        odds.Describe(eta, chances, scores);
        return new(chances, scores);
    }

    /// <summary>The two ends of a martingale residual, −Λ for no event and 1 for an event at once, or else 0.</summary>
    /// <remarks>Each end is split in two, so that the data lie among the draws and never just beyond them all.</remarks>
    /// <param name="hazard">Λ.</param>
    /// <param name="variance">No more than Λ.</param>
    public static TabledSubject OfEvent(double hazard, double variance)
    {
        const double Blur = 0.1;
        double each = variance / hazard / (1 + (Blur * Blur)) / (1 + hazard) / 2;
        return new(
            [each, each, 1 - (2 * each * (1 + hazard)), each * hazard, each * hazard],
            [-hazard * (1 + Blur), -hazard * (1 - Blur), 0, 1 - Blur, 1 + Blur]
        );
    }

    public override float Score(int outcome) => (float)_scores[outcome];

    public override int Draw(double tilt, ref RandomStream random)
    {
        Span<double> tilted = stackalloc double[_chances.Length];
        double rest = random.NextUniform() * Tilt(tilt, tilted);
        int outcome = 0;
        while (outcome < tilted.Length - 1 && (rest -= tilted[outcome]) > 0)
            outcome++;
        return outcome;
    }

    public override (double Log, double Mean, double Variance) Tilted(double tilt)
    {
        Span<double> tilted = stackalloc double[_chances.Length];
        (double total, double mean, double square) = (Tilt(tilt, tilted), 0, 0);
        for (int outcome = 0; outcome < tilted.Length; outcome++)
        {
            mean += tilted[outcome] / total * _scores[outcome];
            square += tilted[outcome] / total * _scores[outcome] * _scores[outcome];
        }
        return (Math.Log(total), mean, Math.Max(0, square - (mean * mean)));
    }

    public override void FillCumulants(double[] cumulants)
    {
        Span<double> m = stackalloc double[LawShape.HighestOrder + 1];
        for (int outcome = 0; outcome < _chances.Length; outcome++)
        {
            double term = _chances[outcome] * _scores[outcome];
            for (int order = 2; order < m.Length; order++)
                m[order] += term *= _scores[outcome];
        }
        (cumulants[2], cumulants[3], cumulants[4]) = (m[2], m[3], m[4] - (3 * m[2] * m[2]));
        cumulants[5] = m[5] - (10 * m[3] * m[2]);
        cumulants[6] = m[6] - (15 * m[4] * m[2]) - (10 * m[3] * m[3]) + (30 * m[2] * m[2] * m[2]);
    }

    /// <summary>Fills each outcome's chance times exp(te), and gives their sum.</summary>
    private double Tilt(double tilt, Span<double> tilted)
    {
        double total = 0;
        for (int outcome = 0; outcome < tilted.Length; outcome++)
            total += tilted[outcome] = _chances[outcome] * Math.Exp(tilt * _scores[outcome]);
        return total;
    }
}
