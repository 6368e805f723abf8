using System.Numerics.Tensors;

namespace Glmaspu.Numerics;

/// <summary>A log-likelihood with its gradient and the lower triangle of its information, at some parameters.</summary>
internal sealed record LikelihoodPoint(double[] Parameters, double Value, double[] Gradient, double[,] Information)
{
    /// <summary>The factor of the information about the first few parameters; null if that has vanished.</summary>
    public CholeskyFactor? Factor(int count)
    {
        var factor = new CholeskyFactor(count);
        return factor.TryFactor(Information) ? factor : null;
    }

    /// <summary>The standard error of a linear combination of the parameters.</summary>
    public double StandardErrorOf(double[] combination)
    {
        double[] whitened = [.. combination];
        Factor(Parameters.Length)!.Whiten(whitened);
        return TensorPrimitives.Norm<double>(whitened);
    }
}

/// <summary>A concave log-likelihood of a few parameters that are each of the order of 1.</summary>
internal abstract class Likelihood
{
    private const int MostSteps = 60;

    /// <summary>Convergence is quadratic, so a step this short leaves an error near 1e-12.</summary>
    private const double Settled = 1e-6;

    /// <summary>Its value is NaN where the parameters are impossible.</summary>
    public abstract LikelihoodPoint At(double[] parameters);

    /// <summary>The expected information about the last parameter, over the observed.</summary>
    public virtual double ExpectedShare(double[] parameters) => 1;

    /// <summary>Newton's method with step halving, on the first few parameters.</summary>
    /// <returns>The peak, or null and the last step if some parameters run off to infinity.</returns>
    public (LikelihoodPoint? Peak, double[] LastStep) Maximize(double[] start, int free, double settled = Settled)
    {
        LikelihoodPoint point = At(start);
        var step = new double[free];
        for (int round = 0; round < MostSteps && point.Factor(free) is { } factor; round++)
        {
            step = point.Gradient[..free];
            factor.Solve(step);
            double reach = step.Select(Math.Abs).DefaultIfEmpty().Max();
            if (reach < settled * settled)
                return (point, step);
            double gain = step.Zip(point.Gradient, (change, slope) => change * slope).Sum();
            if ((gain < 1e-9 && reach > 0.01) || Climb(point, step) is not { } next)
                break;
            point = next;
            if (reach < settled)
                return (point, step);
        }
        return (null, step);
    }

    private LikelihoodPoint? Climb(LikelihoodPoint from, double[] step)
    {
        for (double share = 1; share > 1e-10; share /= 2)
        {
            double[] next = [.. from.Parameters];
            for (int k = 0; k < step.Length; k++)
                next[k] += share * step[k];
            LikelihoodPoint point = At(next);
            if (point.Value >= from.Value - (1e-11 * (1 + Math.Abs(from.Value))))
                return point;
        }
        return null;
    }
}
