using System.Numerics;
using System.Numerics.Tensors;

namespace Glmaspu.Numerics;

/// <summary>Columns in which NaN stands for a missing value.</summary>
internal static class MissingValues
{
    /// <summary>The sum and the number of the values that are present.</summary>
    public static (double Sum, int Count) Present(ReadOnlySpan<double> x)
    {
        double sum = TensorPrimitives.Sum(x);
        if (!double.IsNaN(sum))
            return (sum, x.Length);
        Vector<double> sums = default;
        Vector<long> missing = default;
        int i = 0;
        for (; i + Vector<double>.Count <= x.Length; i += Vector<double>.Count)
        {
            var values = new Vector<double>(x[i..]);
            Vector<double> absent = Vector.IsNaN(values);
            (sums, missing) = (sums + Vector.AndNot(values, absent), missing - Vector.AsVectorInt64(absent));
        }
        (sum, int count) = (Vector.Sum(sums), i - (int)Vector.Sum(missing));
        foreach (double value in x[i..])
        {
            if (!double.IsNaN(value))
                (sum, count) = (sum + value, count + 1);
        }
        return (sum, count);
    }

    /// <summary>Replaces NaN by the mean of the rest, and gives that mean; NaN if every value is missing.</summary>
    public static double Fill(Span<double> x)
    {
        (double sum, int count) = Present(x);
        double mean = sum / count;
        if (count < x.Length)
            Replace(x, mean);
        return mean;
    }

    public static void Replace(Span<double> x, double replacement)
    {
        for (; x.Length >= Vector<double>.Count; x = x[Vector<double>.Count..])
        {
            var values = new Vector<double>(x);
            Vector.ConditionalSelect(Vector.IsNaN(values), new Vector<double>(replacement), values).CopyTo(x);
        }
        foreach (ref double value in x)
            value = double.IsNaN(value) ? replacement : value;
    }
}
