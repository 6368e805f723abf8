using System.Numerics.Tensors;
using Glmaspu.Numerics;
using MathNet.Numerics.Distributions;

namespace Glmaspu.Models;

/// <summary>A binary outcome; logistic regression.</summary>
internal sealed class BinomialLogit : Distribution
{
    public const string OddsRatio = "odds ratio";

    public override Family Family => Family.Binomial;

    public override string EffectMeasure => OddsRatio;

    public override bool IsBinary => true;

    public override double Start(double y) => Math.Log((y + 0.5) / (1.5 - y));

    public override double Evaluate(
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> eta,
        Span<double> mean,
        Span<double> slope,
        Span<double> curvature
    )
    {
        // From exp(−|η|), so that a mean near 1 keeps its distance from 1.
        TensorPrimitives.CopySign(eta, -1, curvature);
        TensorPrimitives.Exp<double>(curvature, curvature);
        double loss = 0,
            product = 1;
        for (int i = 0; i < y.Length; i++)
        {
            double odds = curvature[i],
                larger = 1 / (1 + odds),
                smaller = odds * larger,
                positive = eta[i] > 0 ? 1 : 0;
            mean[i] = (positive * larger) + ((1 - positive) * smaller);
            slope[i] = y[i] - positive + (((2 * positive) - 1) * smaller);
            curvature[i] = smaller * larger;
            loss += (positive - y[i]) * eta[i];
            product *= 1 + odds;
            if (product > 1e300)
                (loss, product) = (loss + Math.Log(product), 1);
        }
        return loss + Math.Log(product);
    }

    public override double UnitDeviance(double y, double mean) => 2 * (XLogRatio(y, mean) + XLogRatio(1 - y, 1 - mean));

    public override double LogLikelihood(double[] y, double deviance) => -0.5 * deviance;

    public override void DrawOutcome(double[] mean, double[] residuals, ref RandomStream random, double[] y)
    {
        for (int i = 0; i < y.Length; i++)
            y[i] = random.NextUniform() < mean[i] ? 1 : 0;
    }

    public override Func<int, (double Third, double Fourth)> Cumulants(GlmFit fit) =>
        i => (fit.Variance[i] * (1 - (2 * fit.Mean[i])), fit.Variance[i] * (1 - (6 * fit.Variance[i])));

    public override void WeightSlopes(ReadOnlySpan<double> mean, Span<double> slopes)
    {
        TensorPrimitives.Multiply(mean, -2, slopes);
        TensorPrimitives.Add(slopes, 1, slopes);
    }

    public override double? CumulativeChance(double y, double mean) => y < 0 ? 0 : Bernoulli.CDF(mean, y);
}
