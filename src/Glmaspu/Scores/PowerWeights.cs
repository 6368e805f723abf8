using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Glmaspu.Numerics;

namespace Glmaspu.Scores;

/// <summary>The subjects' weights in the <see cref="PowerSums"/> of one part.</summary>
internal sealed class PowerWeights
{
    private readonly double[] _variance,
        _residual,
        _third,
        _fourth;

    /// <summary>The sums of a variable whose x is 1 in everyone.</summary>
    private readonly PowerSums _ofOne;

    public PowerWeights(ScoreModel model, int part)
    {
        _variance = model.PartOf(model.Covariances[part], part);
        _residual = model.PartOf(model.Residuals, part);
        _third = model.Shape is null ? new double[model.Subjects] : model.PartOf(model.Shape.Cumulants[3], part);
        _fourth = model.Shape is null ? _third : model.PartOf(model.Shape.Cumulants[4], part);
        _ofOne = Of(new double[model.Subjects], first: 0, offset: -1);
        VarianceOfSquares = TotalFourth + (2 * TensorPrimitives.SumOfSquares<double>(_variance));
    }

    /// <summary>Σ Var e over all subjects.</summary>
    public double TotalVariance => _ofOne.Second;

    /// <summary>Var Σe², if the subjects are independent.</summary>
    public double VarianceOfSquares { get; }

    /// <summary>Σ κ₃ over all subjects.</summary>
    public double TotalThird => _ofOne.Third;

    /// <summary>Σ κ₄ over all subjects.</summary>
    public double TotalFourth => _ofOne.Fourth;

    /// <summary>The sums over a run of subjects, where x = y − <paramref name="offset"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PowerSums Of(ReadOnlySpan<double> y, int first, double offset)
    {
        ReadOnlySpan<Vector<double>> values = MemoryMarshal.Cast<double, Vector<double>>(y);
        ReadOnlySpan<Vector<double>> variance = Run(_variance, first, y.Length)[..values.Length];
        ReadOnlySpan<Vector<double>> residual = Run(_residual, first, y.Length)[..values.Length];
        ReadOnlySpan<Vector<double>> skew = Run(_third, first, y.Length)[..values.Length];
        ReadOnlySpan<Vector<double>> kurtosis = Run(_fourth, first, y.Length)[..values.Length];
        Vector<double> raw = default,
            second = default,
            observed = default,
            third = default,
            fourth = default,
            peak = default;
        var centre = new Vector<double>(offset);
        for (int at = 0; at < values.Length; at++)
        {
            Vector<double> x = values[at] - centre;
            Vector<double> square = x * x;
            Vector<double> weighted = square * variance[at];
            Vector<double> score = x * residual[at];
            raw = Vector.MultiplyAddEstimate(values[at] * values[at], variance[at], raw);
            second += weighted;
            observed = Vector.MultiplyAddEstimate(score, score, observed);
            third = Vector.MultiplyAddEstimate(square * x, skew[at], third);
            fourth = Vector.MultiplyAddEstimate(square * square, kurtosis[at], fourth);
            peak = Vector.MultiplyAddEstimate(weighted, square, peak);
        }
        var sums = new PowerSums(
            Vector.Sum(raw),
            Vector.Sum(second),
            Vector.Sum(observed),
            Vector.Sum(third),
            Vector.Sum(fourth),
            Vector.Sum(peak)
        );
        for (int i = values.Length * Vector<double>.Count; i < y.Length; i++)
            sums += OfSubject(first + i, y[i], y[i] - offset, usual: 0);
        return sums;
    }

    /// <summary>The sums over everyone, at the cost of the carriers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PowerSums Of(SparseColumn column)
    {
        double usual = column.Background - column.Mean;
        double square = usual * usual;
        var sums = new PowerSums(
            0,
            square * _ofOne.Second,
            square * _ofOne.Observed,
            square * usual * _ofOne.Third,
            square * square * _ofOne.Fourth,
            square * square * _ofOne.Peak
        );
        for (int entry = 0; entry < column.Rows.Length; entry++)
        {
            double y = column.Excess(entry);
            sums += OfSubject(column.Rows[entry], y, y + usual, usual);
        }
        return sums;
    }

    private static ReadOnlySpan<Vector<double>> Run(double[] weights, int first, int length) =>
        MemoryMarshal.Cast<double, Vector<double>>(weights.AsSpan(first, length));

    /// <summary>A subject's terms, less those that it would have with the usual x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PowerSums OfSubject(int i, double y, double x, double usual)
    {
        double square = (x * x) - (usual * usual);
        double cube = (x * x * x) - (usual * usual * usual);
        double fourth = square * ((x * x) + (usual * usual));
        return new(
            y * y * _variance[i],
            square * _variance[i],
            square * _residual[i] * _residual[i],
            cube * _third[i],
            fourth * _fourth[i],
            fourth * _variance[i]
        );
    }
}
