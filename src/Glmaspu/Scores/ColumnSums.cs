using System.Numerics;
using System.Runtime.CompilerServices;
using Glmaspu.Numerics;

namespace Glmaspu.Scores;

/// <summary>The one pass over a few columns' values that makes their moments.</summary>
internal static class ColumnSums
{
    public static ScoreMoments[] Of(
        CompactColumn[] columns,
        ReadOnlySpan<ColumnFacts> facts,
        ModelProbes probes,
        int part
    )
    {
        double[][] vectors = probes.Vectors[part];
        var moments = new ScoreMoments[columns.Length];
        var products = new double[vectors.Length];
        List<int> whole = [];
        for (int k = 0; k < columns.Length; k++)
        {
            if (columns[k] is not SparseColumn sparse)
            {
                whole.Add(k);
                continue;
            }
            OverCarriers(sparse, probes.BySubject[part], products);
            moments[k] = probes.Summarize(
                part,
                products,
                sparse.Mean - sparse.Background,
                probes.Powers[part].Of(sparse)
            );
        }
        if (whole.Count > 0)
            OverTiles([.. whole], columns, facts, probes, part, moments);
        return moments;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void OverCarriers(SparseColumn column, double[] bySubject, Span<double> products)
    {
        products.Clear();
        for (int entry = 0; entry < column.Rows.Length; entry++)
        {
            ReadOnlySpan<double> own = bySubject.AsSpan(column.Rows[entry] * products.Length, products.Length);
            double y = column.Excess(entry);
            int v = 0;
            for (; v + Vector<double>.Count <= own.Length; v += Vector<double>.Count)
                (new Vector<double>(products[v..]) + (y * new Vector<double>(own[v..]))).CopyTo(products[v..]);
            for (; v < own.Length; v++)
                products[v] += y * own[v];
        }
    }

    /// <summary>All the columns meet each run of subjects together, so the model's vectors are fetched from memory once.</summary>
    private static void OverTiles(
        int[] chosen,
        CompactColumn[] columns,
        ReadOnlySpan<ColumnFacts> facts,
        ModelProbes probes,
        int part,
        ScoreMoments[] moments
    )
    {
        double[][] vectors = probes.Vectors[part];
        int subjects = columns[0].Length;
        double[][] tile =
        [
            .. chosen.Select(_ => GC.AllocateUninitializedArray<double>(Math.Min(subjects, TileProducts.Run))),
        ];
        var products = new double[chosen.Length * vectors.Length];
        var powers = new PowerSums[chosen.Length];
        for (int first = 0; first < subjects; first += TileProducts.Run)
        {
            int length = Math.Min(TileProducts.Run, subjects - first);
            for (int j = 0; j < chosen.Length; j++)
            {
                ColumnFacts own = facts[chosen[j]];
                Span<double> y = tile[j].AsSpan(0, length);
                columns[chosen[j]].Read(first, y, own.Mean, own.Origin);
                powers[j] += probes.Powers[part].Of(y, first, own.Offset);
            }
            TileProducts.Add(tile, vectors, first, length, products, vectors.Length);
        }
        for (int j = 0; j < chosen.Length; j++)
        {
            ColumnFacts own = facts[chosen[j]];
            moments[chosen[j]] = probes.Summarize(
                part,
                products.AsSpan(j * vectors.Length, vectors.Length),
                own.Offset,
                powers[j]
            );
        }
    }
}
