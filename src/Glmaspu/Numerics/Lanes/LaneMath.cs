using System.Numerics;
using System.Runtime.CompilerServices;

namespace Glmaspu.Numerics;

/// <summary>Elementary functions of a vector of floats, to about 2e-7. The library's own go through doubles, and take four times as long.</summary>
internal static class LaneMath
{
    private const float Ln2High = 0.693359375f;
    private const float Ln2Low = -2.12194440e-4f;
    private const int MantissaBits = 23;

    /// <summary>Beyond ±87, where a float ends, the value stays as it is there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Exp(Vector<float> x)
    {
        x = Vector.MinNative(Vector.MaxNative(x, new(-87f)), new(87f));
        Vector<float> twos = Vector.Round(x * 1.44269504f);
        Vector<float> r = Fused(twos, -Ln2Low, Fused(twos, -Ln2High, x));
        Vector<float> series = Fused(r, 1f / 5040, new(1f / 720));
        series = Fused(series, r, 1f / 120);
        series = Fused(series, r, 1f / 24);
        series = Fused(series, r, 1f / 6);
        series = Fused(series, r, 0.5f);
        series = Fused(series, r, 1f);
        series = Fused(series, r, 1f);
        Vector<int> exponent = (Vector.ConvertToInt32Native(twos) + new Vector<int>(127)) << MantissaBits;
        return series * Vector.AsVectorSingle(exponent);
    }

    /// <summary>For positive, normal numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Log(Vector<float> x)
    {
        // x = m × 2^twos with m from √½ to √2, and ln m = 2 atanh((m − 1) / (m + 1)).
        const int RootOfHalf = 0x3F3504F3;
        Vector<int> bits = Vector.AsVectorInt32(x);
        Vector<int> twos = (bits - new Vector<int>(RootOfHalf)) >> MantissaBits;
        Vector<float> m = Vector.AsVectorSingle(bits - (twos << MantissaBits));
        Vector<float> s = (m - Vector<float>.One) / (m + Vector<float>.One);
        Vector<float> square = s * s;
        Vector<float> series = Fused(square, 2f / 9, new(2f / 7));
        series = Fused(series, square, 2f / 5);
        series = Fused(series, square, 2f / 3);
        series = Fused(series, square, 2f);
        return Fused(Vector.ConvertToSingle(twos), 0.693147181f, series * s);
    }

    /// <summary>Uniform strictly above 0 and up to 1, finest near 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Uniform(Vector<uint> bits) =>
        Fused(Vector.ConvertToSingle(Vector.AsVectorInt32(bits >>> 1)), 1f / (1L << 31), new(1f / (1L << 32)));

    /// <summary>Two independent standard normals, by Box and Muller's transform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<float>, Vector<float>) Normals(Vector<uint> forRadius, Vector<uint> forAngle)
    {
        Vector<float> radius = Vector.SquareRoot(Vector.Abs(Log(Uniform(forRadius)) * -2f));
        // Half of an angle on the right half-circle, where the series are short. The lowest bit picks the side.
        Vector<float> half = (Uniform(forAngle) - new Vector<float>(0.5f)) * (MathF.PI / 2);
        Vector<float> square = half * half;
        Vector<float> sine = Fused(square, 1f / 362880, new(-1f / 5040));
        sine = Fused(Fused(Fused(sine, square, 1f / 120), square, -1f / 6), square, 1f) * half;
        Vector<float> cosine = Fused(square, 1f / 40320, new(-1f / 720));
        cosine = Fused(Fused(Fused(cosine, square, 1f / 24), square, -0.5f), square, 1f);
        Vector<float> side = Vector.AsVectorSingle(forAngle << 31);
        return ((radius * (cosine - sine) * (cosine + sine)) ^ side, radius * 2f * sine * cosine);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Fused(Vector<float> a, float b, Vector<float> c) =>
        Vector.MultiplyAddEstimate(a, new(b), c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Fused(Vector<float> a, Vector<float> b, float c) =>
        Vector.MultiplyAddEstimate(a, b, new(c));
}
