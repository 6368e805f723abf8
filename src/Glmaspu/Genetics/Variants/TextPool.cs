using System.Text;

namespace Glmaspu.Genetics;

/// <summary>Stores short lines as UTF-8 in large blocks, in a fraction of the memory of as many strings.</summary>
internal sealed class TextPool
{
    private const int FirstBlockSize = 1 << 12,
        MaxBlockSize = 1 << 22;

    private readonly List<byte[]> _blocks = [new byte[FirstBlockSize]];
    private int _used;

    public ReadOnlySpan<byte> this[long handle]
    {
        get
        {
            ReadOnlySpan<byte> rest = _blocks[(int)(handle >> 32)].AsSpan((int)handle);
            return rest[..rest.IndexOf((byte)'\n')];
        }
    }

    public long Add(string line)
    {
        int size = Encoding.UTF8.GetByteCount(line) + 1;
        if (_used + size > _blocks[^1].Length)
        {
            _blocks.Add(new byte[Math.Max(size, Math.Min(MaxBlockSize, 2L * _blocks[^1].Length))]);
            _used = 0;
        }
        long handle = ((long)(_blocks.Count - 1) << 32) | (uint)_used;
        Encoding.UTF8.GetBytes(line, _blocks[^1].AsSpan(_used));
        _used += size;
        _blocks[^1][_used - 1] = (byte)'\n';
        return handle;
    }
}
