using Microsoft.Win32.SafeHandles;

namespace Glmaspu.Data;

/// <summary>A stream's bytes in a temporary file, where they can be read again and at any offset.</summary>
internal static class Spool
{
    /// <summary>The file is unlinked at once, so that not even a kill leaves it behind.</summary>
    public static SafeFileHandle Of(Stream stream)
    {
        string copy = Path.GetTempFileName();
        try
        {
            using (FileStream writer = File.OpenWrite(copy))
                stream.CopyTo(writer);
            return File.OpenHandle(copy, share: FileShare.Read | FileShare.Delete);
        }
        finally
        {
            File.Delete(copy);
        }
    }

    /// <summary>A reader with a position of its own, which leaves the file open.</summary>
    public static Stream OpenRead(SafeFileHandle spool) => new BufferedStream(new Reader(spool));

    private sealed class Reader(SafeFileHandle spool) : ForwardStream
    {
        public override bool CanSeek => true;

        public override long Length { get; } = RandomAccess.GetLength(spool);

        public override long Position { get; set; }

        public override int Read(Span<byte> buffer)
        {
            int read = RandomAccess.Read(spool, buffer, Position);
            Position += read;
            return read;
        }

        public override long Seek(long offset, SeekOrigin origin) =>
            Position = origin switch
            {
                SeekOrigin.Begin => offset,
                SeekOrigin.Current => Position + offset,
                _ => Length + offset,
            };
    }
}
