using System.Numerics;
using System.Runtime.CompilerServices;

namespace Glmaspu.Numerics;

/// <summary>A rare variant: the few subjects who differ from all the others.</summary>
internal sealed class SparseColumn : CompactColumn
{
    public SparseColumn(int length, double background, int[] rows, double[] values)
        : base(length)
    {
        (Rows, Values, Background, Carriers) = (rows, values, background, rows.Length);
        int others = length - rows.Length;
        (double sum, int present) = MissingValues.Present(values);
        Sum = sum + (others * background);
        Present = present + others;

        double mean = Mean;
        double squares = others * (background - mean) * (background - mean);
        (double least, double greatest) = (background, background);
        foreach (double value in values)
        {
            if (double.IsNaN(value))
                continue;
            squares += (value - mean) * (value - mean);
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }
        (SquaredDeviations, Range) = (squares, (least, greatest));
    }

    /// <summary>The subjects whose value is not the background, ascending.</summary>
    public int[] Rows { get; }

    /// <summary>Their values, NaN where missing.</summary>
    public double[] Values { get; }

    public override long Bytes => 12L * Rows.Length;

    /// <summary>Null unless the values are loadings, which stand in for a variable that only a summary knows.</summary>
    public SummarizedFacts? StandsFor { get; private init; }

    /// <summary>Loadings are used as they are, so their mean counts as 0.</summary>
    public static SparseColumn OfLoadings(int length, int[] rows, double[] loadings, SummarizedFacts variable) =>
        new(length, 0, rows, loadings) { Sum = 0, StandsFor = variable };

    public static SparseColumn From(ReadOnlySpan<double> all, double background)
    {
        List<int> rows = [];
        List<double> values = [];
        for (int i = 0; i < all.Length; i++)
        {
            if (all[i] == background)
                continue;
            rows.Add(i);
            values.Add(all[i]);
        }
        return new(all.Length, background, [.. rows], [.. values]);
    }

    public static SparseColumn From(ReadOnlySpan<ulong> calls, int length, double background, int carriers)
    {
        var rows = new int[carriers];
        var values = new double[carriers];
        ulong usual = background == 0 ? 0 : CallCounts.LowBits << 1;
        // The padding can differ from the background, but it comes after every carrier.
        for (int word = 0, found = 0; found < carriers; word++)
        {
            word += calls[word..].IndexOfAnyExcept(usual);
            ulong differing = calls[word] ^ usual;
            for (
                differing = (differing | (differing >> 1)) & CallCounts.LowBits;
                differing != 0 && found < carriers;
                differing &= differing - 1
            )
            {
                int bit = BitOperations.TrailingZeroCount(differing);
                ulong call = (calls[word] >> bit) & 3;
                rows[found] = (word * CallColumn.SubjectsPerWord) + (bit / 2);
                values[found++] = call == 3 ? double.NaN : call;
            }
        }
        return new(length, background, rows, values);
    }

    /// <summary>An entry's difference from the background, with the mean in place of a missing value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Excess(int entry) => (double.IsNaN(Values[entry]) ? Mean : Values[entry]) - Background;

    /// <summary>The first entry of this subject or a later one.</summary>
    public int FirstEntryFrom(int subject)
    {
        int found = Array.BinarySearch(Rows, subject);
        return found < 0 ? ~found : found;
    }

    public override void Read(int first, Span<double> values, double missing, double shift)
    {
        values.Fill(Background - shift);
        for (int entry = FirstEntryFrom(first); entry < Rows.Length && Rows[entry] < first + values.Length; entry++)
            values[Rows[entry] - first] = (double.IsNaN(Values[entry]) ? missing : Values[entry]) - shift;
    }

    public override CompactColumn Reflected() =>
        new SparseColumn(Length, 2 - Background, Rows, Array.ConvertAll(Values, value => 2 - value));
}
