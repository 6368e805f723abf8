using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Bytes that several threads can read at any offset.</summary>
internal abstract class ByteSource(string path) : IDisposable
{
    public string Path { get; } = path;

    /// <summary>The offset after the last byte.</summary>
    public abstract long Length { get; }

    /// <summary>The bytes of a file after decompression.</summary>
    public static ByteSource Unpacked(InputFile file)
    {
        using Stream unpacked = file.OpenBytes();
        if (unpacked.CanSeek)
            return new FileBytes(file.Path, file.Piped, ownsCopy: false);
        if (unpacked is WholeGzipStream { IsBgzf: true })
            return new BgzfBytes(new FileBytes(file.Path, file.Piped, ownsCopy: false));

        // Other compression cannot be entered midway.
        return new FileBytes(file.Path, Spool.Of(unpacked));
    }

    /// <summary>Reads bytes whose offsets are consecutive: as many as fit, or none at the end.</summary>
    /// <returns>The offset of the first, their number, and the offset after them.</returns>
    public abstract (long Start, int Count, long Next) ReadStretch(long offset, Span<byte> buffer);

    /// <summary>Fills the buffer, or throws if the file ends first.</summary>
    public abstract void Read(long offset, Span<byte> buffer);

    /// <summary>Reads into a borrowed buffer, after checking that the file holds that much.</summary>
    public Borrowed<byte> Borrow(long offset, long count)
    {
        if (offset < 0 || count < 0 || count > Length - offset || count > Array.MaxLength)
            throw Damaged($"{count} bytes are expected at byte {offset}, but it has {Length}");
        var buffer = new Borrowed<byte>((int)count);
        Read(offset, buffer.Span);
        return buffer;
    }

    public GlmaspuException Damaged(string cause) => InputFile.Damaged(Path, cause);

    public abstract void Dispose();
}
