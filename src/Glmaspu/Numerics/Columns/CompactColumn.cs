namespace Glmaspu.Numerics;

/// <summary>One variable's values, NaN where missing, in the smallest of three forms. Immutable.</summary>
/// <remarks>
/// The form depends on the values alone, never on the file that they came from, so that every format gives the same
/// sums in the same order.
/// </remarks>
internal abstract class CompactColumn(int length)
{
    /// <summary>With more than one entry in this many subjects, whole vectors of subjects are quicker than a list.</summary>
    private const int SubjectsPerSparseEntry = 16;

    public int Length { get; } = length;

    /// <summary>The number of values that are not missing.</summary>
    public int Present { get; protected init; }

    /// <summary>The sum of the values that are present.</summary>
    public double Sum { get; protected init; }

    /// <summary>The value that stands in for a missing one; NaN if all are missing.</summary>
    public double Mean => Sum / Present;

    /// <summary>The value that most subjects have, or 0 where there is no such count of alleles.</summary>
    public double Background { get; protected init; }

    /// <summary>The number of subjects whose value is not the <see cref="Background"/>, the missing included.</summary>
    public int Carriers { get; protected init; }

    /// <summary>The least and the greatest value that is present.</summary>
    public (double Least, double Greatest) Range { get; protected init; }

    /// <summary>The sum of the squared deviations from the mean.</summary>
    public double SquaredDeviations { get; protected init; }

    public abstract long Bytes { get; }

    /// <summary>Copies any values.</summary>
    public static CompactColumn Of(ReadOnlySpan<double> values)
    {
        int zeros = values.Count(0.0);
        int twos = values.Count(2.0);
        if (IsSparse(values.Length - Math.Max(zeros, twos), values.Length))
            return SparseColumn.From(values, background: zeros >= twos ? 0 : 2);
        return (CompactColumn?)CallColumn.TryFrom(values) ?? new DenseColumn(values.ToArray());
    }

    /// <summary>Takes over two-bit calls.</summary>
    /// <param name="calls">
    /// 32 subjects a word from the low bits up: 0, 1 or 2, and 3 for missing. Bits past the last subject are 0.
    /// </param>
    /// <param name="length">The number of subjects.</param>
    public static CompactColumn OfCalls(ulong[] calls, int length) =>
        (CompactColumn?)TryListCalls(calls, length) ?? new CallColumn(calls, length);

    /// <summary>The calls as a list if that is their form, so that a rare variant's buffer can be used again.</summary>
    public static SparseColumn? TryListCalls(ReadOnlySpan<ulong> calls, int length)
    {
        CallCounts counts = CallCounts.Of(calls, length);
        int carriers = length - Math.Max(counts.Zeros, counts.Twos);
        return IsSparse(carriers, length)
            ? SparseColumn.From(calls, length, background: counts.Zeros >= counts.Twos ? 0 : 2, carriers)
            : null;
    }

    /// <summary>Takes over a list of the subjects whose value is not the background.</summary>
    /// <param name="length">The number of subjects.</param>
    /// <param name="background">0 or 2.</param>
    /// <param name="rows">Those subjects, ascending.</param>
    /// <param name="values">Their values.</param>
    public static CompactColumn OfList(int length, double background, int[] rows, double[] values)
    {
        var listed = new SparseColumn(length, background, rows, values);
        if (IsSparse(rows.Length, length))
            return listed;
        var all = new double[length];
        listed.Read(all);
        return Of(all);
    }

    /// <summary>Fills one value for each subject, NaN where missing.</summary>
    public void Read(Span<double> values) => Read(0, values[..Length], double.NaN, 0);

    /// <summary>Fills the values less <paramref name="shift"/> of a run of subjects.</summary>
    /// <param name="first">The first subject, a multiple of 32.</param>
    /// <param name="values">Receives them.</param>
    /// <param name="missing">What stands in for a missing value, before the shift.</param>
    /// <param name="shift">What is taken from every value.</param>
    public abstract void Read(int first, Span<double> values, double missing, double shift);

    /// <summary>2 − x: the count of the other allele.</summary>
    public abstract CompactColumn Reflected();

    private static bool IsSparse(int carriers, int length) => (long)carriers * SubjectsPerSparseEntry <= length;
}
