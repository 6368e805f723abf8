using System.Numerics.Tensors;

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
        Carriers = Length - values.AsSpan().Count(0.0);
        Range = (TensorPrimitives.MinNumber<double>(values), TensorPrimitives.MaxNumber<double>(values));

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
}
