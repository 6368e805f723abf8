using System.Numerics;

namespace Glmaspu.Numerics;

/// <summary>The upper tail of Q = Σ λⱼ χ²₁, for weights of either sign.</summary>
/// <remarks>
/// P(Q &gt; q) = (1 / 2πi) ∫ exp(K(s) − sq) ds / s, where K is the cumulant generating function. The contour crosses the real axis at
/// the integrand's saddlepoint, so nothing cancels and the error is relative (about 1e-9) at any depth. It is a hyperbola that leans
/// the way exp(−sq) decays, which makes the trapezoid rule converge geometrically even for one weight.
/// </remarks>
internal static class WeightedChiSquare
{
    private const double Lean = 0.4;
    private const double Tolerance = 1e-9;

    /// <summary>ln P(Q ≥ q).</summary>
    public static double LogTail(ReadOnlySpan<double> weights, double q)
    {
        double scale = 0;
        foreach (double weight in weights)
            scale = Math.Max(scale, Math.Abs(weight));
        if (!double.IsFinite(scale) || double.IsNaN(q))
            throw new ArgumentException("The weights and the statistic of a quadratic form must be finite.");
        double[] lambda = [.. weights.ToArray().Where(weight => weight != 0).Select(weight => weight / scale)];
        if (q <= 0 && lambda.All(weight => weight > 0))
            return 0;
        if (q >= 0 && lambda.All(weight => weight < 0))
            return double.NegativeInfinity;

        q /= scale;
        double c = Saddlepoint(lambda, q);
        double logPeak = (-c * q) - Math.Log(c) - (0.5 * lambda.Sum(weight => Math.Log(1 - (2 * weight * c))));
        double[] tilted = [.. lambda.Select(weight => 2 * weight / (1 - (2 * weight * c)))];
        double width = 1 / Math.Sqrt((0.5 * tilted.Sum(a => a * a)) + (1 / (c * c)));

        // With weights of both signs the integrand can grow along a leaning contour; an upright one is always bounded.
        for (double lean = Lean * Math.Sign(q); ; lean /= 4)
        {
            if (Integrate(tilted, q, c, width, lean) is double integral)
                return Math.Min(0, logPeak + Math.Log(integral * width / Math.PI));
        }
    }

    /// <summary>The s &gt; 0 at which K(s) − sq − ln s is least.</summary>
    private static double Saddlepoint(double[] lambda, double q)
    {
        double largest = lambda.Max();
        double low = 0,
            high = largest > 0 ? 0.5 / largest : ((0.5 * lambda.Length) + 1) / -q;
        for (int i = 0; i < 1100 && high - low > 1e-15 * high; i++)
        {
            double s = 0.5 * (low + high),
                slope = -q - (1 / s);
            foreach (double weight in lambda)
                slope += weight / (1 - (2 * weight * s));
            (low, high) = slope < 0 ? (s, high) : (low, s);
        }
        return low;
    }

    /// <summary>The contour's upper half, relative to the saddlepoint; null if the integrand grows along it.</summary>
    private static double? Integrate(double[] tilted, double q, double c, double width, double lean)
    {
        double sum = 0.5,
            previous = double.NaN;
        for (double step = 0.5; ; step /= 2)
        {
            double stride = double.IsNaN(previous) ? step : 2 * step;
            for (double t = step; t < 80; t += stride)
            {
                Complex offset = width * new Complex(lean * (Math.Cosh(t) - 1), Math.Sinh(t));
                Complex logValue = (-offset * q) - Complex.Log(1 + (offset / c));
                foreach (double a in tilted)
                    logValue -= 0.5 * Complex.Log(1 - (a * offset));
                if (logValue.Real > 3)
                    return null;
                Complex term = Complex.Exp(logValue) * new Complex(lean * Math.Sinh(t), Math.Cosh(t));
                sum += term.Imaginary;
                if (term.Magnitude < 1e-3 * Tolerance)
                    break;
            }
            double integral = sum * step;
            if (Math.Abs(integral - previous) <= Tolerance * integral || (step < 1e-3 && integral > 0))
                return integral;
            if (step < 1e-3)
                throw new ArithmeticException("The tail of a quadratic form did not converge.");
            previous = integral;
        }
    }
}
