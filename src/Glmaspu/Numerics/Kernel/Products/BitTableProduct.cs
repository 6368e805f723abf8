using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Glmaspu.Numerics;

/// <summary>
/// The kernel for draws that are bits, where there is no AVX-512. Four subjects can add only 16 different rows to the scores, so with
/// those rows in the first-level cache one load and one add do the work of four multiply-adds. Here a register spans variables, not draws.
/// </summary>
internal static unsafe class BitTableProduct
{
    public const int Slab = 1024;
    public const int ScratchSize = RowsSize + TablesSize + (ScoreKernel.MostBlocks * DrawBlock.Width * Stride);

    private const int Stride = ScoreKernel.GroupWidth;
    private const int Quad = 4,
        Patterns = 1 << Quad,
        Word = DrawBlock.SubjectsPerWord;
    private const int RowsSize = Word * Stride,
        TablesSize = Word / Quad * Patterns * Stride;

    private interface IWidth
    {
        static abstract int Vectors { get; }
    }

    /// <summary>Adds a slab to every block's tile.</summary>
    public static void Add(
        SimdPath path,
        in Slab slab,
        ReadOnlySpan<DrawBlock> blocks,
        float* scratch,
        float* tiles,
        int tileSize
    )
    {
        if (path == SimdPath.Avx2)
            Sum<Simd256, Vector256<float>>(slab, blocks, scratch);
        else
            Sum<Simd128, Vector128<float>>(slab, blocks, scratch);
        for (int b = 0; b < blocks.Length; b++)
            Transpose(
                path,
                scratch + RowsSize + TablesSize + (b * DrawBlock.Width * Stride),
                slab.Panels * PackedMatrix.PanelWidth,
                tiles + (b * tileSize),
                slab.FirstSubject > 0
            );
    }

    /// <summary>Leaves the slab's sums in the scratch as [block, draw, column].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sum<TSimd, TVector>(in Slab slab, ReadOnlySpan<DrawBlock> blocks, float* scratch)
        where TSimd : ISimd<TVector>
        where TVector : unmanaged
    {
        float* rows = scratch,
            tables = rows + RowsSize,
            sums = tables + TablesSize;
        int columns = (int)((uint)((slab.Panels * PackedMatrix.PanelWidth) + 15) & ~15u);
        new Span<float>(sums, blocks.Length * DrawBlock.Width * Stride).Clear();
        for (int first = 0; first < slab.Subjects; first += Word)
        {
            int subjects = Math.Min(Word, slab.Subjects - first),
                quads = subjects <= 2 * Quad ? 2 : Word / Quad;
            if (first == 0 || subjects < Word)
                new Span<float>(rows, RowsSize).Clear();
            for (int panel = 0; panel < slab.Panels; panel++)
            {
                float* x = slab.Panel(panel) + (first * PackedMatrix.PanelWidth),
                    row = rows + (panel * PackedMatrix.PanelWidth);
                for (int i = 0; i < subjects; i++, x += PackedMatrix.PanelWidth, row += Stride)
                    Unsafe.CopyBlockUnaligned(row, x, PackedMatrix.PanelWidth * sizeof(float));
            }
            Tabulate<TSimd, TVector>(
                rows,
                blocks[0].Centre.AsSpan(slab.FirstSubject + first, subjects),
                quads,
                columns,
                tables
            );
            for (int b = 0; b < blocks.Length; b++)
            {
                fixed (uint* bits = blocks[b].Bits)
                {
                    uint* words = bits + ((slab.FirstSubject + first) / Word * DrawBlock.Width);
                    for (int column = 0; column < columns; column += 6 * TSimd.Lanes)
                    {
                        float* target = sums + (b * DrawBlock.Width * Stride) + column;
                        if (columns - column > 4 * TSimd.Lanes)
                            LookUp<TSimd, TVector, Six>(tables + column, quads, words, target);
                        else if (columns - column > 2 * TSimd.Lanes)
                            LookUp<TSimd, TVector, Four>(tables + column, quads, words, target);
                        else
                            LookUp<TSimd, TVector, Two>(tables + column, quads, words, target);
                    }
                }
            }
        }
    }

