using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Glmaspu.Numerics;

/// <summary>Dosages, or any measurements.</summary>
internal sealed class DenseColumn : CompactColumn
{
    private readonly double[] _values;

    public DenseColumn(double[] values)
        : base(values.Length)
    {
        _values = values;
        (Sum, Present) = MissingValues.Present(values);
        (Carriers, Range) = Survey(values);

        const int Run = 512;
        Span<double> deviations = stackalloc double[Run];
        for (int first = 0; first < Length; first += Run)
        {
            Span<double> run = deviations[..Math.Min(Run, Length - first)];
            Read(first, run, Mean, Mean);
            SquaredDeviations += TensorPrimitives.SumOfSquares<double>(run);
        }
    }

    public override long Bytes => 8L * Length;

    public override void Read(int first, Span<double> values, double missing, double shift)
    {
        TensorPrimitives.Subtract(_values.AsSpan(first, values.Length), shift, values);
        if (Present < Length)
            MissingValues.Replace(values, missing - shift);
    }

    public override CompactColumn Reflected()
    {
        var values = new double[Length];
        TensorPrimitives.Subtract<double>(2, _values, values);
        return new DenseColumn(values);
    }

    /// <summary>The number of values that are not 0, and the range of those that are present, in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Carriers, (double, double) Range) Survey(double[] values)
    {
        Vector<long> zeros = default;
        (Vector<double> least, Vector<double> greatest) = (new(double.PositiveInfinity), new(double.NegativeInfinity));
        int whole = values.Length - (values.Length % Vector<double>.Count);
        Span<double> last = stackalloc double[Vector<double>.Count];
        last.Fill(double.NaN);
        values.AsSpan(whole).CopyTo(last);
        for (int first = 0; first < values.Length; first += Vector<double>.Count)
        {
            Vector<double> run = first < whole ? new(values, first) : new(last);
            zeros -= Vector.Equals(run, Vector<double>.Zero);
            least = Vector.ConditionalSelect(Vector.LessThan(run, least), run, least);
            greatest = Vector.ConditionalSelect(Vector.GreaterThan(run, greatest), run, greatest);
        }
        least.CopyTo(last);
        double low = TensorPrimitives.Min<double>(last);
        greatest.CopyTo(last);
        double high = TensorPrimitives.Max<double>(last);
        return (values.Length - (int)Vector.Sum(zeros), low <= high ? (low, high) : (double.NaN, double.NaN));
    }
}
