using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>A variable less its mean, so 0 where it is missing. <paramref name="Index"/> is its place in its source.</summary>
internal sealed record CenteredColumn(string Name, int Index, double Mean, double[] Values);

/// <summary>A set held in memory, without the columns that do not vary.</summary>
internal sealed class CenteredColumns
{
    private const long MostValues = 256 << 20;

    private readonly Lazy<(double[] Probe, double[] Keys, CenteredColumn[] Columns)> _index;

    public CenteredColumns(
        IReadOnlyList<CenteredColumn> columns,
        IReadOnlyList<DroppedVariable> dropped,
        IReadOnlyList<string> warnings
    )
    {
        (Columns, Dropped, Warnings) = (columns, dropped, warnings);
        _index = new(() =>
        {
            var random = new RandomStream(0, Purpose.Basis, 0);
            double[] probe = [.. columns[0].Values.Select(_ => random.NextUniform() - 0.5)],
                keys = [.. columns.Select(column => Key(column.Values, probe))];
            CenteredColumn[] sorted = [.. columns];
            Array.Sort(keys, sorted);
            return (probe, keys, sorted);
        });
    }

    public IReadOnlyList<CenteredColumn> Columns { get; }

    public IReadOnlyList<DroppedVariable> Dropped { get; }

    public IReadOnlyList<string> Warnings { get; }

    public static CenteredColumns Of(IColumnSource source, int subjects, Workers workers)
    {
        int count = source.Names.Count;
        if ((long)count * subjects > MostValues)
            throw new GlmaspuException(
                FormattableString.Invariant(
                    $"A penalized fit holds its columns in memory, and {subjects:N0} subjects × {count:N0} variables is over its limit of {MostValues:N0} values. Prune or divide the set."
                )
            );
        var columns = new CenteredColumn[count];
        workers.For(count, j => columns[j] = Read(source, j, subjects));
        ILookup<string?, CenteredColumn> byFault = columns.ToLookup(column =>
            double.IsNaN(column.Mean) ? "always missing"
            : Math.Abs(TensorPrimitives.MaxMagnitude<double>(column.Values)) <= 1e-12 * Math.Abs(column.Mean)
                ? "constant"
            : null
        );
        IEnumerable<DroppedVariable> dropped = byFault
            .Where(same => same.Key is not null)
            .SelectMany(same => same.Select(column => new DroppedVariable(column.Name, same.Key!)));
        return new([.. byFault[null]], [.. source.Dropped, .. dropped], source.Warnings);
    }

    public static CenteredColumn Read(IColumnSource source, int column, int subjects)
    {
        double[] values = new double[subjects];
        source.Read(column, values);
        return Center(source.Names[column], column, values);
    }

    /// <summary>The column that equals this one but for its sign and scale, or null. Names cannot tell: every matrix has a V1.</summary>
    public CenteredColumn? Find(CenteredColumn column)
    {
        if (Columns.Count == 0)
            return null;
        (double[] probe, double[] keys, CenteredColumn[] sorted) = _index.Value;
        double key = Key(column.Values, probe);
        int first = Array.BinarySearch(keys, key - 1e-9);
        for (int k = first < 0 ? ~first : first; k < keys.Length && keys[k] <= key + 1e-9; k++)
        {
            if (Math.Abs(TensorPrimitives.CosineSimilarity<double>(sorted[k].Values, column.Values)) > 1 - 1e-12)
                return sorted[k];
        }
        return null;
    }

    /// <summary>These columns, then those of the other set that are not among them; this same object if there are none.</summary>
    public CenteredColumns Union(CenteredColumns other)
    {
        CenteredColumn[] added = [.. other.Columns.Where(column => Find(column) is null)];
        if (added.Length == 0)
            return this;
        HashSet<string> taken = [.. Columns.Select(column => column.Name)];
        return new(
            [
                .. Columns,
                .. added.Select(column =>
                    taken.Contains(column.Name) ? column with { Name = column.Name + "'" } : column
                ),
            ],
            Dropped,
            Warnings
        );
    }

    /// <summary>The same columns on fewer subjects. A value that was missing keeps the mean that it was given.</summary>
    public CenteredColumns On(Subjects from, Subjects to)
    {
        int[] places = [.. to.Rows.Select(row => Array.BinarySearch(from.Rows, row))];
        return new(
            [
                .. Columns.Select(column =>
                    Center(
                        column.Name,
                        column.Index,
                        Array.ConvertAll(places, place => column.Values[place] + column.Mean)
                    )
                ),
            ],
            Dropped,
            Warnings
        );
    }

    private static CenteredColumn Center(string name, int index, double[] values)
    {
        double sum = TensorPrimitives.Sum<double>(values);
        double mean = double.IsNaN(sum)
            ? values.Where(value => !double.IsNaN(value)).DefaultIfEmpty(double.NaN).Average()
            : sum / values.Length;
        foreach (ref double value in values.AsSpan())
            value = double.IsNaN(value) ? 0 : value - mean;
        return double.IsFinite(TensorPrimitives.SumOfSquares<double>(values))
            ? new(name, index, mean, values)
            : throw new GlmaspuException($"The values of '{name}' are too large to square. Rescale the column.");
    }

    private static double Key(double[] values, double[] probe) =>
        Math.Abs(TensorPrimitives.Dot<double>(values, probe)) / TensorPrimitives.Norm<double>(values);
}
