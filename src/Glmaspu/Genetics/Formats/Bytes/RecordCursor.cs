using System.Buffers;
using System.Text;

namespace Glmaspu.Genetics;

/// <summary>Walks forward through a file's lines or fields, and knows the offset of each. What it returns is valid until its next use.</summary>
/// <param name="source">The file.</param>
/// <param name="start">Where to begin.</param>
/// <param name="stretchLength">How much to read at a time.</param>
internal sealed class RecordCursor(ByteSource source, long start, int stretchLength = 1 << 16)
{
    private const int LongestRecord = 1 << 30;

    private readonly byte[] _stretch = new byte[stretchLength];

    /// <summary>What spans several stretches. It grows only as bytes arrive, so a damaged length cannot exhaust the memory.</summary>
    private readonly ArrayBufferWriter<byte> _joined = new();
    private long _stretchStart;
    private long _next = start;
    private int _at;
    private int _end;

    /// <summary>The number of lines that were read.</summary>
    public int Lines { get; private set; }

    /// <summary>The offset of the next byte.</summary>
    public long Offset => HasMore() ? _stretchStart + _at : _next;

    private ReadOnlySpan<byte> Loaded => _stretch.AsSpan(_at.._end);

    public bool HasMore()
    {
        if (_at == _end)
        {
            (_stretchStart, _end, _next) = source.ReadStretch(_next, _stretch);
            _at = 0;
        }
        return _at < _end;
    }

    /// <summary>Whether the next byte is this one.</summary>
    public bool IsAt(char first) => HasMore() && _stretch[_at] == first;

    /// <summary>The next line with its line end, if it has one.</summary>
    public ReadOnlySpan<byte> ReadLine()
    {
        Lines++;
        _joined.ResetWrittenCount();
        while (HasMore())
        {
            int length = Loaded.IndexOf((byte)'\n') + 1;
            if (length > 0 && _joined.WrittenCount == 0)
                return Advance(length);
            Join(length > 0 ? length : Loaded.Length);
            if (length > 0)
                break;
        }
        return _joined.WrittenSpan;
    }

    public ReadOnlySpan<byte> Take(long count)
    {
        if (count <= Loaded.Length)
            return Advance((int)count);
        _joined.ResetWrittenCount();
        while (_joined.WrittenCount < count)
        {
            if (!HasMore() || count > source.Length)
                throw EndsEarly();
            Join((int)Math.Min(count - _joined.WrittenCount, Loaded.Length));
        }
        return _joined.WrittenSpan;
    }

    public void Skip(long count)
    {
        if (source is FileBytes && count > Loaded.Length)
        {
            (_next, _at) = (_next + count - Loaded.Length, _end);
            if (_next > source.Length)
                throw EndsEarly();
            return;
        }
        while (count > 0)
            count -= HasMore() ? Advance((int)Math.Min(count, Loaded.Length)).Length : throw EndsEarly();
    }

    /// <summary>A little-endian integer of one to four bytes.</summary>
    public uint Unsigned(int size) => ByteCursor.Packed(Take(size), 0, 8 * size);

    public string Text(long length) => Encoding.UTF8.GetString(Take(length));

    private ReadOnlySpan<byte> Advance(int count)
    {
        _at += count;
        return _stretch.AsSpan(_at - count, count);
    }

    private void Join(int count)
    {
        if (_joined.WrittenCount > LongestRecord - count)
            throw source.Damaged("a record is longer than 1 GB");
        _joined.Write(Advance(count));
    }

    private GlmaspuException EndsEarly() => source.Damaged("it ends within a record");
}
