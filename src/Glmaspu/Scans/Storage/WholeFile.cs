namespace Glmaspu.Scans;

internal static class WholeFile
{
    /// <summary>The file appears complete or not at all, whatever happens meanwhile.</summary>
    public static void Write(string path, byte[] content) => Write(path, [content]);

    /// <summary>A piece at a time, for a file that is too large to hold twice.</summary>
    public static void Write(string path, IEnumerable<byte[]> pieces)
    {
        RequireWritable(path);
        string unfinished = path + ".writing";
        try
        {
            using (
                var file = new FileStream(unfinished, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0)
            )
            {
                foreach (byte[] piece in pieces)
                    file.Write(piece);
                file.Flush(flushToDisk: true);
            }
            File.Move(unfinished, path, overwrite: true);
        }
        finally
        {
            File.Delete(unfinished);
        }
    }

    public static void RequireWritable(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
            throw new GlmaspuException($"The output '{path}' must be the name of a file.");
        if (Path.GetDirectoryName(Path.GetFullPath(path)) is string folder && !Directory.Exists(folder))
            throw new GlmaspuException($"The folder of '{path}' does not exist. Create it first.");
    }
}
