using Microsoft.Win32.SafeHandles;

namespace Glmaspu.Genetics;

/// <summary>The bytes of a file as they are on disk.</summary>
internal sealed class FileBytes : ByteSource
{
    private readonly SafeFileHandle _handle;
    private readonly bool _ownsHandle;

    /// <param name="path">The user's file.</param>
    /// <param name="copy">The file to read in its place, if any.</param>
    /// <param name="ownsCopy">Whether to close that copy at the end.</param>
    public FileBytes(string path, SafeFileHandle? copy = null, bool ownsCopy = true)
        : base(path)
    {
        _handle = copy ?? File.OpenHandle(path, share: FileShare.Read | FileShare.Delete);
        _ownsHandle = copy is null || ownsCopy;
        Length = RandomAccess.GetLength(_handle);
    }

    public override long Length { get; }

    public override void Read(long offset, Span<byte> buffer)
    {
        try
        {
            ReadWatch.Note(Path, offset, buffer.Length);
            while (!buffer.IsEmpty)
            {
                int read = RandomAccess.Read(_handle, buffer, offset);
                if (read == 0)
                    throw Damaged($"it ends at byte {offset}, before its data does");
                buffer = buffer[read..];
                offset += read;
            }
        }
        catch (IOException error)
        {
            throw new GlmaspuException($"'{Path}' cannot be read: {error.Message}", error);
        }
    }

    public override (long Start, int Count, long Next) ReadStretch(long offset, Span<byte> buffer)
    {
        int count = (int)Math.Clamp(Length - offset, 0, buffer.Length);
        if (count > 0)
            Read(offset, buffer[..count]);
        return (offset, count, offset + count);
    }

    public override void Dispose()
    {
        if (_ownsHandle)
            _handle.Dispose();
    }
}
