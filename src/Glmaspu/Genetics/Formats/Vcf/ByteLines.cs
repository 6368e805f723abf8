namespace Glmaspu.Genetics;

/// <summary>The lines of UTF-8 text with their byte offsets, which a <see cref="TextReader"/> does not give.</summary>
internal sealed class ByteLines(ByteSource source)
{
    private const int MaxLineLength = 1 << 30;

    private byte[] _buffer = new byte[Math.Min(1 << 20, source.Length)];
    private int _start,
        _end;
    private long _loaded;

    public int Number { get; private set; }

    public long Offset { get; private set; }

    /// <summary>Whether the current line has a line end.</summary>
    public bool IsTerminated { get; private set; }

    /// <summary>The next line without trailing white space, valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        int length;
        while ((length = _buffer.AsSpan(_start.._end).IndexOf((byte)'\n')) < 0 && _loaded < source.Length)
            Load();
        IsTerminated = length >= 0;
        line = _buffer.AsSpan(_start, IsTerminated ? length + 1 : _end - _start);
        if (line.IsEmpty)
            return false;
        (Number, Offset) = (Number + 1, _loaded - (_end - _start));
        _start += line.Length;
        line = (Offset == 0 && line is [0xEF, 0xBB, 0xBF, .. var unmarked] ? unmarked : line).TrimEnd(" \t\r\n"u8);
        return true;
    }

    private void Load()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        if (_end == _buffer.Length)
            Array.Resize(
                ref _buffer,
                _end < MaxLineLength ? 2 * _end : throw source.Damaged($"line {Number + 1} is longer than 1 GB")
            );
        int count = (int)Math.Min(_buffer.Length - _end, source.Length - _loaded);
        source.Read(_loaded, _buffer.AsSpan(_end, count));
        (_end, _loaded) = (_end + count, _loaded + count);
    }
}
