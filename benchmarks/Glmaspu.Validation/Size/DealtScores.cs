using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.Validation;

/// <summary>The scores Xᵀr of a block of <see cref="Pairing"/>s at a time, and their powered sums. It shares no code with the tests.</summary>
internal sealed class DealtScores
{
    public const int Width = 32;

    /// <summary>Six powers, and the largest standardised score.</summary>
    public const int Statistics = 7;

    /// <summary>The number of rings, among which the rows take turns, and the length of each.</summary>
    private readonly int _count;
    private readonly int _length;
    private readonly float[] _residuals;

    /// <summary>Each ring's residuals in its order, twice round.</summary>
    private readonly float[] _rings;
    private readonly (int Place, float Value)[][] _entries;
    private readonly float[] _ofLast;
    private readonly float[] _inverseVariances;
    private readonly float[] _scores;

    public DealtScores(Matrix<double> set, double[] residuals, bool standardize, int rings = 2)
    {
        (_count, _length) = (rings, set.RowCount / rings);
        double unit = Math.Sqrt(residuals.Length) / TensorPrimitives.Norm<double>(residuals);
        _residuals = Array.ConvertAll(residuals, r => (float)(r * unit));
        _rings = new float[2 * _count * _length];
        _scores = new float[set.ColumnCount * Width];

        double[][] columns = set.ToColumnArrays();
        double[] variances = Array.ConvertAll(columns, x => Math.Max(VarianceOf(x), 1e-9));
        double[] factors = Array.ConvertAll(variances, own => 1 / Math.Sqrt(standardize ? own : variances.Max()));
        Unit = (float)(unit * factors[0]);
        _inverseVariances =
        [
            .. variances.Zip(factors, (variance, factor) => (float)(1 / (variance * factor * factor))),
        ];
        _entries = [.. columns.Zip(factors, EntriesOf)];
        _ofLast = [.. columns.Zip(factors, (x, factor) => (float)(set.RowCount % 2 * factor * x[^1] * _residuals[^1]))];
    }

    /// <summary>What every score has been multiplied by, unless they are standardised.</summary>
    public float Unit { get; }

    /// <summary>The block's scores, as [variable, shift].</summary>
    public ReadOnlySpan<float> Scores => _scores;

    public void Deal(int[][] rings)
    {
        foreach ((int index, int[] ring) in rings.Index())
        {
            Span<float> twice = _rings.AsSpan(2 * index * _length, 2 * _length);
            for (int k = 0; k < _length; k++)
                twice[k] = twice[_length + k] = _residuals[ring[k]];
        }
    }

    /// <summary>Finds the scores of the block of shifts that begins here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shift(int first)
    {
        for (int j = 0; j < _entries.Length; j++)
        {
            ref float start = ref _rings[first];
            Vector256<float> a = Vector256.Create(_ofLast[j]);
            (Vector256<float> b, Vector256<float> c, Vector256<float> d) = (a, a, a);
            foreach ((int place, float value) in _entries[j])
            {
                ref float run = ref Unsafe.Add(ref start, place);
                a += value * Vector256.LoadUnsafe(ref run, 0);
                b += value * Vector256.LoadUnsafe(ref run, 8);
                c += value * Vector256.LoadUnsafe(ref run, 16);
                d += value * Vector256.LoadUnsafe(ref run, 24);
            }
            Span<Vector256<float>> block = MemoryMarshal.Cast<float, Vector256<float>>(
                _scores.AsSpan(j * Width, Width)
            );
            (block[0], block[1], block[2], block[3]) = (a, b, c, d);
        }
    }

    /// <summary>The sizes of the block's statistics over some variables, as [statistic, shift].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Summarize(int[] variables, Span<float> statistics)
    {
        int strips = Width / Vector256<float>.Count;
        ReadOnlySpan<Vector256<float>> scores = MemoryMarshal.Cast<float, Vector256<float>>(_scores.AsSpan());
        Span<Vector256<float>> sums = MemoryMarshal.Cast<float, Vector256<float>>(statistics);
        sums.Clear();
        foreach (int j in variables)
        {
            for (int strip = 0; strip < strips; strip++)
            {
                Vector256<float> score = scores[(j * strips) + strip];
                Vector256<float> powered = score;
                for (int power = 0; power < Statistics - 1; power++, powered *= score)
                    sums[(power * strips) + strip] += powered;
                ref Vector256<float> largest = ref sums[((Statistics - 1) * strips) + strip];
                largest = Vector256.MaxNative(largest, score * score * _inverseVariances[j]);
            }
        }
        TensorPrimitives.Abs<float>(statistics, statistics);
    }

    private (int, float)[] EntriesOf(double[] x, double factor) =>
        [
            .. Enumerable
                .Range(0, _count * _length)
                .Where(row => x[row] != 0)
                .Select(row => ((row % _count * 2 * _length) + (row / _count), (float)(factor * x[row])))
                .Order(),
        ];

    /// <summary>Of a variable's score, over the deals.</summary>
    private double VarianceOf(double[] x) =>
        Enumerable
            .Range(0, _count * _length)
            .GroupBy(row => row % _count)
            .Sum(rows =>
            {
                double mean = rows.Average(row => x[row]);
                return rows.Sum(row => Math.Pow(x[row] - mean, 2))
                    * rows.Average(row => _residuals[row] * _residuals[row]);
            });
}
