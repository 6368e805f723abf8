using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Glmaspu.Models;

/// <summary>A <see cref="RowMap"/> on the clusters of a few subjects, as one small triangular matrix each.</summary>
/// <remarks>Most of a study is such clusters. Multiplying by their matrices reads half the memory that solving with the factor does, and no step waits for the last.</remarks>
internal sealed class SmallFamilies
{
    public const int MostMembers = 8;

    private readonly Relatedness _related;

    /// <summary>The matrices in turn, each by row up to its diagonal.</summary>
    private readonly double[] _entries;

    /// <param name="related">The clusters.</param>
    /// <param name="map">Applies the map to a vector by place.</param>
    public SmallFamilies(Relatedness related, Action<double[]> map)
    {
        _related = related;
        (int First, int Size)[] small =
        [
            .. related
                .ClusterStarts.Zip(related.ClusterStarts.Skip(1), (first, end) => (first, Size: end - first))
                .Where(cluster => cluster.Size <= MostMembers),
        ];
        _entries = new double[small.Sum(cluster => Triangle(cluster.Size))];
        // The clusters do not touch, so one vector gives the same column of every matrix.
        var column = new double[related.Count];
        for (int member = 0; small.Any(cluster => member < cluster.Size); member++)
        {
            Array.Clear(column);
            foreach ((int first, _) in small.Where(cluster => member < cluster.Size))
                column[first + member] = 1;
            map(column);
            int start = 0;
            foreach ((int first, int size) in small)
            {
                for (int row = member; row < size; row++)
                    _entries[start + Triangle(row) + member] = column[first + row];
                start += Triangle(size);
            }
        }
    }

    /// <summary>Fills these clusters' rows. Both vectors are by subject.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> values, Span<double> rows)
    {
        (int[] starts, int[] order) = (_related.ClusterStarts, _related.Order);
        ref double entry = ref MemoryMarshal.GetArrayDataReference(_entries);
        Span<double> own = stackalloc double[MostMembers];
        for (int cluster = 0; cluster + 1 < starts.Length; cluster++)
        {
            ReadOnlySpan<int> members = order.AsSpan(starts[cluster]..starts[cluster + 1]);
            if (members.Length > MostMembers)
                continue;
            for (int row = 0; row < members.Length; row++)
            {
                double value = own[row] = values[members[row]];
                double sum = Unsafe.Add(ref entry, row) * value;
                for (int earlier = 0; earlier < row; earlier++)
                    sum += Unsafe.Add(ref entry, earlier) * own[earlier];
                rows[members[row]] = sum;
                entry = ref Unsafe.Add(ref entry, row + 1);
            }
        }
    }

    private static int Triangle(int size) => size * (size + 1) / 2;
}
