using System.Buffers;

namespace Glmaspu.SetTests;

/// <summary>Vectors that are borrowed one by one and given back together, since a scan would allocate megabytes for each set.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly List<double[]> _borrowed = [];

    /// <summary>A vector that holds anything.</summary>
    public ArraySegment<double> Vector(int length)
    {
        _borrowed.Add(ArrayPool<double>.Shared.Rent(length));
        return new(_borrowed[^1], 0, length);
    }

    public ArraySegment<double> Zeros(int length)
    {
        ArraySegment<double> vector = Vector(length);
        vector.AsSpan().Clear();
        return vector;
    }

    /// <summary>Some rows of a vector, or the vector itself if <paramref name="rows"/> is null.</summary>
    public ArraySegment<double> Rows(ArraySegment<double> all, int[]? rows)
    {
        if (rows is null)
            return all;
        ArraySegment<double> picked = Vector(rows.Length);
        Span<double> target = picked;
        ReadOnlySpan<double> source = all;
        for (int k = 0; k < rows.Length; k++)
            target[k] = source[rows[k]];
        return picked;
    }

    public void Dispose() => _borrowed.ForEach(array => ArrayPool<double>.Shared.Return(array));
}
