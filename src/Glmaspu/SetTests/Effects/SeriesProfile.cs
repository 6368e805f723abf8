using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Glmaspu.Models;

namespace Glmaspu.SetTests;

/// <summary>
/// The profile of a burden that most subjects carry, as a series about the null fit: Uβ − k₂β²/2 − k₃β³/6 − k₄β⁴/24,
/// where the k are the cumulants of the score U given the covariates' scores. It takes one pass over the subjects.
/// </summary>
internal sealed class SeriesProfile : IProfile
{
    /// <summary>In standard errors. The bound on the next term ignores signs, so the true error is far smaller.</summary>
    private const double MostError = 0.03;

    private readonly double _score,
        _second,
        _third,
        _fourth,
        _fifthBound;

    /// <param name="fit">The null fit.</param>
    /// <param name="adjusted">The burden with the covariates taken out.</param>
    /// <param name="scratch">Lends vectors.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SeriesProfile(GlmFit fit, ReadOnlySpan<double> adjusted, Scratch scratch)
    {
        ArraySegment<double> pull = scratch.Vector(fit.N);
        Span<double> pulls = pull;
        bool isBinary = fit.Family == Family.Binomial;
        (double[] variance, double[] mean) = (fit.Variance, fit.Mean);
        (double second, double third, double fourth, double fifth) = (0, 0, 0, 0);
        for (int i = 0; i < adjusted.Length; i++)
        {
            double x = adjusted[i];
            double weighted = variance[i] * x * x;
            pulls[i] = weighted * (isBinary ? 1 - (2 * mean[i]) : 1);
            second += weighted;
            third += pulls[i] * x;
            fourth += weighted * x * x * (isBinary ? 1 - (6 * variance[i]) : 1);
            fifth += weighted * x * x * Math.Abs(x);
        }
        // The covariates' coefficients bend with β², which takes this much from the fourth cumulant.
        foreach (double[] column in fit.Basis.Columns)
            fourth -= 3 * Math.Pow(TensorPrimitives.Dot<double>(column, pull), 2);
        (_second, _third, _fourth, _fifthBound) = (second, third, fourth, fifth);
        _score = TensorPrimitives.Dot<double>(adjusted, fit.Residuals);
        Reach = Math.Abs(TensorPrimitives.MaxMagnitude(adjusted));
    }

    public double Reach { get; }

    public ProfilePoint? At(double beta)
    {
        double information = _second + (beta * (_third + (beta * _fourth / 2)));
        if (!(information > 0))
            return null;
        double likelihood =
            beta * (_score - (beta * ((_second / 2) + (beta * ((_third / 6) + (beta * _fourth / 24))))));
        double score = _score - (beta * (_second + (beta * ((_third / 2) + (beta * _fourth / 6)))));
        return new(
            likelihood + (Math.Log(information) / 2),
            score + ((_third + (beta * _fourth)) / information / 2),
            information,
            information,
            Unsettled: 0
        );
    }

    public bool IsAccurate(Slope slope)
    {
        double farthest = Math.Max(Math.Abs(slope.Lower), Math.Abs(slope.Upper));
        return _fifthBound * Math.Pow(farthest, 4) / 24 * slope.StandardError <= MostError;
    }
}
