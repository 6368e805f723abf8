using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Glmaspu.Numerics;

namespace Glmaspu.Scores;

/// <summary>YᵀΩY for some of a summary's columns. The common variants' block costs n × p², and is made once.</summary>
internal sealed class CrossProducts(SetSummary summary)
{
    /// <summary>The columns of a tile that stay in the second-level cache while the others pass them.</summary>
    private const int ColumnsPerPanel = 48;

    private readonly Dictionary<(int, int), double[]> _amongWhole = [];
    private int[] _whole = [];

    /// <summary>A new square matrix, with column k of part a at a × count + k.</summary>
    public double[] Of(int[] columns, Workers workers)
    {
        int parts = summary.Model.Parts;
        int size = parts * columns.Length;
        var matrix = new double[size * size];
        for (int a = 0; a < parts; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                (int left, int right) = (a * columns.Length, b * columns.Length);
                void Set(int j, int k, double value)
                {
                    matrix[((left + j) * size) + right + k] = matrix[((right + k) * size) + left + j] = value;
                    matrix[((left + k) * size) + right + j] = matrix[((right + j) * size) + left + k] = value;
                }
                double[] weights = summary.Model.PartOf(summary.Model.Covariances[b], a);
                AmongWhole(columns, (a, b), weights, Set, workers);
                WithSparse(columns, weights, Set, workers);
            }
        }
        return matrix;
    }

    /// <summary>Whether the common variants among these columns have had their products made.</summary>
    public bool Covers(IEnumerable<int> columns) =>
        columns.All(column => summary.Facts[column].IsSparse || Array.BinarySearch(_whole, column) >= 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(SparseColumn column, ReadOnlySpan<double> values)
    {
        int[] rows = column.Rows;
        // Two sums, so that each addition need not wait for the last.
        (double even, double odd) = (0, 0);
        for (int entry = 1; entry < rows.Length; entry += 2)
        {
            even += column.Excess(entry - 1) * values[rows[entry - 1]];
            odd += column.Excess(entry) * values[rows[entry]];
        }
        return even + odd + (rows.Length % 2 == 1 ? column.Excess(rows.Length - 1) * values[rows[^1]] : 0);
    }

    private void AmongWhole(
        int[] columns,
        (int, int) parts,
        double[] weights,
        Action<int, int, double> set,
        Workers workers
    )
    {
        lock (_amongWhole)
        {
            if (!Covers(columns))
            {
                _whole = [.. columns.Where(column => !summary.Facts[column].IsSparse).Union(_whole).Order()];
                _amongWhole.Clear();
            }
            if (!_amongWhole.TryGetValue(parts, out double[]? lower))
                _amongWhole[parts] = lower = LowerTriangle(weights, workers);

            int[] places = [.. columns.Select(column => Array.BinarySearch(_whole, column))];
            for (int j = 0; j < columns.Length; j++)
            {
                for (int k = 0; k < columns.Length; k++)
                {
                    if (places[k] >= 0 && places[j] >= places[k])
                        set(j, k, lower[(places[j] * _whole.Length) + places[k]]);
                }
            }
        }
    }

    private double[] LowerTriangle(double[] weights, Workers workers)
    {
        CompactColumn[] columns = [.. _whole.Select(summary.Column)];
        int count = columns.Length;
        int panels = (count + ColumnsPerPanel - 1) / ColumnsPerPanel;
        var lower = new double[count * count];
        double[][] tile = [.. columns.Select(_ => GC.AllocateUninitializedArray<double>(TileProducts.Run))];
        double[][] weighted = [.. columns.Select(_ => GC.AllocateUninitializedArray<double>(TileProducts.Run))];
        for (int first = 0; first < weights.Length && count > 0; first += TileProducts.Run)
        {
            int length = Math.Min(TileProducts.Run, weights.Length - first);
            for (int j = 0; j < count; j++)
            {
                ColumnFacts facts = summary.Facts[_whole[j]];
                Span<double> y = tile[j].AsSpan(0, length);
                columns[j].Read(first, y, facts.Mean, facts.Origin);
                TensorPrimitives.Multiply(y, weights.AsSpan(first, length), weighted[j]);
            }
            workers.For(panels, fromLast =>
            {
                int top = (panels - 1 - fromLast) * ColumnsPerPanel;
                int end = Math.Min(count, top + ColumnsPerPanel);
                for (int k = 0; k < end; k += 4)
                {
                    int j = Math.Max(top, k);
                    ReadOnlySpan<double[]> four = weighted.AsSpan(k, Math.Min(4, end - k));
                    TileProducts.Add(tile.AsSpan(j..end), four, 0, length, lower.AsSpan((j * count) + k), count);
                }
            });
        }
        return lower;
    }

    /// <summary>Each column is spread out once, and the rare variants look their carriers up in it.</summary>
    private void WithSparse(int[] columns, double[] weights, Action<int, int, double> set, Workers workers)
    {
        SparseColumn?[] sparse =
        [
            .. columns.Select(column => summary.Facts[column].IsSparse ? (SparseColumn)summary.Column(column) : null),
        ];
        if (sparse.All(column => column is null))
            return;
        int n = weights.Length;
        int tasks = (columns.Length + ColumnsPerPanel - 1) / ColumnsPerPanel;
        workers.For(tasks, task =>
        {
            double[] spread = ArrayPool<double>.Shared.Rent(n);
            bool isClear = false;
            for (int j = task * ColumnsPerPanel; j < Math.Min(columns.Length, (task + 1) * ColumnsPerPanel); j++)
            {
                Spread(columns[j], weights, spread.AsSpan(0, n), isClear);
                for (int k = 0; k < (sparse[j] is null ? columns.Length : j + 1); k++)
                {
                    if (sparse[k] is { } other)
                        set(j, k, Dot(other, spread));
                }
                foreach (int subject in sparse[j]?.Rows ?? [])
                    spread[subject] = 0;
                isClear = sparse[j] is not null;
            }
            ArrayPool<double>.Shared.Return(spread);
        });
    }

    /// <summary>Ωy, for every subject.</summary>
    private void Spread(int index, double[] weights, Span<double> values, bool isClear)
    {
        CompactColumn column = summary.Column(index);
        if (column is not SparseColumn sparse)
        {
            column.Read(0, values, column.Mean, summary.Facts[index].Origin);
            TensorPrimitives.Multiply(values, weights, values);
            return;
        }
        if (!isClear)
            values.Clear();
        for (int entry = 0; entry < sparse.Rows.Length; entry++)
            values[sparse.Rows[entry]] = sparse.Excess(entry) * weights[sparse.Rows[entry]];
    }
}
