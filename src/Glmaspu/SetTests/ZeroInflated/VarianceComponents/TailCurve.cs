using Glmaspu.Numerics;
using MathNet.Numerics.Interpolation;

namespace Glmaspu.SetTests;

/// <summary>
/// −ln P(Σ λⱼ χ²₁ ≥ q) as a monotone spline in √q, for ranking millions of draws by Fisher's statistic. The data are ranked by the
/// same curve, so its small error leaves the test valid.
/// </summary>
internal sealed class TailCurve
{
    private const double Deepest = 150;

    private readonly CubicSpline _spline;
    private readonly double _last,
        _lastDepth,
        _slope;

    /// <param name="eigenvalues">λ.</param>
    /// <param name="depth">The largest −ln p that matters. Past it the curve follows its asymptote.</param>
    public TailCurve(double[] eigenvalues, double depth)
    {
        double mean = eigenvalues.Sum(),
            spread = Math.Sqrt(eigenvalues.Sum(value => value * value) / 2 / mean);
        List<double> roots = [0],
            depths = [0];
        // √Q has a mean near √Σλ and this spread. Nodes are close in its bulk and ever wider in the tail, which is nearly a parabola.
        for (double t = -3.5; depths[^1] < Math.Min(depth, Deepest) || t < 3; t += Math.Max(0.7, t / 4))
        {
            if (Math.Sqrt(mean) + (t * spread) is double root && root > 0.2 * spread)
            {
                roots.Add(root);
                depths.Add(Math.Max(depths[^1], -WeightedChiSquare.LogTail(eigenvalues, root * root)));
            }
        }
        _spline = CubicSpline.InterpolatePchipSorted([.. roots], [.. depths]);
        (_last, _lastDepth, _slope) = (roots[^1] * roots[^1], depths[^1], 0.5 / eigenvalues.Max());
    }

    public double At(double q) => q < _last ? _spline.Interpolate(Math.Sqrt(q)) : _lastDepth + (_slope * (q - _last));
}
