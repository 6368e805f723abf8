using System.Runtime.CompilerServices;

namespace Glmaspu.Numerics;

/// <summary>A zeroed, pinned array that starts on a cache line: a vector load that straddles two costs twice as much.</summary>
internal sealed unsafe class AlignedArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;
    private readonly T[] _storage;
    private readonly int _start;

    public AlignedArray(int length)
    {
        _storage = GC.AllocateArray<T>(length + (CacheLine / sizeof(T)), pinned: true);
        _start = (int)(-(nint)Unsafe.AsPointer(ref _storage[0]) & (CacheLine - 1)) / sizeof(T);
        Length = length;
    }

    public int Length { get; }

    public Span<T> Span => _storage.AsSpan(_start, Length);

    public ref T GetPinnableReference() => ref _storage[_start];
}