    /// <summary>tables[quad, pattern, column] holds Σ xᵢ (bitᵢ − centreᵢ) over the quad's subjects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tabulate<TSimd, TVector>(
        float* rows,
        ReadOnlySpan<float> centre,
        int quads,
        int columns,
        float* tables
    )
        where TSimd : ISimd<TVector>
        where TVector : unmanaged
    {
        for (int first = 0; first < quads * Quad; first += Quad, rows += Quad * Stride, tables += Patterns * Stride)
        {
            for (int column = 0; column < columns; column += TSimd.Lanes)
            {
                TVector none = default;
                for (int i = 0; i < Math.Min(Quad, centre.Length - first); i++)
                    none = TSimd.MultiplyAdd(
                        TSimd.Load(rows + (i * Stride) + column),
                        TSimd.Broadcast(-centre[first + i]),
                        none
                    );
                TSimd.Store(none, tables + column);
            }
            for (int pattern = 1; pattern < Patterns; pattern++)
            {
                float* fewer = tables + ((pattern & (pattern - 1)) * Stride),
                    row = rows + (BitOperations.TrailingZeroCount(pattern) * Stride),
                    entry = tables + (pattern * Stride);
                for (int column = 0; column < columns; column += TSimd.Lanes)
                    TSimd.Store(TSimd.Add(TSimd.Load(fewer + column), TSimd.Load(row + column)), entry + column);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void LookUp<TSimd, TVector, TWidth>(float* tables, int quads, uint* words, float* sums)
        where TSimd : ISimd<TVector>
        where TVector : unmanaged
        where TWidth : IWidth
    {
        for (float* last = sums + (DrawBlock.Width * Stride); sums < last; sums += Stride)
        {
            var row = new Row<TSimd, TVector, TWidth>(sums);
            ulong word = (ulong)*words++ << 6;
            row.Add(tables, word, 0);
            row.Add(tables, word, 1);
            if (quads > 2)
            {
                row.Add(tables, word, 2);
                row.Add(tables, word, 3);
                row.Add(tables, word, 4);
                row.Add(tables, word, 5);
                row.Add(tables, word, 6);
                row.Add(tables, word, 7);
            }
            row.Store(sums);
        }
    }

    /// <summary>From sums[draw, column] to tile[column, draw].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transpose(SimdPath path, float* sums, int columns, float* tile, bool add)
    {
        const int Width = DrawBlock.Width;
        for (int column = 0; column < columns; column += 4)
        {
            for (int draw = 0; draw < Width; draw += 8)
            {
                float* from = sums + (draw * Stride) + column,
                    to = tile + (column * Width) + draw;
                if (path != SimdPath.Avx2)
                {
                    for (int k = 0; k < 4 * 8; k++)
                        to[(k / 8 * Width) + (k % 8)] =
                            from[(k % 8 * Stride) + (k / 8)] + (add ? to[(k / 8 * Width) + (k % 8)] : 0);
                    continue;
                }
                Vector256<float> r0 = Pair(from),
                    r1 = Pair(from + Stride),
                    r2 = Pair(from + (2 * Stride)),
                    r3 = Pair(from + (3 * Stride));
                Vector256<float> low01 = Avx.UnpackLow(r0, r1),
                    high01 = Avx.UnpackHigh(r0, r1),
                    low23 = Avx.UnpackLow(r2, r3),
                    high23 = Avx.UnpackHigh(r2, r3);
                Put(Avx.Shuffle(low01, low23, 0x44), to, add);
                Put(Avx.Shuffle(low01, low23, 0xEE), to + Width, add);
                Put(Avx.Shuffle(high01, high23, 0x44), to + (2 * Width), add);
                Put(Avx.Shuffle(high01, high23, 0xEE), to + (3 * Width), add);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<float> Pair(float* row) =>
            Vector256.Create(Vector128.Load(row), Vector128.Load(row + (4 * Stride)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Put(Vector256<float> value, float* target, bool add) =>
            (add ? value + Vector256.Load(target) : value).Store(target);
    }

    /// <summary>One draw's sums, in registers.</summary>
    private struct Row<TSimd, TVector, TWidth>
        where TSimd : ISimd<TVector>
        where TVector : unmanaged
        where TWidth : IWidth
    {
        private TVector _a,
            _b,
            _c,
            _d,
            _e,
            _f;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Row(float* sums) => Add(sums);

        /// <summary>An entry is 3 × 64 bytes and the word comes multiplied by 64, so its address takes a shift, a mask and an add.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(float* tables, ulong word, int quad) =>
            Add(
                (float*)(
                    (byte*)tables + (((word >> (Quad * quad)) & ((Patterns - 1) * 64)) * (Stride * sizeof(float) / 64))
                ) + (quad * Patterns * Stride)
            );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(float* sums)
        {
            TSimd.Store(_a, sums);
            TSimd.Store(_b, sums + TSimd.Lanes);
            if (TWidth.Vectors > 2)
            {
                TSimd.Store(_c, sums + (2 * TSimd.Lanes));
                TSimd.Store(_d, sums + (3 * TSimd.Lanes));
            }
            if (TWidth.Vectors > 4)
            {
                TSimd.Store(_e, sums + (4 * TSimd.Lanes));
                TSimd.Store(_f, sums + (5 * TSimd.Lanes));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Add(float* entry)
        {
            _a = TSimd.Add(_a, TSimd.Load(entry));
            _b = TSimd.Add(_b, TSimd.Load(entry + TSimd.Lanes));
            if (TWidth.Vectors > 2)
            {
                _c = TSimd.Add(_c, TSimd.Load(entry + (2 * TSimd.Lanes)));
                _d = TSimd.Add(_d, TSimd.Load(entry + (3 * TSimd.Lanes)));
            }
            if (TWidth.Vectors > 4)
            {
                _e = TSimd.Add(_e, TSimd.Load(entry + (4 * TSimd.Lanes)));
                _f = TSimd.Add(_f, TSimd.Load(entry + (5 * TSimd.Lanes)));
            }
        }
    }

    private readonly struct Two : IWidth
    {
        public static int Vectors => 2;
    }

    private readonly struct Four : IWidth
    {
        public static int Vectors => 4;
    }

    private readonly struct Six : IWidth
    {
        public static int Vectors => 6;
    }
}
