using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace Glmaspu.Numerics;

/// <summary>
/// Blocks of draws times a matrix. The product exists only as tiles of <see cref="GroupWidth"/> variables that stay in cache
/// and are reduced to <see cref="ScoreSums"/> at once. Not thread-safe: each thread uses <see cref="OfThisThread"/>.
/// </summary>
internal sealed unsafe class ScoreKernel(SimdPath path)
{
    /// <summary>The most blocks in one call.</summary>
    public const int MostBlocks = 16;
    public const int GroupWidth = 8 * PackedMatrix.PanelWidth;

    private const int TileSize = GroupWidth * DrawBlock.Width;

    [ThreadStatic]
    private static ScoreKernel? _ofThisThread;

    private readonly AlignedArray<float> _tiles = new(MostBlocks * TileSize),
        _scratch = new(Math.Max(BitProduct.ScratchSize, BitTableProduct.ScratchSize));

    private readonly float[] _partial = new float[ScoreSums.FirstTerm * DrawBlock.Width];
    private readonly double[] _widened = new double[ScoreSums.FirstTerm * DrawBlock.Width];

    public static ScoreKernel OfThisThread => _ofThisThread ??= new(Simd.Best);

    /// <summary>Adds the columns of <paramref name="x"/>, which are variables <paramref name="firstVariable"/> onward, to sums [block, sum, draw].</summary>
    public void Accumulate(
        PackedMatrix x,
        int firstVariable,
        ReadOnlySpan<DrawBlock> blocks,
        ScoreSums wanted,
        Span<double> sums
    )
    {
        int perBlock = wanted.Count * DrawBlock.Width;
        for (int first = 0; first < x.Columns; first += GroupWidth)
        {
            int count = Math.Min(GroupWidth, x.Columns - first);
            FillTiles(x, first, count, blocks);
            for (int b = 0; b < blocks.Length; b++)
            {
                Span<float> tile = _tiles.Span.Slice(b * TileSize, count * DrawBlock.Width);
                AddTile(tile, firstVariable + first, blocks[b].Scale, wanted, sums.Slice(b * perBlock, perBlock));
            }
        }
    }

    /// <summary>Adds one block's unscaled scores [variable, draw] to sums [sum, draw].</summary>
    public void AccumulateScores(ReadOnlySpan<float> scores, float[] scale, ScoreSums wanted, Span<double> sums)
    {
        for (int at = 0; at < scores.Length; at += TileSize)
            AddTile(
                scores.Slice(at, Math.Min(TileSize, scores.Length - at)),
                at / DrawBlock.Width,
                scale,
                wanted,
                sums
            );
    }

    /// <summary>The unscaled product Xᵀe as [block, column, draw], for a matrix of few columns.</summary>
    public void Multiply(PackedMatrix x, ReadOnlySpan<DrawBlock> blocks, Span<float> product)
    {
        for (int first = 0; first < x.Columns; first += GroupWidth)
        {
            int count = Math.Min(GroupWidth, x.Columns - first);
            FillTiles(x, first, count, blocks);
            for (int b = 0; b < blocks.Length; b++)
                _tiles
                    .Span.Slice(b * TileSize, count * DrawBlock.Width)
                    .CopyTo(product[(((b * x.Columns) + first) * DrawBlock.Width)..]);
        }
    }

    private static void Reduce<TSimd, TVector>(float* tile, int variables, float* scale, float* inverse, float* partial)
        where TSimd : ISimd<TVector>
        where TVector : unmanaged
    {
        const int Width = DrawBlock.Width;
        for (int draw = 0; draw < Width; draw += TSimd.Lanes)
        {
            TVector factor = TSimd.Load(scale + draw),
                s1 = default,
                s2 = default,
                s3 = default,
                s4 = default,
                s5 = default,
                s6 = default,
                largest = default;
            for (nint j = 0; j < variables; j++)
            {
                TVector u = TSimd.Multiply(TSimd.Load(tile + (j * Width) + draw), factor),
                    u2 = TSimd.Multiply(u, u),
                    u3 = TSimd.Multiply(u2, u);
                (s1, s2, s3) = (TSimd.Add(s1, u), TSimd.Add(s2, u2), TSimd.Add(s3, u3));
                (s4, s5, s6) = (
                    TSimd.MultiplyAdd(u2, u2, s4),
                    TSimd.MultiplyAdd(u3, u2, s5),
                    TSimd.MultiplyAdd(u3, u3, s6)
                );
                largest = TSimd.MaxMagnitude(largest, TSimd.Multiply(u, TSimd.Broadcast(inverse[j])));
            }
            TSimd.Store(s1, partial + draw);
            TSimd.Store(s2, partial + Width + draw);
            TSimd.Store(s3, partial + (2 * Width) + draw);
            TSimd.Store(s4, partial + (3 * Width) + draw);
            TSimd.Store(s5, partial + (4 * Width) + draw);
            TSimd.Store(s6, partial + (5 * Width) + draw);
            TSimd.Store(largest, partial + (ScoreSums.Largest * Width) + draw);
        }
    }

