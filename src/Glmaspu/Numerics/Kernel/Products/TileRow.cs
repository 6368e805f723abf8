using System.Runtime.CompilerServices;

namespace Glmaspu.Numerics;

/// <summary>A run of floats held in registers: four vectors where there are 32 registers, else two.</summary>
internal unsafe struct TileRow<TSimd, TVector>
    where TSimd : ISimd<TVector>
    where TVector : unmanaged
{
    public TVector A,
        B,
        C,
        D;

    public static int Length => (TSimd.HasManyRegisters ? 4 : 2) * TSimd.Lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(float* source)
    {
        A = TSimd.Load(source);
        B = TSimd.Load(source + TSimd.Lanes);
        if (TSimd.HasManyRegisters)
        {
            C = TSimd.Load(source + (2 * TSimd.Lanes));
            D = TSimd.Load(source + (3 * TSimd.Lanes));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(in TileRow<TSimd, TVector> row, float factor)
    {
        TVector broadcast = TSimd.Broadcast(factor);
        A = TSimd.MultiplyAdd(row.A, broadcast, A);
        B = TSimd.MultiplyAdd(row.B, broadcast, B);
        if (TSimd.HasManyRegisters)
        {
            C = TSimd.MultiplyAdd(row.C, broadcast, C);
            D = TSimd.MultiplyAdd(row.D, broadcast, D);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(float* target, bool add)
    {
        Store(A, target, add);
        Store(B, target + TSimd.Lanes, add);
        if (TSimd.HasManyRegisters)
        {
            Store(C, target + (2 * TSimd.Lanes), add);
            Store(D, target + (3 * TSimd.Lanes), add);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(TVector value, float* target, bool add) =>
        TSimd.Store(add ? TSimd.Add(value, TSimd.Load(target)) : value, target);
}
