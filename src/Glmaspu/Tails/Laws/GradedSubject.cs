using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>A grade under proportional odds. Its scores lie between −1 and 1.</summary>
internal sealed class GradedSubject : SubjectLaw
{
    private readonly double[] _chances;
    private readonly double[] _scores;

    public GradedSubject(ProportionalOdds odds, double eta)
    {
        (_chances, _scores) = (new double[odds.Grades], new double[odds.Grades]);
        odds.Describe(eta, _chances, _scores);
        double total = 0;
        Thresholds = [.. _chances[..^1].Select(chance => LaneRandom.Threshold(total += chance))];
    }

    public override uint[] Thresholds { get; }

    public override double Step => _scores.Zip(_scores.Skip(1), (low, high) => high - low).Max();

    /// <summary>As for a binary outcome, whose two scores are 1 apart.</summary>
    public override double SeriesReach => LawShape.ReachOfCounts / (_scores[^1] - _scores[0]);

    public override float Score(int outcome) => (float)_scores[outcome];

    public override int Draw(double tilt, ref RandomStream random)
    {
        Span<double> tilted = stackalloc double[_chances.Length];
        double rest = random.NextUniform() * Tilt(tilt, tilted);
        int grade = 0;
        while (grade < tilted.Length - 1 && (rest -= tilted[grade]) > 0)
            grade++;
        return grade;
    }

    public override (double Log, double Mean, double Variance) Tilted(double tilt)
    {
        Span<double> tilted = stackalloc double[_chances.Length];
        (double total, double mean, double square) = (Tilt(tilt, tilted), 0, 0);
        for (int grade = 0; grade < tilted.Length; grade++)
        {
            mean += tilted[grade] / total * _scores[grade];
            square += tilted[grade] / total * _scores[grade] * _scores[grade];
        }
        return (Math.Log(total), mean, Math.Max(0, square - (mean * mean)));
    }

    public override void FillCumulants(double[] cumulants)
    {
        Span<double> m = stackalloc double[LawShape.HighestOrder + 1];
        for (int grade = 0; grade < _chances.Length; grade++)
        {
            double term = _chances[grade] * _scores[grade];
            for (int order = 2; order < m.Length; order++)
                m[order] += term *= _scores[grade];
        }
        (cumulants[2], cumulants[3], cumulants[4]) = (m[2], m[3], m[4] - (3 * m[2] * m[2]));
        cumulants[5] = m[5] - (10 * m[3] * m[2]);
        cumulants[6] = m[6] - (15 * m[4] * m[2]) - (10 * m[3] * m[3]) + (30 * m[2] * m[2] * m[2]);
    }

    /// <summary>Fills each grade's chance times exp(te), and gives their sum.</summary>
    private double Tilt(double tilt, Span<double> tilted)
    {
        double total = 0;
        for (int grade = 0; grade < tilted.Length; grade++)
            total += tilted[grade] = _chances[grade] * Math.Exp(tilt * _scores[grade]);
        return total;
    }
}
