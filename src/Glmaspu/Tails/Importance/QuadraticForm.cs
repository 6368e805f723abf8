using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>A component that grows with ‖RU‖², with the law that it would have for normal scores.</summary>
internal sealed class QuadraticForm
{
    /// <summary>Rows are left untilted while their squared variances, over the largest, add up to less. Weights then hardly vary for it.</summary>
    private const double Negligible = 0.2;

    private readonly Ray[] _rows;
    private readonly double[] _covariance,
        _eigenvalues;

    /// <summary>The mean of the rows that were left out; and at the data, the whole form, the component and its degree.</summary>
    private readonly double _leftOut,
        _observed,
        _statistic,
        _degree;

    private QuadraticForm(Ray[] rows, float[] observed, double statistic, double degree, TiltedNull law)
    {
        (_observed, _statistic, _degree) = (rows.Sum(row => Math.Pow(row.Dot(observed), 2)), statistic, degree);
        (Ray Row, double Variance)[] ascending =
        [
            .. rows.Select(row => (row, Variance: row.Weights.Sum(weight => (double)weight * weight)))
                .OrderBy(row => row.Variance),
        ];
        double total = 0;
        int dropped = ascending
            .TakeWhile(row => (total += Math.Pow(row.Variance / ascending[^1].Variance, 2)) < Negligible)
            .Count();
        _leftOut = ascending.Take(dropped).Sum(row => row.Variance);
        _rows = [.. ascending.Skip(dropped).Select(row => row.Row)];
        _covariance = CovarianceOf(_rows, law);
        _eigenvalues = Spectrum.Of([.. _covariance], _rows.Length, law.Workers.Cancellation);
    }

    /// <summary>Null if the component is no such form.</summary>
    public static QuadraticForm? Of(int component, TiltedNull law)
    {
        float[] observed = law.Space.ObservedScores();
        var slope = new StatisticSlope(law.Space, component, observed);
        return slope is { Degree: > 0 } && slope.QuadraticRows() is { } rows
            ? new(rows, observed, slope.Value, slope.Degree, law)
            : null;
    }

    /// <summary>Chernoff's exponent for the tail from this threshold.</summary>
    public double DepthOf(float threshold) => DepthAt(StrengthFor(threshold));

    public float ThresholdAt(double depth)
    {
        double level = MeanAt(Solve(strength => DepthAt(strength) < depth)) + _leftOut;
        return (float)(_statistic * Math.Pow(level / _observed, _degree / 2));
    }

    /// <summary>The tilt under which the component is about this threshold; null if it is no larger than usual.</summary>
    public QuadraticTilt? Towards(float threshold, int scores)
    {
        double strength = StrengthFor(threshold);
        int size = _rows.Length;
        var precision = new double[size, size];
        for (int j = 0; j < size; j++)
        {
            for (int k = 0; k <= j; k++)
                precision[j, k] = (j == k ? 0.5 / strength : 0) - _covariance[(j * size) + k];
        }
        var factor = new CholeskyFactor(size);
        return strength > 0 && factor.TryFactor(precision)
            ? new(Mixture.MatrixOf(_rows, scores), strength, LogNormalizerAt(strength), factor)
            : null;
    }

    private static double[] CovarianceOf(Ray[] rows, TiltedNull law)
    {
        var covariance = new double[rows.Length * rows.Length];
        law.ForRays(
            rows,
            (first, count, lanes) =>
            {
                lanes.Covary();
                for (int lane = 0; lane < count; lane++)
                {
                    float[] withScores = Lanes.Column(lanes.Scores, lane);
                    for (int k = 0; k < rows.Length; k++)
                        covariance[((first + lane) * rows.Length) + k] = rows[k].Dot(withScores);
                }
            },
            bends: false
        );
        return covariance;
    }

    private double StrengthFor(float threshold)
    {
        double level = (_observed * Math.Pow(threshold / _statistic, 2 / _degree)) - _leftOut;
        return Solve(strength => MeanAt(strength) < level);
    }

    private double MeanAt(double strength) => _eigenvalues.Sum(value => value / (1 - (2 * strength * value)));

    private double LogNormalizerAt(double strength) =>
        -0.5 * _eigenvalues.Sum(value => Math.Log(1 - (2 * strength * value)));

    private double DepthAt(double strength) => (strength * MeanAt(strength)) - LogNormalizerAt(strength);

    /// <summary>The largest strength that is too weak, by halving.</summary>
    private double Solve(Func<double, bool> isTooWeak)
    {
        (double low, double high) = (0, 0.5 / _eigenvalues.Max());
        for (int halving = 0; halving < 24; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = isTooWeak(middle) ? (middle, high) : (low, middle);
        }
        return low;
    }
}