    private void AddTile(
        ReadOnlySpan<float> tile,
        int firstVariable,
        float[] scale,
        ScoreSums wanted,
        Span<double> sums
    )
    {
        const int Powers = ScoreSums.FusedPowers * DrawBlock.Width;
        Reduce(
            tile,
            scale,
            wanted.SingleInverseDeviations.AsSpan(firstVariable, tile.Length / DrawBlock.Width),
            _partial
        );
        TensorPrimitives.ConvertTruncating<float, double>(_partial, _widened);
        TensorPrimitives.Add<double>(sums[..Powers], _widened.AsSpan(..Powers), sums);
        TensorPrimitives.Max<double>(sums.Slice(Powers, DrawBlock.Width), _widened.AsSpan(Powers..), sums[Powers..]);
        for (int term = 0; term < wanted.Terms.Count; term++)
            wanted
                .Terms[term]
                .AddTile(firstVariable, tile, scale, sums[((ScoreSums.FirstTerm + term) * DrawBlock.Width)..]);
    }

    private void Reduce(ReadOnlySpan<float> scores, float[] scale, ReadOnlySpan<float> inverse, Span<float> partial)
    {
        int variables = scores.Length / DrawBlock.Width;
        fixed (
            float* tile = scores,
                factors = scale,
                inverses = inverse,
                target = partial
        )
        {
            if (path == SimdPath.Avx512)
                Reduce<Simd512, Vector512<float>>(tile, variables, factors, inverses, target);
            else if (path == SimdPath.Avx2)
                Reduce<Simd256, Vector256<float>>(tile, variables, factors, inverses, target);
            else
                Reduce<Simd128, Vector128<float>>(tile, variables, factors, inverses, target);
        }
    }

    /// <summary>Sums over slabs of subjects that fit the first-level cache, which also keeps each float sum short.</summary>
    private void FillTiles(PackedMatrix x, int firstColumn, int columns, ReadOnlySpan<DrawBlock> blocks)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(blocks.Length, MostBlocks);
        foreach (DrawBlock block in blocks)
            ArgumentOutOfRangeException.ThrowIfNotEqual(block.Subjects, x.Subjects);
        int n = x.Subjects,
            panels = (columns + PackedMatrix.PanelWidth - 1) / PackedMatrix.PanelWidth;
        bool bits = blocks[0].Centre is not null;
        int slab =
            !bits ? DenseProduct.SlabFor(n)
            : path == SimdPath.Avx512 ? BitProduct.Slab
            : BitTableProduct.Slab;
        fixed (
            float* matrix = &x[0, firstColumn],
                tiles = _tiles,
                scratch = _scratch
        )
        {
            for (int first = 0; first < n; first += slab)
            {
                var part = new Slab(
                    matrix + (first * PackedMatrix.PanelWidth),
                    n * PackedMatrix.PanelWidth,
                    panels,
                    first,
                    Math.Min(slab, n - first)
                );
                if (bits && path == SimdPath.Avx512)
                    BitProduct.Add(part, blocks, scratch, tiles, TileSize);
                else if (bits)
                    BitTableProduct.Add(path, part, blocks, scratch, tiles, TileSize);
                for (int b = 0; b < blocks.Length && !bits; b++)
                {
                    fixed (float* values = blocks[b].Values)
                        DenseProduct.Add(path, part, values + ((nint)first * DrawBlock.Width), tiles + (b * TileSize));
                }
            }
        }
    }
}

/// <summary>A run of subjects in some neighbouring panels of a <see cref="PackedMatrix"/>. The first slab overwrites a tile, and the others add to it.</summary>
internal readonly unsafe struct Slab(float* start, int panelStride, int panels, int firstSubject, int subjects)
{
    public int Panels => panels;

    public int FirstSubject => firstSubject;

    public int Subjects => subjects;

    public float* Panel(int panel) => start + ((nint)panel * panelStride);
}
