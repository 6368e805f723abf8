using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>Turns a variable of related subjects into one of as many uncorrelated rows: x ← after × L⁻¹(before × x).</summary>
/// <remarks>Row i stands for subject i given some of its relatives, so a rare variant reaches only its carriers' families.</remarks>
/// <param name="whitening">L.</param>
/// <param name="before">By place.</param>
/// <param name="after">By place.</param>
internal sealed class RowMap(Whitening whitening, double[] before, double[] after)
{
    /// <summary>With an entry for more than one in this many rows, a list saves nothing.</summary>
    private const int RowsPerListedEntry = 6;

    /// <summary>An entry dies away along a chain of relatives. Below this share of the largest, it changes no digit that is shown.</summary>
    private const double Negligible = 1e-8;

    private readonly Relatedness _related = whitening.Related;

    private SmallFamilies Small => field ??= new(_related, MapByPlace);

    private int[] LargeClusters =>
        field ??= [
            .. Enumerable
                .Range(0, _related.ClusterStarts.Length - 1)
                .Where(cluster =>
                    _related.ClusterStarts[cluster + 1] - _related.ClusterStarts[cluster] > SmallFamilies.MostMembers
                ),
        ];

    public DesignColumn Of(DesignColumn column) => column with { Values = Of(column.Values) };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Of(ReadOnlySpan<double> values)
    {
        (int[] order, int[] starts) = (_related.Order, _related.ClusterStarts);
        double[] rows = GC.AllocateUninitializedArray<double>(order.Length);
        Small.Apply(values, rows);
        double[] work = ArrayPool<double>.Shared.Rent(order.Length);
        foreach (int cluster in LargeClusters)
        {
            for (int place = starts[cluster]; place < starts[cluster + 1]; place++)
                work[place] = before[place] * values[order[place]];
            whitening.Whiten(work, cluster);
            for (int place = starts[cluster]; place < starts[cluster + 1]; place++)
                rows[order[place]] = after[place] * work[place];
        }
        ArrayPool<double>.Shared.Return(work);
        return rows;
    }

    /// <summary>Of a variable's excess over an origin, which for a rare variant is its background. A missing value takes the mean.</summary>
    public CompactColumn Of(CompactColumn column, double origin = 0)
    {
        if (column.Present == 0)
            return new SparseColumn(column.Length, 0, [], []);
        if (column is SparseColumn sparse)
            return OfCarriers(sparse);
        double[] values = ArrayPool<double>.Shared.Rent(column.Length);
        column.Read(0, values.AsSpan(0, column.Length), column.Mean, origin);
        var rows = new DenseColumn(Of(values));
        ArrayPool<double>.Shared.Return(values);
        return rows;
    }

    private void MapByPlace(double[] x)
    {
        TensorPrimitives.Multiply<double>(x, before, x);
        whitening.Whiten(x);
        TensorPrimitives.Multiply<double>(x, after, x);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CompactColumn OfCarriers(SparseColumn column)
    {
        int[] starts = _related.ClusterStarts;
        int[] places = Array.ConvertAll(column.Rows, subject => _related.PlaceOf[subject]);
        int[] entries = [.. Enumerable.Range(0, places.Length)];
        Array.Sort(places, entries);
        double[] work = ArrayPool<double>.Shared.Rent(column.Length);
        (List<int> rows, List<double> values) = (new(2 * places.Length), new(2 * places.Length));
        for (int next = 0; next < places.Length; )
        {
            int cluster = _related.ClusterOf[places[next]];
            (int first, int end, double largest) = (places[next], starts[cluster + 1], 0);
            work.AsSpan(starts[cluster]..end).Clear();
            for (; next < places.Length && places[next] < end; next++)
            {
                work[places[next]] = before[places[next]] * column.Excess(entries[next]);
                largest = Math.Max(largest, Math.Abs(work[places[next]]));
            }
            whitening.Whiten(work, cluster);
            for (int place = first; place < end; place++)
            {
                if (Math.Abs(work[place]) <= Negligible * largest)
                    continue;
                rows.Add(_related.Order[place]);
                values.Add(after[place] * work[place]);
            }
        }
        ArrayPool<double>.Shared.Return(work);
        return Collect(column.Length, [.. rows], [.. values]);
    }

    private static CompactColumn Collect(int length, int[] rows, double[] values)
    {
        if ((long)rows.Length * RowsPerListedEntry <= length)
        {
            Array.Sort(rows, values);
            return new SparseColumn(length, 0, rows, values);
        }
        var all = new double[length];
        for (int entry = 0; entry < rows.Length; entry++)
            all[rows[entry]] = values[entry];
        return new DenseColumn(all);
    }
}
