using System.Numerics.Tensors;
using Glmaspu.Numerics;
using MathNet.Numerics;

namespace Glmaspu.Models;

/// <summary>A measurement; linear regression.</summary>
internal sealed class GaussianIdentity : Distribution
{
    public const string Difference = "difference";

    public override Family Family => Family.Gaussian;

    public override string EffectMeasure => Difference;

    public override bool IsLinear => true;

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

    /// <summary>μ̂ plus permuted residuals, since only the mean is assumed.</summary>
    public override void DrawOutcome(double[] mean, double[] residuals, ref RandomStream random, double[] y)
    {
        residuals.CopyTo(y, 0);
        random.Shuffle(y.AsSpan());
        TensorPrimitives.Add<double>(y, mean, y);
    }

    public override Func<int, (double Third, double Fourth)> Cumulants(GlmFit fit)
    {
        double pooled = fit.ScaledResiduals().Average(r => r * r * r);
        return _ => (pooled, 0);
    }

    public override void WeightSlopes(ReadOnlySpan<double> mean, Span<double> slopes) => slopes.Clear();

    public override TamedFit Tame(GlmFit fit, int ofVariance) => WildMeasurements.PullIn(fit, ofVariance);
}
