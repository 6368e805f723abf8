using System.Numerics.Tensors;

namespace Glmaspu.Data;

/// <summary>The cubic splines that are 0 at the first knot and have no curvature at either end, in the basis of R's <c>ns</c>.</summary>
/// <remarks>The B-splines but the first are turned by two reflections, after which only the first two have curvature at the ends.</remarks>
internal sealed class NaturalSpline
{
    private const int Order = 4;

    private readonly double[] _knots;
    private readonly List<double[]> _mirrors = [];

    /// <param name="knots">Ascending, with both ends.</param>
    public NaturalSpline(double[] knots)
    {
        _knots = [.. Enumerable.Repeat(knots[0], Order - 1), .. knots, .. Enumerable.Repeat(knots[^1], Order - 1)];
        foreach (double end in new[] { knots[0], knots[^1] })
        {
            // Householder's reflection, which gathers the curvatures at this end in the first place that is still free.
            int place = _mirrors.Count;
            double[] mirror = Reflected(end, derivative: 2);
            mirror.AsSpan(0, place).Clear();
            mirror[place] += (mirror[place] < 0 ? -1 : 1) * TensorPrimitives.Norm<double>(mirror);
            TensorPrimitives.Divide(mirror, TensorPrimitives.Norm<double>(mirror), mirror);
            _mirrors.Add(mirror);
        }
    }

    /// <summary>Each function's value, between the ends.</summary>
    public double[] At(double x) => Reflected(x, derivative: 0)[_mirrors.Count..];

    private double[] Reflected(double x, int derivative)
    {
        double[] values = BSplines(x, derivative)[1..];
        foreach (double[] mirror in _mirrors)
            TensorPrimitives.MultiplyAdd(mirror, -2 * TensorPrimitives.Dot<double>(mirror, values), values, values);
        return values;
    }

    /// <summary>The recursion of Cox and de Boor. Its last steps differentiate.</summary>
    private double[] BSplines(double x, int derivative)
    {
        int count = _knots.Length - Order;
        var values = new double[_knots.Length];
        values[Math.Min(Array.FindLastIndex(_knots, knot => knot <= x), count - 1)] = 1;
        for (int degree = 1; degree < Order; degree++)
        {
            bool differentiates = degree >= Order - derivative;
            double PerSpan(int i) => values[i] == 0 ? 0 : values[i] / (_knots[i + degree] - _knots[i]);
            for (int i = 0; i < count; i++)
                values[i] = differentiates
                    ? degree * (PerSpan(i) - PerSpan(i + 1))
                    : ((x - _knots[i]) * PerSpan(i)) + ((_knots[i + degree + 1] - x) * PerSpan(i + 1));
        }
        return values[..count];
    }
}
