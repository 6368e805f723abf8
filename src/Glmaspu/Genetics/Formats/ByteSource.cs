using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Bytes that several threads can read at any offset.</summary>
internal abstract class ByteSource(string path) : IDisposable
{
    public string Path { get; } = path;

    public abstract long Length { get; }

    /// <summary>The bytes of a file after decompression.</summary>
    public static ByteSource Unpacked(InputFile file)
    {
        using Stream unpacked = file.OpenBytes();
        if (unpacked is FileStream)
            return new FileBytes(file.Path);
        if (unpacked is WholeGzipStream { IsBgzf: true })
            return new BgzfBytes(file.Path);

        // Other compression cannot be entered midway. The copy is unlinked at once, so that not even a kill leaves it behind.
        string copy = System.IO.Path.GetTempFileName();
        try
        {
            using (FileStream writer = File.OpenWrite(copy))
                unpacked.CopyTo(writer);
            return new FileBytes(file.Path, copy);
        }
        finally
        {
            File.Delete(copy);
        }
    }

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
