using System.Text;

namespace Glmaspu.Genetics;

/// <summary>Stores short lines as UTF-8 in large blocks, in a fraction of the memory of as many strings.</summary>
internal sealed class TextPool
{
    private const int FirstBlockSize = 1 << 12,
        MaxBlockSize = 1 << 22;

    /// <summary>A handle is a block's number above half of a line's place in it. Lines start at even places, so 32 bits reach 8 GB.</summary>
    private const int PlaceBits = 21;

    private readonly List<byte[]> _blocks = [new byte[FirstBlockSize]];
    private int _used;

    public ReadOnlySpan<byte> this[uint handle]
    {
        get
        {
            ReadOnlySpan<byte> rest = _blocks[(int)(handle >> PlaceBits)].AsSpan(2 * (int)(handle % (1 << PlaceBits)));
            return rest[..rest.IndexOf((byte)'\n')];
        }
    }

    public uint Add(string line)
    {
        int size = Encoding.UTF8.GetByteCount(line) + 1;
        if (_used + size > _blocks[^1].Length)
        {
            if (_blocks.Count == 1 << (32 - PlaceBits))
                throw new GlmaspuException(
                    "The IDs and alleles of one file take more than 8 GB. Divide it, as by chromosome."
                );
            _blocks.Add(new byte[Math.Max(size, Math.Min(MaxBlockSize, 2L * _blocks[^1].Length))]);
            _used = 0;
        }
        uint handle = ((uint)(_blocks.Count - 1) << PlaceBits) | (uint)(_used / 2);
        Encoding.UTF8.GetBytes(line, _blocks[^1].AsSpan(_used));
        _blocks[^1][_used + size - 1] = (byte)'\n';
        _used += size + (size % 2);
        return handle;
    }
}
