namespace Glmaspu.Genetics;

/// <summary>Walks through a record of little-endian fields, and reports one that is too short as damage.</summary>
internal ref struct ByteCursor(ReadOnlySpan<byte> bytes, ByteSource source)
{
    private ReadOnlySpan<byte> _rest = bytes;

    public readonly ReadOnlySpan<byte> Rest => _rest;

    /// <summary>The value at an index of an array packed from the low bits up, with up to 32 bits a value.</summary>
    public static uint Packed(ReadOnlySpan<byte> packed, long index, int bits)
    {
        long first = index * bits;
        ulong window = 0;
        for (int at = (int)(first >> 3), shift = 0; shift < (first & 7) + bits; at++, shift += 8)
            window |= (ulong)packed[at] << shift;
        return (uint)((window >> (int)(first & 7)) & ((1UL << bits) - 1));
    }

    public readonly GlmaspuException Damaged(string cause) => source.Damaged(cause);

    public ReadOnlySpan<byte> Take(long count)
    {
        if (count < 0 || count > _rest.Length)
            throw Damaged("a record is shorter than its contents");
        ReadOnlySpan<byte> taken = _rest[..(int)count];
        _rest = _rest[(int)count..];
        return taken;
    }

    /// <summary>The bytes that hold this many bits.</summary>
    public ReadOnlySpan<byte> TakeBits(long count) => Take((count + 7) / 8);

    /// <summary>An unsigned integer of one to four bytes.</summary>
    public uint Unsigned(int size) => Packed(Take(size), 0, 8 * size);

    /// <summary>A base-128 integer, low digits first.</summary>
    public long Varint()
    {
        long value = 0;
        for (int shift = 0; shift < 35; shift += 7)
        {
            byte digit = Take(1)[0];
            value |= (long)(digit & 0x7F) << shift;
            if (digit < 0x80)
                return value;
        }
        throw Damaged("a number in a record is too long");
    }
}
