using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Glmaspu.Models;

namespace Glmaspu.SetTests;

/// <summary>
/// The profile of a burden that most subjects carry, as a series about the null fit: Uβ − k₂β²/2 − k₃β³/6 − k₄β⁴/24,
/// where the k are the cumulants of the score U given the covariates' scores. It takes two passes over the subjects.
/// </summary>
internal sealed class SeriesProfile : IProfile
{
    /// <summary>In standard errors. The bound on the next term ignores signs, so the true error is far smaller.</summary>
    private const double MostError = 0.03;

    /// <summary>Subjects at a time, so that the covariates are still in the cache for their second use.</summary>
    private const int Run = 1024;

    private readonly GlmFit _fit;
    private double _score;
    private double _second;
    private double _third;
    private double _fourth;
    private double _fifthBound;

    /// <param name="fit">The null fit.</param>
    /// <param name="adjusted">Comes as the burden, and leaves with the covariates taken out.</param>
    /// <param name="scratch">Lends vectors.</param>
    public SeriesProfile(GlmFit fit, Span<double> adjusted, Scratch scratch)
    {
        _fit = fit;
        IReadOnlyList<double[]> basis = fit.Basis.Columns;
        ArraySegment<double> work = scratch.Vector(fit.N);
        TensorPrimitives.Multiply(adjusted, fit.Variance, work);
        double[] loadings = [.. basis.Select(column => TensorPrimitives.Dot<double>(column, work))];

        var bends = new double[basis.Count];
        for (int first = 0; first < fit.N; first += Run)
        {
            Span<double> x = adjusted.Slice(first, Math.Min(Run, fit.N - first));
            for (int k = 0; k < basis.Count; k++)
                TensorPrimitives.MultiplyAdd(basis[k].AsSpan(first, x.Length), -loadings[k], x, x);
            Span<double> pulls = work.AsSpan(0, x.Length);
            AddCumulants(x, first, pulls);
            for (int k = 0; k < basis.Count; k++)
                bends[k] += TensorPrimitives.Dot<double>(basis[k].AsSpan(first, x.Length), pulls);
        }
        // The covariates' coefficients bend with β², which takes this much from the fourth cumulant.
        _fourth -= 3 * bends.Sum(bend => bend * bend);
        Reach = Math.Abs(TensorPrimitives.MaxMagnitude<double>(adjusted));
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
        // The series has the expected information, which the observed one misses by a share of about 2 / √n.
        double ofInformation = _fit.Distribution.IsCanonical
            ? 0
            : 2 * Math.Abs(slope.Estimate) / slope.StandardError / Math.Sqrt(_fit.N);
        return (_fifthBound * Math.Pow(farthest, 4) / 24 * slope.StandardError) + ofInformation <= MostError;
    }

    /// <summary>Adds a run of subjects, and gives each one's third cumulant times x².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCumulants(ReadOnlySpan<double> adjusted, int first, Span<double> pulls)
    {
        ReadOnlySpan<double> variance = _fit.Variance.AsSpan(first, adjusted.Length);
        ReadOnlySpan<double> leans = _fit.Leans.AsSpan(first, adjusted.Length);
        // A binary outcome's fourth cumulant is w (1 − 6w), and a count's is w, which bounds the other families' too.
        double binary = _fit.Family == Family.Binomial ? 1 : 0;
        (double second, double third, double fourth, double fifth) = (0, 0, 0, 0);
        for (int i = 0; i < adjusted.Length; i++)
        {
            double x = adjusted[i];
            double weighted = variance[i] * x * x;
            double pull = pulls[i] = weighted * leans[i];
            second += weighted;
            third += pull * x;
            fourth += weighted * x * x * (1 - (6 * binary * variance[i]));
            fifth += weighted * x * x * Math.Abs(x);
        }
        _score += TensorPrimitives.Dot<double>(adjusted, _fit.Residuals.AsSpan(first, adjusted.Length));
        _second += second;
        _third += third;
        _fourth += fourth;
        _fifthBound += fifth;
    }
}
