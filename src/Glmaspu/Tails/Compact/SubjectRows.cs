using System.Buffers;
using System.Runtime.CompilerServices;
using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>Some subjects' rows of Y, the scores' sparse excess, and of D, the model's dense columns.</summary>
/// <remarks>Sums over the rows are [scores, then dense columns] × lanes. <see cref="CompactNull"/> turns them into scores.</remarks>
internal sealed class SubjectRows
{
    private readonly int _scores;

    public SubjectRows(ScoreSpace space, int[] subjects)
    {
        int parts = space.Parts;
        Rows = parts == 1 ? subjects : [.. subjects.SelectMany(subject => Enumerable.Range(subject * parts, parts))];
        (_scores, DenseColumns) = (space.Size, DenseColumnsOf(space));
        Slabs =
        [
            .. Rows.Chunk(RowSampler.SlabRows)
                .Select(
                    (rows, k) => new Slab(k * RowSampler.SlabRows, new(rows.Length, space.Size), DenseRows(space, rows))
                ),
        ];
        if (subjects.Length > 0)
            AddEntries(space, subjects);
    }

    /// <summary>The model's rows, ascending.</summary>
    public int[] Rows { get; }

    public int DenseColumns { get; }

    /// <summary>The number of sums.</summary>
    public int Sums => _scores + DenseColumns;

    public Slab[] Slabs { get; }

    /// <summary>The entries that these subjects' rows can be expected to have.</summary>
    public static double ExpectedEntries(ScoreSpace space, int subjects, IEnumerable<int> smoothColumns)
    {
        double CarriersOf(int column) => space.Summary.Facts[space.Columns[column]].Carriers;
        double all = Enumerable.Range(0, space.Columns.Length).Sum(CarriersOf);
        return space.Parts * (all - (smoothColumns.Sum(CarriersOf) * (1 - ((double)subjects / space.Model.Subjects))));
    }

    /// <summary>sums += [Y D]ᵀe, over a slab.</summary>
    public void Collect(Slab slab, ReadOnlySpan<float> e, Span<float> sums)
    {
        slab.Sparse.AddTransposedProduct(e, sums);
        slab.Dense.AddTransposedProduct(e, sums[(_scores * Lanes.Width)..]);
    }

    /// <summary>values = [Y D] × weights, over a slab.</summary>
    public void Spread(Slab slab, ReadOnlySpan<float> weights, Span<float> values)
    {
        values.Clear();
        slab.Sparse.AddProduct(weights, values);
        slab.Dense.AddProduct(weights[(_scores * Lanes.Width)..], values);
    }

    /// <summary>A permutation adds 1 / σ, whose sum with e says what is left of the pool for the other subjects.</summary>
    private static int DenseColumnsOf(ScoreSpace space) =>
        space.Model.Probes.Dense.Length + (space.Shape.IsPermutation ? 1 : 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static LaneMatrix DenseRows(ScoreSpace space, int[] rows)
    {
        double[][] dense = space.Model.Probes.Dense;
        var matrix = new LaneMatrix(rows.Length, DenseColumnsOf(space));
        for (int i = 0; i < rows.Length; i++)
        {
            Span<float> row = matrix[i];
            for (int k = 0; k < dense.Length; k++)
                row[k] = (float)dense[k][rows[i]];
            if (space.Shape.IsPermutation)
                row[^1] = (float)(1 / space.Shape.Anchors[0][rows[i]]);
        }
        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEntries(ScoreSpace space, int[] subjects)
    {
        int n = space.Model.Subjects;
        int[] places = ArrayPool<int>.Shared.Rent(n);
        double[] values = ArrayPool<double>.Shared.Rent(n);
        places.AsSpan(0, n).Fill(-1);
        for (int place = 0; place < subjects.Length; place++)
            places[subjects[place]] = place;

        for (int index = 0; index < space.Columns.Length; index++)
        {
            CompactColumn column = space.Summary.Column(space.Columns[index]);
            if (column is SparseColumn sparse)
            {
                for (int entry = 0; entry < sparse.Rows.Length; entry++)
                {
                    if (places[sparse.Rows[entry]] is >= 0 and int place)
                        Add(space, place, index, sparse.Excess(entry));
                }
                continue;
            }
            ColumnFacts facts = space.Summary.Facts[space.Columns[index]];
            column.Read(0, values.AsSpan(0, n), facts.Mean, facts.Origin);
            for (int place = 0; place < subjects.Length; place++)
            {
                if (values[subjects[place]] != 0)
                    Add(space, place, index, values[subjects[place]]);
            }
        }
        ArrayPool<int>.Shared.Return(places);
        ArrayPool<double>.Shared.Return(values);
    }

    private void Add(ScoreSpace space, int place, int column, double excess)
    {
        for (int part = 0, parts = space.Parts; part < parts; part++)
        {
            int score = (part * space.Columns.Length) + column;
            (int slab, int row) = Math.DivRem((place * parts) + part, RowSampler.SlabRows);
            Slabs[slab].Sparse.Add(row, score, (float)(excess / space.Deviations[score]));
        }
    }

    /// <summary>A run of rows, from the place <paramref name="First"/> on.</summary>
    internal sealed record Slab(int First, SparseLaneMatrix Sparse, LaneMatrix Dense)
    {
        public int Count => Dense.Rows;

        /// <summary>The floats that its rows take as lanes.</summary>
        public int Length => Count * Lanes.Width;
    }
}
