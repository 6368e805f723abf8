using System.Collections.Concurrent;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Glmaspu.Data;

/// <summary>Opens a user's file, whatever its compression and encoding, and reports what goes wrong as bad input.</summary>
internal sealed class InputFile
{
    /// <summary>What each pipe held when it was last read, so that a checksum is of the data and not of the drained pipe.</summary>
    private static readonly ConcurrentDictionary<string, SafeFileHandle> Drained = [];

    private readonly Windows1252Fallback _fallback = new();

    /// <summary>The encoding that the user gave for text without a byte-order mark.</summary>
    private readonly Encoding? _encoding;

    static InputFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public InputFile(string path, string? encoding = null)
    {
        Path = path;
        _encoding = encoding is null ? null : EncodingNamed(encoding);
        RequireExists(path);
        Piped = Guard(path, () =>
        {
            using Stream stream = OpenShared(path);
            return stream.CanSeek ? null : Spool.Of(stream);
        });
        if (Piped is null)
            Drained.TryRemove(path, out _);
        else
            Drained[path] = Piped;
    }

    /// <summary>A pipe can be read only once, so its bytes are kept. Null for an ordinary file.</summary>
    public SafeFileHandle? Piped { get; }

    public string Path { get; }

    /// <summary>Whether any text that was read had to be taken as Windows-1252.</summary>
    public bool HasLegacyText => _fallback.WasUsed;

    /// <summary>The extension in lower case, ignoring that of the compression.</summary>
    public string Extension
    {
        get
        {
            string name = Path.ToLowerInvariant(),
                last = System.IO.Path.GetExtension(name);
            return last is ".gz" or ".bgz" or ".zst" ? System.IO.Path.GetExtension(name[..^last.Length]) : last;
        }
    }

    /// <summary>Whether the path was a pipe when it was last read.</summary>
    public static bool WasPiped(string path) => Drained.ContainsKey(path);

    /// <summary>The bytes of a file that was read before, as they are stored.</summary>
    public static Stream OpenAgain(string path) =>
        Drained.TryGetValue(path, out SafeFileHandle? spool) ? Spool.OpenRead(spool) : OpenShared(path);

    public static void RequireExists(string path)
    {
        if (File.Exists(path))
            return;
        if (Directory.Exists(path))
            throw new GlmaspuException($"'{path}' is a folder. Give the path of a file.");
        string folder = System.IO.Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        IEnumerable<string> neighbors = Directory.Exists(folder)
            ? Directory
                .EnumerateFiles(folder, "*", new EnumerationOptions())
                .Select(file => System.IO.Path.GetFileName(file))
            : [];
        throw new GlmaspuException(
            $"The file '{path}' does not exist.{Spelling.Suggest(System.IO.Path.GetFileName(path), neighbors)}"
        );
    }

    /// <summary>Runs a read, turning the failures of the file system and of decompression into messages that name the file.</summary>
    public static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or ZstdSharp.ZstdException)
        {
            throw Damaged(path, "its compressed data cannot be unpacked", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new GlmaspuException($"'{path}' cannot be read: {error.Message}", error);
        }
    }

    public static GlmaspuException Damaged(string path, string cause, Exception? error = null) =>
        new($"'{path}' is cut off or damaged: {cause}. Copy or make the file again.", error);

    /// <summary>The first bytes after decompression; fewer if the file is shorter.</summary>
    public byte[] Peek(int count) => Guard(Path, () =>
        {
            using Stream stream = OpenBytes();
            byte[] start = new byte[count];
            return start[..stream.ReadAtLeast(start, count, throwOnEndOfStream: false)];
        });

    /// <summary>The bytes, unpacked if they are gzip or Zstandard.</summary>
    public Stream OpenBytes()
    {
        Stream raw = OpenRaw();
        Span<byte> magic = stackalloc byte[6];
        magic = magic[..raw.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false)];
        raw.Position = 0;
        string? unsupported = magic switch
        {
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41] => "bzip2",
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0] => "xz",
            _ => null,
        };
        if (unsupported is not null)
        {
            raw.Dispose();
            throw new GlmaspuException(
                $"'{Path}' is compressed with {unsupported}, which is not supported. Unpack it, or use gzip."
            );
        }
        return magic switch
        {
            [0x1F, 0x8B, ..] => new WholeGzipStream(raw),
            // Zstandard can start with a frame to skip (RFC 8878, 3.1.2).
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] =>
                new ZstdSharp.DecompressionStream(raw, leaveOpen: false),
            _ => raw,
        };
    }

    /// <summary>The unpacked bytes, for formats that jump about.</summary>
    public Stream OpenSeekable()
    {
        Stream stream = OpenBytes();
        if (stream.CanSeek)
            return stream;
        using (stream)
            return Buffered(stream);
    }

    public TextReader OpenText()
    {
        byte[] start = Peek(512);
        int evenZeros = start.Where((value, i) => value == 0 && i % 2 == 0).Count(),
            oddZeros = start.Count(value => value == 0) - evenZeros;
        var utf8 = Encoding.GetEncoding("utf-8", EncoderFallback.ExceptionFallback, _fallback);
        Encoding encoding = start switch
        {
            [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..] => utf8,
            _ when _encoding is not null => _encoding,
            _ when oddZeros > start.Length / 4 && evenZeros < oddZeros / 8 + 1 => Encoding.Unicode,
            _ when evenZeros > start.Length / 4 && oddZeros < evenZeros / 8 + 1 => Encoding.BigEndianUnicode,
            _ when evenZeros + oddZeros > 0 => throw new GlmaspuException(
                $"'{Path}' has zero bytes, so it is not a text file. Check that it is the file you mean."
            ),
            _ => utf8,
        };
        return new StreamReader(OpenBytes(), encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
    }

    /// <summary>A spreadsheet program holds its file open for writing.</summary>
    private static FileStream OpenShared(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    private Stream OpenRaw() => Piped is null ? OpenShared(Path) : Spool.OpenRead(Piped);

    private static MemoryStream Buffered(Stream stream)
    {
        var copy = new MemoryStream();
        stream.CopyTo(copy);
        copy.Position = 0;
        return copy;
    }

    private static Encoding EncodingNamed(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (ArgumentException error)
        {
            throw new GlmaspuException(
                $"There is no encoding called '{name}'. Use a name such as utf-8, windows-1250 or shift_jis.",
                error
            );
        }
    }
}
