using System.Buffers;

namespace Glmaspu.Genetics;

/// <summary>A buffer from the shared pool, with any content. A scan reads millions of variants, and must not allocate for each.</summary>
internal readonly ref struct Borrowed<T>
{
    public Borrowed(int length)
    {
        Array = ArrayPool<T>.Shared.Rent(length);
        Span = Array.AsSpan(0, length);
    }

    /// <summary>The whole array, which can be longer than was asked for.</summary>
    public T[] Array { get; }

    public Span<T> Span { get; }

    public void Dispose() => ArrayPool<T>.Shared.Return(Array);
}
