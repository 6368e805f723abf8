using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Glmaspu.Models;

/// <summary>A family with its link: what Newton's method needs to know about it.</summary>
internal abstract class Distribution
{
    public static readonly Distribution Gaussian = new GaussianIdentity(),
        Binomial = new BinomialLogit(),
        Poisson = new PoissonLog(),
        Gamma = new GammaLog();

    public static Distribution Of(Family family) =>
        family switch
        {
            Family.Gaussian => Gaussian,
            Family.Binomial => Binomial,
            Family.Poisson => Poisson,
            _ => throw new ArgumentOutOfRangeException(nameof(family)),
        };

    /// <summary>A linear predictor close to the data, to start from.</summary>
    public abstract double Start(double y);

    /// <summary>
    /// At the linear predictor η: the mean, and the log-likelihood's slope and curvature in η (for a canonical link, y − μ and the variance function).
    /// </summary>
    /// <returns>Minus the log-likelihood, but for terms without η.</returns>
    public abstract double Evaluate(
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> eta,
        Span<double> mean,
        Span<double> slope,
        Span<double> curvature
    );

    public abstract double UnitDeviance(double y, double mean);

    public abstract double LogLikelihood(double[] y, double deviance);

    private static double XLogRatio(double x, double y) => x > 0 ? x * Math.Log(x / y) : 0;

    private sealed class GaussianIdentity : Distribution
    {
        public override double Start(double y) => y;

        public override double Evaluate(
            ReadOnlySpan<double> y,
            ReadOnlySpan<double> eta,
            Span<double> mean,
            Span<double> slope,
            Span<double> curvature
        )
        {
            eta.CopyTo(mean);
            TensorPrimitives.Subtract(y, eta, slope);
            curvature.Fill(1);
            return 0.5 * TensorPrimitives.SumOfSquares<double>(slope);
        }

        public override double UnitDeviance(double y, double mean) => (y - mean) * (y - mean);

        public override double LogLikelihood(double[] y, double deviance) =>
            -0.5 * y.Length * (Math.Log(Constants.Pi2 * deviance / y.Length) + 1);
    }

    private sealed class BinomialLogit : Distribution
    {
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

        public override double UnitDeviance(double y, double mean) =>
            2 * (XLogRatio(y, mean) + XLogRatio(1 - y, 1 - mean));

        public override double LogLikelihood(double[] y, double deviance) => -0.5 * deviance;
    }

    private sealed class PoissonLog : Distribution
    {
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
    }

    /// <summary>For squared residuals that are scaled to a mean of about 1.</summary>
    private sealed class GammaLog : Distribution
    {
        public override double Start(double y) => 0;

        public override double Evaluate(
            ReadOnlySpan<double> y,
            ReadOnlySpan<double> eta,
            Span<double> mean,
            Span<double> slope,
            Span<double> curvature
        )
        {
            TensorPrimitives.Exp(eta, mean);
            TensorPrimitives.Divide(y, mean, curvature);
            TensorPrimitives.Subtract(curvature, 1, slope);
            return TensorPrimitives.Sum<double>(curvature) + TensorPrimitives.Sum(eta);
        }

        public override double UnitDeviance(double y, double mean) => 2 * ((y / mean) - 1 - Math.Log(y / mean));

        /// <summary>At shape 1.</summary>
        public override double LogLikelihood(double[] y, double deviance) =>
            -y.Sum(value => 1 + Math.Log(value)) - (0.5 * deviance);
    }
}
