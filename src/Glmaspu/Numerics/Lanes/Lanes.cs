using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Glmaspu.Numerics;

/// <summary>Arrays of shape [row, lane], where the <see cref="Width"/> lanes are draws or tilts that are worked on together.</summary>
internal static class Lanes
{
    public const int Width = DrawBlock.Width;

    /// <summary>The vectors in a row.</summary>
    public static int PerRow => Width / Vector<float>.Count;

    public static float[] New(int rows) => new float[rows * Width];

    public static Span<float> Row(Span<float> lanes, int row) => lanes.Slice(row * Width, Width);

    public static Span<float> Rows(Span<float> lanes, int first, int count) =>
        lanes.Slice(first * Width, count * Width);

    public static Span<Vector<float>> Vectors(Span<float> lanes) => MemoryMarshal.Cast<float, Vector<float>>(lanes);

    public static ReadOnlySpan<Vector<float>> ToRead(ReadOnlySpan<float> lanes) =>
        MemoryMarshal.Cast<float, Vector<float>>(lanes);

    /// <summary>Copies one lane out.</summary>
    public static float[] Column(ReadOnlySpan<float> lanes, int lane)
    {
        var column = new float[lanes.Length / Width];
        for (int row = 0; row < column.Length; row++)
            column[row] = lanes[(row * Width) + lane];
        return column;
    }

    /// <summary>result[row, lane] = values[row, lane] × factors[lane].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(ReadOnlySpan<float> values, ReadOnlySpan<float> factors, Span<float> result)
    {
        ReadOnlySpan<Vector<float>> from = ToRead(values);
        ReadOnlySpan<Vector<float>> by = ToRead(factors);
        Span<Vector<float>> to = Vectors(result);
        for (int at = 0; at < from.Length; at++)
            to[at] = from[at] * by[at & (PerRow - 1)];
    }

    /// <summary>result[row, lane] += values[row, lane] × factors[lane].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(ReadOnlySpan<float> values, ReadOnlySpan<float> factors, Span<float> result)
    {
        ReadOnlySpan<Vector<float>> from = ToRead(values);
        ReadOnlySpan<Vector<float>> by = ToRead(factors);
        Span<Vector<float>> to = Vectors(result);
        for (int at = 0; at < from.Length; at++)
            to[at] += from[at] * by[at & (PerRow - 1)];
    }

    /// <summary>sums[lane] += Σ left[row, lane] × right[row, lane], over every <paramref name="step"/>th row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(ReadOnlySpan<float> left, ReadOnlySpan<float> right, Span<float> sums, int step = 1)
    {
        ReadOnlySpan<Vector<float>> a = ToRead(left);
        ReadOnlySpan<Vector<float>> b = ToRead(right)[..a.Length];
        Span<Vector<float>> totals = Vectors(sums);
        for (int strip = 0; strip < PerRow; strip += 2)
        {
            (Vector<float> first, Vector<float> second) = (default, default);
            for (int at = strip; at < a.Length; at += step * PerRow)
            {
                first += a[at] * b[at];
                second += a[at + 1] * b[at + 1];
            }
            totals[strip] += first;
            totals[strip + 1] += second;
        }
    }

    /// <summary>largest[lane] becomes the greatest of itself and each |values[row, lane]|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void KeepLargest(ReadOnlySpan<float> values, Span<float> largest)
    {
        ReadOnlySpan<Vector<float>> from = ToRead(values);
        Span<Vector<float>> to = Vectors(largest);
        for (int at = 0; at < from.Length; at++)
            to[at & (PerRow - 1)] = Vector.MaxNative(to[at & (PerRow - 1)], Vector.Abs(from[at]));
    }

    /// <summary>Fills the rows with standard normals. A lane's values depend only on the seed and its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FillNormal(Span<float> lanes, long seed)
    {
        Span<Vector<float>> values = Vectors(lanes);
        for (int strip = 0; strip < PerRow; strip++)
        {
            LaneRandom random = LaneRandom.Start(seed, strip * Vector<float>.Count);
            for (int at = strip; at < values.Length; at += 2 * PerRow)
            {
                (values[at], Vector<float> second) = LaneMath.Normals(random.Next(), random.Next());
                if (at + PerRow < values.Length)
                    values[at + PerRow] = second;
            }
        }
    }
}
