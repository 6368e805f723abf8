using System.Collections.Concurrent;

namespace Glmaspu.Scans;

/// <summary>The checksum of every block that a scan's rows were made from, in the files that are only sampled. Thread-safe.</summary>
internal sealed class BlockLog : IDisposable
{
    private readonly Watched[] _files;

    public BlockLog(IEnumerable<ScanInput> inputs) =>
        _files = [.. inputs.Where(input => input.IsSampled).Select(input => new Watched(input.Path))];

    /// <summary>Hears of a read. A block counts as known only once it waits to be saved, so no row can be saved before it.</summary>
    public void Note(string path, long offset, long count)
    {
        if (Array.Find(_files, file => file.Path == path) is not { } file)
            return;
        long last = (offset + count - 1) / file.Blocks.BlockLength;
        for (int block = (int)(offset / file.Blocks.BlockLength); block <= last; block++)
        {
            if (file.Known.ContainsKey(block))
                continue;
            uint checksum = file.Blocks.ChecksumOf(block);
            file.Unsaved.Enqueue(new(block, checksum));
            file.Known.TryAdd(block, checksum);
        }
    }

    /// <summary>For rows of format 1, which do not say what they read.</summary>
    public void NoteEverything()
    {
        foreach (Watched file in _files)
            Note(file.Path, 0, file.Blocks.Count * file.Blocks.BlockLength);
    }

    /// <summary>The blocks that are new since the last call, by the file's place among the sampled ones.</summary>
    public List<(int File, string Blocks)> TakeUnsaved()
    {
        List<(int, string)> unsaved = [];
        foreach ((int place, Watched file) in _files.Index())
        {
            Dictionary<int, uint> fresh = [];
            while (file.Unsaved.TryDequeue(out KeyValuePair<int, uint> block))
                fresh.TryAdd(block.Key, block.Value);
            if (fresh.Count > 0)
                unsaved.Add((place, FileBlocks.Format(fresh)));
        }
        return unsaved;
    }

    /// <summary>Takes over the blocks of an earlier run, after reading them again.</summary>
    /// <exception cref="GlmaspuException">One has changed.</exception>
    public void Confirm(int place, string? blocks, string output, CancellationToken cancellation)
    {
        Watched file = _files[place];
        foreach ((int block, uint checksum) in FileBlocks.Parse(blocks))
        {
            cancellation.ThrowIfCancellationRequested();
            if (file.Blocks.ChecksumOf(block) != checksum)
                throw new GlmaspuException(
                    $"'{output}' is from another scan, which differs in 'genotypes': '{file.Path}' has changed {file.Blocks.Describe(block)}. Choose another output file, or use --force to replace it."
                );
            if (file.Known.TryAdd(block, checksum))
                file.Unsaved.Enqueue(new(block, checksum));
        }
    }

    /// <summary>The inputs, each sampled one with its blocks.</summary>
    public ScanInput[] Complete(IEnumerable<ScanInput> inputs)
    {
        var files = new Queue<Watched>(_files);
        return
        [
            .. inputs.Select(input =>
                input.IsSampled ? input with { Blocks = FileBlocks.Format(files.Dequeue().Known) } : input
            ),
        ];
    }

    public void Dispose()
    {
        foreach (Watched file in _files)
            file.Blocks.Dispose();
    }

    private sealed class Watched(string path)
    {
        public string Path { get; } = path;

        public FileBlocks Blocks { get; } = new(path);

        public ConcurrentDictionary<int, uint> Known { get; } = [];

        public ConcurrentQueue<KeyValuePair<int, uint>> Unsaved { get; } = [];
    }
}
