using System.Buffers;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Lanes for any slab, from the shared pool: a scan needs several for every set.</summary>
internal readonly ref struct SlabBuffer()
{
    private readonly float[] _values = ArrayPool<float>.Shared.Rent(RowSampler.SlabRows * Lanes.Width);

    public Span<float> For(SubjectRows.Slab slab) => _values.AsSpan(0, slab.Length);

    public void Dispose() => ArrayPool<float>.Shared.Return(_values);
}
