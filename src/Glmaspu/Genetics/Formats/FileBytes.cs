using Microsoft.Win32.SafeHandles;

namespace Glmaspu.Genetics;

/// <summary>The bytes of a file as they are on disk.</summary>
internal sealed class FileBytes : ByteSource
{
    private readonly SafeFileHandle _handle;

    /// <param name="path">The user's file.</param>
    /// <param name="copy">The file to read in its place, if any.</param>
    public FileBytes(string path, string? copy = null)
        : base(path)
    {
        _handle = File.OpenHandle(copy ?? path, share: FileShare.Read | FileShare.Delete);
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

    public override void Dispose() => _handle.Dispose();
}
