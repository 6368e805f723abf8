using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Row = Glmaspu.Numerics.TileRow<Glmaspu.Numerics.Simd512, System.Runtime.Intrinsics.Vector512<float>>;

namespace Glmaspu.Numerics;

/// <summary>
/// The kernel for draws that are bits. Four subjects can add only 16 different amounts to a score, and 16 floats fill an AVX-512
/// register, so one permute and one add do the work of four multiply-adds.
/// </summary>
internal static unsafe class BitProduct
{
    public const int Slab = 256;
    public const int ScratchSize = Slab / Quad * PackedMatrix.PanelWidth * 16;

    private const int Quad = 4;
    private const int QuadsPerWord = DrawBlock.SubjectsPerWord / Quad;

    /// <summary>Adds a slab to every block's tile. Needs AVX-512.</summary>
    public static void Add(in Slab slab, ReadOnlySpan<DrawBlock> blocks, float* scratch, float* tiles, int tileSize)
    {
        var tables = (Vector512<float>*)scratch;
        ReadOnlySpan<float> centre = blocks[0].Centre.AsSpan(slab.FirstSubject, slab.Subjects);
        for (int panel = 0; panel < slab.Panels; panel++)
        {
            Tabulate(slab.Panel(panel), centre, tables);
            for (int b = 0; b < blocks.Length; b++)
            {
                fixed (uint* bits = blocks[b].Bits)
                {
                    LookUp(
                        tables,
                        (slab.Subjects + Quad - 1) / Quad,
                        (Vector512<int>*)(bits + (slab.FirstSubject / DrawBlock.SubjectsPerWord * DrawBlock.Width)),
                        tiles + (b * tileSize) + (panel * PackedMatrix.PanelWidth * DrawBlock.Width),
                        slab.FirstSubject > 0
                    );
                }
            }
        }
    }

    /// <summary>tables[quad, column] holds Σ xᵢ (bitᵢ − centreᵢ) over the quad's subjects, for each of the 16 patterns of their bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tabulate(float* x, ReadOnlySpan<float> centre, Vector512<float>* tables)
    {
        for (int first = 0; first < centre.Length; first += Quad, tables += PackedMatrix.PanelWidth)
        {
            Vector512<float> t0 = default,
                t1 = default,
                t2 = default,
                t3 = default,
                t4 = default,
                t5 = default;
            Vector512<int> patterns = Vector512<int>.Indices;
            for (
                int i = first;
                i < Math.Min(centre.Length, first + Quad);
                i++, x += PackedMatrix.PanelWidth, patterns >>>= 1
            )
            {
                Vector512<float> e =
                    Vector512.ConvertToSingle(patterns & Vector512<int>.One) - Vector512.Create(centre[i]);
                t0 = Avx512F.FusedMultiplyAdd(e, Vector512.Create(x[0]), t0);
                t1 = Avx512F.FusedMultiplyAdd(e, Vector512.Create(x[1]), t1);
                t2 = Avx512F.FusedMultiplyAdd(e, Vector512.Create(x[2]), t2);
                t3 = Avx512F.FusedMultiplyAdd(e, Vector512.Create(x[3]), t3);
                t4 = Avx512F.FusedMultiplyAdd(e, Vector512.Create(x[4]), t4);
                t5 = Avx512F.FusedMultiplyAdd(e, Vector512.Create(x[5]), t5);
            }
            (tables[0], tables[1], tables[2], tables[3], tables[4], tables[5]) = (t0, t1, t2, t3, t4, t5);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void LookUp(Vector512<float>* tables, int quads, Vector512<int>* words, float* tile, bool add)
    {
        const int Width = DrawBlock.Width;
        Row r0 = default,
            r1 = default,
            r2 = default,
            r3 = default,
            r4 = default,
            r5 = default;
        for (; quads > 0; quads -= QuadsPerWord, words += 4)
        {
            // The permute reads only the low four bits of each lane, so a shift brings up the next quad.
            Vector512<int> a = words[0],
                b = words[1],
                c = words[2],
                d = words[3];
            for (int left = Math.Min(quads, QuadsPerWord); left > 0; left--, tables += PackedMatrix.PanelWidth)
            {
                Pick(ref r0, tables[0], a, b, c, d);
                Pick(ref r1, tables[1], a, b, c, d);
                Pick(ref r2, tables[2], a, b, c, d);
                Pick(ref r3, tables[3], a, b, c, d);
                Pick(ref r4, tables[4], a, b, c, d);
                Pick(ref r5, tables[5], a, b, c, d);
                a >>>= Quad;
                b >>>= Quad;
                c >>>= Quad;
                d >>>= Quad;
            }
        }
        r0.Store(tile, add);
        r1.Store(tile + Width, add);
        r2.Store(tile + (2 * Width), add);
        r3.Store(tile + (3 * Width), add);
        r4.Store(tile + (4 * Width), add);
        r5.Store(tile + (5 * Width), add);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pick(
        ref Row row,
        Vector512<float> table,
        Vector512<int> a,
        Vector512<int> b,
        Vector512<int> c,
        Vector512<int> d
    )
    {
        row.A += Avx512F.PermuteVar16x32(table, a);
        row.B += Avx512F.PermuteVar16x32(table, b);
        row.C += Avx512F.PermuteVar16x32(table, c);
        row.D += Avx512F.PermuteVar16x32(table, d);
    }
}
