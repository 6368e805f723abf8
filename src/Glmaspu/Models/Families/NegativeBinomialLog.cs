using Glmaspu.Numerics;
using MathNet.Numerics;

namespace Glmaspu.Models;

/// <summary>A count of variance μ + μ² / θ; log-linear regression. θ's score is uncorrelated with the coefficients'.</summary>
/// <param name="theta">θ.</param>
internal sealed class NegativeBinomialLog(double theta) : Distribution
{
    /// <summary>A θ this large leaves a Poisson count.</summary>
    public const double LargestTheta = 1e8;

    private const double LeastTheta = 1e-4;
    private const int MostRounds = 50;

    /// <summary>Where a fit starts.</summary>
    public NegativeBinomialLog()
        : this(1) { }

    public double Theta => theta;

    public override Family Family => Family.Negbin;

    public override bool IsCanonical => false;

    public override string EffectMeasure => PoissonLog.RateRatio;

    /// <summary>Fits the coefficients and θ by turns.</summary>
    public static GlmFit Fit(GlmFit start, double[] y, string outcome)
    {
        GlmFit fit = start;
        for (int round = 0; round < MostRounds; round++)
        {
            double next = BestTheta(y, fit.Mean);
            if (round > 0 && Math.Abs(Math.Log(next / ((NegativeBinomialLog)fit.Distribution).Theta)) < 1e-6)
                return fit;
            fit = GlmFit.Of(new NegativeBinomialLog(next), y, start.Design, start.Offset, outcome);
        }
        throw new GlmaspuException($"The fit of '{outcome}' did not converge in θ. Look for extreme counts.");
    }

    /// <summary>The θ that gives a row's score the variance μθ / (θ + μ).</summary>
    public static double ThetaOf(double mean, double variance) =>
        Math.Min(LargestTheta, mean * variance / Math.Max(mean - variance, double.Epsilon));

    public override double Start(double y) => Math.Log(y + 0.5);

    public override double Evaluate(
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> eta,
        Span<double> mean,
        Span<double> slope,
        Span<double> curvature
    )
    {
        System.Numerics.Tensors.TensorPrimitives.Exp(eta, mean);
        double loss = 0;
        for (int i = 0; i < y.Length; i++)
        {
            double damping = theta / (theta + mean[i]);
            (slope[i], curvature[i]) = (damping * (y[i] - mean[i]), damping * mean[i]);
            loss += ((y[i] + theta) * RisingSums.LogOnePlus(mean[i] / theta)) - (y[i] * eta[i]);
        }
        return loss;
    }

    public override double UnitDeviance(double y, double mean) =>
        2 * (XLogRatio(y, mean) - ((y + theta) * RisingSums.LogOnePlus((y - mean) / (mean + theta))));

    public override double LogLikelihood(double[] y, double deviance)
    {
        var sums = new RisingSums(y.Max());
        sums.Set(theta);
        double Saturated(double count) =>
            sums.At(count).Value
            + XLogRatio(count, 1)
            - ((count + theta) * RisingSums.LogOnePlus(count / theta))
            - SpecialFunctions.GammaLn(count + 1);
        return y.Sum(Saturated) - (0.5 * deviance);
    }

    public override void DrawOutcome(double[] mean, double[] residuals, ref RandomStream random, double[] y)
    {
        for (int i = 0; i < y.Length; i++)
            y[i] = CountOf(Math.Log(mean[i])).Draw(ref random);
    }

    public override Func<int, (double Third, double Fourth)> Cumulants(GlmFit fit) =>
        i =>
        {
            double share = 1 - (fit.Variance[i] / fit.Mean[i]);
            return (fit.Variance[i] * (1 + share), fit.Variance[i] * (1 + (share * (4 + share))));
        };

    public override void WeightSlopes(ReadOnlySpan<double> mean, Span<double> slopes)
    {
        for (int i = 0; i < mean.Length; i++)
            slopes[i] = theta / (theta + mean[i]);
    }

    public override double? CumulativeChance(double y, double mean) =>
        y < 0 ? 0
        : theta >= LargestTheta / 100 ? MathNet.Numerics.Distributions.Poisson.CDF(mean, y)
        : SpecialFunctions.BetaRegularized(theta, y + 1, theta / (theta + mean));

    public override TamedFit Tame(GlmFit fit, int ofVariance)
    {
        GlmFit? Refit(double[] y)
        {
            try
            {
                return fit.Refit(y) is { } start ? Fit(start, y, "the outcome") : null;
            }
            catch (GlmaspuException)
            {
                return null;
            }
        }
        GlmFit tamed = WildCounts.PullIn(
            fit,
            fit.Y,
            (current, i) => ((NegativeBinomialLog)current.Distribution).CountOf(current.Eta[i]),
            Refit
        );
        return new(tamed, [.. Enumerable.Range(0, fit.N).Where(i => tamed.Y[i] != fit.Y[i])]);
    }

    /// <summary>Zeros well beyond their expected number, by a tenth and by four standard deviations.</summary>
    public override string? Misfit(GlmFit fit, string outcome)
    {
        double[] chances = Array.ConvertAll(fit.Eta, eta => CountOf(eta).ChanceOfZero);
        (int zeros, double expected) = (fit.Y.AsSpan().Count(0), chances.Sum());
        return zeros - expected > Math.Max(0.1 * expected, 4 * Math.Sqrt(chances.Sum(chance => chance * (1 - chance))))
            ? FormattableString.Invariant(
                $"'{outcome}' has {zeros:N0} zeros where the fit expects {expected:N0}, so p-values from this model can be wrong. The family zinb allows for excess zeros."
            )
            : null;
    }

    public ZeroInflatedCount CountOf(double eta) =>
        new(eta, zeta: double.PositiveInfinity, theta >= LargestTheta ? double.PositiveInfinity : theta);

    /// <summary>The root of the score in ln θ, at fixed means.</summary>
    private static double BestTheta(double[] y, double[] mean)
    {
        var sums = new RisingSums(y.Max());
        double Score(double logTheta)
        {
            double value = Math.Exp(logTheta);
            sums.Set(value);
            double score = 0;
            for (int i = 0; i < y.Length; i++)
                score +=
                    sums.At(y[i]).Slope
                    - (value * RisingSums.LogOnePlus(mean[i] / value))
                    + (mean[i] * (y[i] + value) / (value + mean[i]));
            return score;
        }
        // Further out the score is lost in rounding, and the count is all but Poisson.
        (double low, double high) = (Math.Log(LeastTheta), Math.Log(LargestTheta / 100));
        return Score(high) >= 0 ? LargestTheta
            : Score(low) <= 0 ? LeastTheta
            : Math.Exp(
                MathNet.Numerics.RootFinding.Brent.FindRoot(Score, low, high, accuracy: 1e-7, maxIterations: 200)
            );
    }
}
