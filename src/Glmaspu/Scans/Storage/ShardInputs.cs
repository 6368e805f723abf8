namespace Glmaspu.Scans;

/// <summary>
/// Makes sure that shards read one and the same large genotype file. Each knows only samples of it and its own blocks, so
/// the proof is that all their blocks match the file as it is now.
/// </summary>
internal static class ShardInputs
{
    /// <summary>The inputs of the merged scan.</summary>
    /// <param name="shards">Their settings are already known to be the same.</param>
    /// <param name="warnings">Receives what could not be made sure of.</param>
    /// <exception cref="GlmaspuException">The genotypes changed between two shards.</exception>
    public static ScanInput[] Join(IReadOnlyList<(string Path, ScanRecord Record)> shards, List<string> warnings)
    {
        int format = shards.Max(shard => shard.Record.FormatVersion);
        (string Path, ScanRecord Record)[] newest = [.. shards.Where(shard => shard.Record.FormatVersion == format)];
        List<ScanInput> joined = [];
        int sampled = 0;
        foreach (ScanInput input in newest[0].Record.Inputs)
        {
            if (!input.IsSampled)
            {
                joined.Add(input);
                continue;
            }
            (string, ScanInput)[] copies =
            [
                .. newest.Select(shard => (shard.Path, shard.Record.SampledInputs()[sampled])),
            ];
            string blocks = FileBlocks.Format(JoinBlocks(copies, newest.Length < shards.Count, warnings));
            joined.Add(input with { FullPath = null, Modified = null, Blocks = blocks });
            sampled++;
        }
        return [.. joined];
    }

    private static Dictionary<int, uint> JoinBlocks(
        (string Shard, ScanInput Input)[] copies,
        bool needsEveryBlock,
        List<string> warnings
    )
    {
        string? path = copies.Select(copy => copy.Input.Find()).FirstOrDefault(found => found is not null);
        if (path is not null)
            return CheckAgainstFile(copies, path, needsEveryBlock);

        Dictionary<int, uint> joined = [];
        foreach ((string shard, ScanInput input) in copies)
        {
            Dictionary<int, uint> own = FileBlocks.Parse(input.Blocks);
            if (!FileBlocks.Agree(own, joined))
                throw Changed(shard, $"it read other bytes of '{input.Path}' than another shard did");
            foreach ((int block, uint checksum) in own)
                joined[block] = checksum;
        }
        if (copies.DistinctBy(copy => copy.Input.Modified).Count() > 1)
            warnings.Add(
                $"The shards read copies of '{copies[0].Input.Path}' from different dates. These agree wherever two shards looked, but a change elsewhere cannot be ruled out without the file. To be sure, merge where it can be read."
            );
        return joined;
    }

    private static Dictionary<int, uint> CheckAgainstFile(
        (string Shard, ScanInput Input)[] copies,
        string path,
        bool needsEveryBlock
    )
    {
        using var file = new FileBlocks(path);
        // A shard of format 1 does not say which blocks it read.
        Dictionary<int, uint> now = Enumerable
            .Range(0, needsEveryBlock ? file.Count : 0)
            .ToDictionary(block => block, file.ChecksumOf);
        foreach ((string shard, ScanInput input) in copies)
        {
            foreach ((int block, uint checksum) in FileBlocks.Parse(input.Blocks))
            {
                if (!now.ContainsKey(block))
                    now[block] = file.ChecksumOf(block);
                if (now[block] != checksum)
                    throw Changed(shard, $"'{path}' has changed {file.Describe(block)} since it was run");
            }
        }
        return now;
    }

    private static GlmaspuException Changed(string shard, string cause) =>
        new($"The shard '{shard}' differs in 'genotypes': {cause}. Run it again with --force.");
}
