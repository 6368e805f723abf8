using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Glmaspu.Numerics;

/// <summary>The multiply-add kernel for draws of any values.</summary>
internal static unsafe class DenseProduct
{
    private const int LongestSlab = 128;

    /// <summary>Equal slabs, so that none is too short to pay for storing its tile.</summary>
    public static int SlabFor(int subjects)
    {
        int slabs = (subjects + LongestSlab - 1) / LongestSlab;
        return (subjects + slabs - 1) / slabs;
    }

    /// <summary>tile[column, draw] += Σ slab[subject, column] × draws[subject, draw].</summary>
    public static void Add(SimdPath path, in Slab slab, float* draws, float* tile)
    {
        for (int panel = 0; panel < slab.Panels; panel++, tile += PackedMatrix.PanelWidth * DrawBlock.Width)
        {
            if (path == SimdPath.Avx512)
                AddPanel<Simd512, Vector512<float>>(
                    slab.Panel(panel),
                    slab.Subjects,
                    draws,
                    tile,
                    slab.FirstSubject > 0
                );
            else if (path == SimdPath.Avx2)
                AddPanel<Simd256, Vector256<float>>(
                    slab.Panel(panel),
                    slab.Subjects,
                    draws,
                    tile,
                    slab.FirstSubject > 0
                );
            else
                AddPanel<Simd128, Vector128<float>>(
                    slab.Panel(panel),
                    slab.Subjects,
                    draws,
                    tile,
                    slab.FirstSubject > 0
                );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddPanel<TSimd, TVector>(float* panel, int subjects, float* draws, float* tile, bool add)
        where TSimd : ISimd<TVector>
        where TVector : unmanaged
    {
        const int Width = DrawBlock.Width;
        for (int draw = 0; draw < Width; draw += TileRow<TSimd, TVector>.Length)
        {
            TileRow<TSimd, TVector> r0 = default,
                r1 = default,
                r2 = default,
                r3 = default,
                r4 = default,
                r5 = default,
                e = default;
            float* source = draws + draw,
                end = panel + (subjects * PackedMatrix.PanelWidth);
            for (float* x = panel; x < end; x += PackedMatrix.PanelWidth, source += Width)
            {
                e.Load(source);
                r0.AddProduct(e, x[0]);
                r1.AddProduct(e, x[1]);
                r2.AddProduct(e, x[2]);
                r3.AddProduct(e, x[3]);
                r4.AddProduct(e, x[4]);
                r5.AddProduct(e, x[5]);
            }
            r0.Store(tile + draw, add);
            r1.Store(tile + Width + draw, add);
            r2.Store(tile + (2 * Width) + draw, add);
            r3.Store(tile + (3 * Width) + draw, add);
            r4.Store(tile + (4 * Width) + draw, add);
            r5.Store(tile + (5 * Width) + draw, add);
        }
    }
}
