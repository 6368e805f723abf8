using Glmaspu.Data;

namespace Glmaspu.Scans;

/// <summary>Divides a scan, and puts it together again.</summary>
internal static class Shards
{
    public const int Most = 100_000;

    /// <summary>What testing a set costs beyond its variables, in variables.</summary>
    private const int Overhead = 5;

    /// <summary>The shard's sets, in input order. The largest set goes first, each to the shard with the least work so far.</summary>
    public static int[] Positions(Shard shard, int[] sizes)
    {
        var loads = new PriorityQueue<int, (long Work, int Index)>(
            Enumerable.Range(1, shard.Count).Select(index => (index, (0L, index)))
        );
        List<int> own = [];
        foreach (int position in Enumerable.Range(0, sizes.Length).OrderByDescending(position => sizes[position]))
        {
            loads.TryDequeue(out int index, out (long Work, int) load);
            loads.Enqueue(index, (load.Work + (sizes[position] > 0 ? sizes[position] + Overhead : 0), index));
            if (index == shard.Index)
                own.Add(position);
        }
        return [.. own.Order()];
    }

    public static ScanResult Merge(IReadOnlyList<string> paths)
    {
        if (paths.Count == 0)
            throw new GlmaspuException("There are no shards to merge. Name their files.");
        ScanResult[] shards = [.. paths.Select(ScanFile.Read)];
        ScanRecord first = shards[0].Record;
        // Comparing across formats reads the genotypes whole, so only the first shard of each format is compared so.
        Dictionary<int, ScanRecord> firstOfFormat = [];
        var seen = new Dictionary<int, string>();
        foreach ((string path, ScanRecord record) in paths.Zip(shards.Select(shard => shard.Record)))
        {
            Shard shard = record.Shard
                ?? throw new GlmaspuException(
                    $"'{path}' is a whole scan, not a shard. Merge only files that were made with the shard option."
                );
            string[] differences =
            [
                .. record.DifferencesFrom(firstOfFormat.GetValueOrDefault(record.FormatVersion, first)),
                .. shard.Count == first.Shard!.Count ? [] : new[] { "number of shards" },
            ];
            if (differences.Length > 0)
                throw new GlmaspuException(
                    $"'{path}' and '{paths[0]}' are not shards of one scan: they differ in {Spelling.Few(differences)}."
                );
            firstOfFormat.TryAdd(record.FormatVersion, record);
            if (!seen.TryAdd(shard.Index, path))
                throw new GlmaspuException(
                    $"Shard {shard.Index}/{shard.Count} is given twice, as '{seen[shard.Index]}' and '{path}'. Give each once."
                );
        }
        if (
            Enumerable
                .Range(1, first.Shard!.Count)
                .Except(seen.Keys)
                .Select(index => $"{index}/{first.Shard.Count}")
                .ToArray() is
            { Length: > 0 } missing
        )
            throw new GlmaspuException(
                $"Shards are missing: {Spelling.Few(missing)}. Run them, and merge all {first.Shard.Count}."
            );

        ScanColumns columns = shards.MaxBy(shard => shard.Columns.Names.Count)!.Columns;
        (int Position, ScanRow[] Rows)[] sets =
        [
            .. shards
                .SelectMany(shard => shard.Record.Positions.Zip(shard.Rows.Chunk(first.RowsPerSet)))
                .OrderBy(set => set.First),
        ];
        if (!sets.Select(set => set.Position).SequenceEqual(Enumerable.Range(0, first.Sets)))
            throw new GlmaspuException(
                "The shards do not hold each set exactly once; different versions of Glmaspu may have divided them. Run them all with one version."
            );
        ScanRecord[] records = [.. shards.Select(shard => shard.Record)];
        List<string> warnings = [.. records.SelectMany(record => record.Warnings).Distinct()];
        ScanRecord whole = records.MaxBy(record => record.FormatVersion)! with
        {
            Shard = null,
            Positions = [.. Enumerable.Range(0, first.Sets)],
            Engines = [.. records.SelectMany(record => record.Engines).Distinct().Order()],
            Inputs = ShardInputs.Join([.. paths.Zip(records)], warnings),
            Warnings = warnings,
        };
        ScanRow[] rows = [.. sets.SelectMany(set => set.Rows).Select(row => row.Under(columns))];
        return new(whole, columns, Multiplicity.Adjust(rows));
    }
}
