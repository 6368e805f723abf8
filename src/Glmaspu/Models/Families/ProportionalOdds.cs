using Glmaspu.Numerics;
using MathNet.Numerics;

namespace Glmaspu.Models;

/// <summary>Grades numbered from 0, with logit P(Y ≤ k) = ζₖ − η (McCullagh 1980). Its "mean" is η itself.</summary>
/// <param name="thresholds">ζ, ascending.</param>
internal sealed class ProportionalOdds(double[] thresholds) : Distribution
{
    /// <summary>With two grades it is logistic regression.</summary>
    public ProportionalOdds()
        : this([0]) { }

    public override Family Family => Family.Ordinal;

    public override bool IsCanonical => false;

    public override string EffectMeasure => BinomialLogit.OddsRatio;

    public int Grades => thresholds.Length + 1;

    /// <summary>Each grade's chance and its score, the log-likelihood's slope in η.</summary>
    public void Describe(double eta, Span<double> chances, Span<double> scores)
    {
        // Both tails are kept, so that a rare grade at either end keeps its digits.
        (double below, double above) = (0, 1);
        for (int grade = 0; grade < Grades; grade++)
        {
            double odds = grade < thresholds.Length ? Math.Exp(Math.Min(thresholds[grade] - eta, 300)) : 1e300;
            (double upTo, double beyond) = (odds / (1 + odds), 1 / (1 + odds));
            chances[grade] = upTo < 0.5 ? upTo - below : above - beyond;
            scores[grade] = below - beyond;
            (below, above) = (upTo, beyond);
        }
    }

    /// <summary>For each threshold, the share of a subject's information about η that passes through it.</summary>
    /// <remarks>A variable that is orthogonal to these shares has a score that no error in the thresholds moves.</remarks>
    public double[][] ThresholdShares(Linearization at)
    {
        double[][] shares = [.. thresholds.Select(_ => new double[at.Eta.Length])];
        (double[] chances, double[] scores) = (new double[Grades], new double[Grades]);
        foreach ((int i, double eta) in at.Eta.Index())
        {
            Describe(eta, chances, scores);
            for (int k = 0; k < thresholds.Length && at.Weights[i] > 0; k++)
            {
                double density =
                    SpecialFunctions.Logistic(thresholds[k] - eta) * SpecialFunctions.Logistic(eta - thresholds[k]);
                shares[k][i] = density * (scores[k + 1] - scores[k]) / at.Weights[i];
            }
        }
        return shares;
    }

    public override double Start(double y) => 0;

    public override double Evaluate(
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> eta,
        Span<double> mean,
        Span<double> slope,
        Span<double> curvature
    )
    {
        Span<double> chances = stackalloc double[Grades];
        Span<double> scores = stackalloc double[Grades];
        double loss = 0;
        for (int i = 0; i < y.Length; i++)
        {
            Describe(eta[i], chances, scores);
            (mean[i], slope[i], curvature[i]) = (eta[i], scores[(int)y[i]], Moment(chances, scores, 2));
            loss -= Math.Log(chances[(int)y[i]]);
        }
        return loss;
    }

    public override double UnitDeviance(double y, double mean) =>
        -2 * Math.Log(CumulativeChance(y, mean)!.Value - CumulativeChance(y - 1, mean)!.Value);

    public override double LogLikelihood(double[] y, double deviance) => -0.5 * deviance;

    public override void DrawOutcome(double[] mean, double[] residuals, ref RandomStream random, double[] y)
    {
        for (int i = 0; i < y.Length; i++)
        {
            double latent = mean[i] + SpecialFunctions.Logit(random.NextUniform());
            y[i] = thresholds.Count(threshold => latent > threshold);
        }
    }

    public override Func<int, (double Third, double Fourth)> Cumulants(GlmFit fit) =>
        i =>
        {
            Span<double> chances = stackalloc double[Grades];
            Span<double> scores = stackalloc double[Grades];
            Describe(fit.Eta[i], chances, scores);
            return (Moment(chances, scores, 3), Moment(chances, scores, 4) - (3 * fit.Variance[i] * fit.Variance[i]));
        };

    /// <summary>The information is (1 − Σ p³) / 3, and each chance p has the slope p × its score.</summary>
    public override void WeightSlopes(ReadOnlySpan<double> mean, Span<double> slopes)
    {
        Span<double> chances = stackalloc double[Grades];
        Span<double> scores = stackalloc double[Grades];
        for (int i = 0; i < mean.Length; i++)
        {
            Describe(mean[i], chances, scores);
            double slope = 0;
            for (int grade = 0; grade < Grades; grade++)
                slope -= chances[grade] * chances[grade] * chances[grade] * scores[grade];
            slopes[i] = slope / Math.Max(Moment(chances, scores, 2), double.Epsilon);
        }
    }

    public override double? CumulativeChance(double y, double mean) =>
        y < 0 ? 0
        : y >= thresholds.Length ? 1
        : SpecialFunctions.Logistic(thresholds[(int)y] - mean);

    private static double Moment(ReadOnlySpan<double> chances, ReadOnlySpan<double> scores, int order)
    {
        double sum = 0;
        for (int grade = 0; grade < chances.Length; grade++)
        {
            double term = chances[grade];
            for (int power = 0; power < order; power++)
                term *= scores[grade];
            sum += term;
        }
        return sum;
    }
}
