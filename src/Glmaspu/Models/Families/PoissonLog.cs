using System.Numerics.Tensors;
using Glmaspu.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Glmaspu.Models;

/// <summary>A count; log-linear regression.</summary>
internal class PoissonLog : Distribution
{
    public const string RateRatio = "rate ratio";

    public override Family Family => Family.Poisson;

    public override string EffectMeasure => RateRatio;

    public override double Start(double y) => Math.Log(y + 0.5);

    public override double Evaluate(
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> eta,
        Span<double> mean,
        Span<double> slope,
        Span<double> curvature
    )
    {
        TensorPrimitives.Exp(eta, mean);
        TensorPrimitives.Subtract(y, mean, slope);
        mean.CopyTo(curvature);
        return TensorPrimitives.Sum<double>(mean) - TensorPrimitives.Dot(y, eta);
    }

    public override double UnitDeviance(double y, double mean) => 2 * (XLogRatio(y, mean) - y + mean);

    public override double LogLikelihood(double[] y, double deviance) =>
        y.Sum(count => XLogRatio(count, 1) - count - SpecialFunctions.GammaLn(count + 1)) - (0.5 * deviance);

    public override void DrawOutcome(double[] mean, double[] residuals, ref RandomStream random, double[] y)
    {
        for (int i = 0; i < y.Length; i++)
            y[i] = random.NextPoisson(mean[i], Math.Exp(-mean[i]));
    }

    public override Func<int, (double Third, double Fourth)> Cumulants(GlmFit fit) => i => (fit.Mean[i], fit.Mean[i]);

    public override void WeightSlopes(ReadOnlySpan<double> mean, Span<double> slopes) => slopes.Fill(1);

    public override double? CumulativeChance(double y, double mean) => y < 0 ? 0 : Poisson.CDF(mean, y);

    public override TamedFit Tame(GlmFit fit, int ofVariance)
    {
        GlmFit tamed = WildCounts.PullIn(
            fit,
            fit.Y,
            (current, i) => new(current.Eta[i], zeta: double.PositiveInfinity, theta: double.PositiveInfinity),
            y => fit.Refit(y)
        );
        return new(tamed, [.. Enumerable.Range(0, fit.N).Where(i => tamed.Y[i] != fit.Y[i])]);
    }

    public override string? Misfit(GlmFit fit, string outcome) =>
        IsOverdispersed(fit.Tamed.Fit)
            ? FormattableString.Invariant(
                $"'{outcome}' is overdispersed: its variance is {fit.PearsonDispersion:0.0#} times the Poisson variance, so p-values from this model can be wrong. Use the family negbin, or if it has excess zeros, a zero-inflated family (zip, zinb)."
            )
            : null;

    /// <summary>Pearson's statistic is both materially and significantly above its expectation.</summary>
    public static bool IsOverdispersed(GlmFit fit)
    {
        if (fit.PearsonDispersion < 1.1)
            return false;
        double deviation = Math.Sqrt(fit.Mean.Sum(mean => 2 + (1 / Math.Max(mean, 0.1)))) / fit.N;
        return LogProbability.NormalTail((fit.PearsonDispersion - 1) / deviation) < Math.Log(1e-3);
    }
}
