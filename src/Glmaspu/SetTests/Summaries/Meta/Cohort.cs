using Glmaspu.Data;

namespace Glmaspu.SetTests;

/// <summary>One cohort's summaries, which may lie in several files: the shards of a scan, or a scan for each chromosome.</summary>
internal sealed class Cohort(string name, SummaryFile[] files)
{
    private readonly Dictionary<string, (SummaryFile File, RecordLink Link, int Variants)> _sets = [];

    public string Name { get; } = name;

    public IReadOnlyList<SummaryFile> Files { get; } = files;

    public CohortHeader Header => Files[0].Header;

    /// <summary>Groups files by their subjects, in the order given.</summary>
    /// <exception cref="GlmaspuException">A cohort comes twice or lacks a shard, or the cohorts do not mix.</exception>
    public static Cohort[] Of(IReadOnlyList<SummaryFile> files)
    {
        foreach (SummaryFile file in files)
            RequireSameKind(files[0], file);
        if (
            files.Where(file => file.Header.Build is not null).DistinctBy(file => file.Header.Build).ToArray()
            is [var one, var other, ..]
        )
            throw new GlmaspuException(
                $"The genome builds differ: '{one.Path}' is {one.Header.Build}, and '{other.Path}' is {other.Header.Build}. Lift the genotypes of one over, and save its summaries again."
            );
        foreach (IGrouping<string, SummaryFile> same in files.GroupBy(file => file.Header.SamplesKey))
        {
            if (same.DistinctBy(file => file.Header.OutcomesKey).ToArray() is [var first, var second, ..])
                throw Twice(first, second);
        }

        SummaryFile[][] groups = [.. files.GroupBy(file => file.Header.OutcomesKey).Select(same => InOrder([.. same]))];
        string[] names = Array.ConvertAll(groups, group => NameOf(group, Path.GetFileNameWithoutExtension));
        if (names.Distinct().Count() < names.Length)
            names = Array.ConvertAll(groups, group => NameOf(group, path => Path.ChangeExtension(path, null)));
        return [.. groups.Zip(names, (group, name) => new Cohort(name, group))];
    }

    /// <summary>Reads through the files, and notes where each set lies. The sets come in the order of their scans.</summary>
    /// <param name="take">Sees each set once, without its correlations.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public NamedSet[] List(Action<StoredSet> take, CancellationToken cancellation)
    {
        List<(int Scan, int Position, NamedSet Set)> listed = [];
        int scan = 0;
        foreach (SummaryFile file in Files)
        {
            scan += file.Header.ShardIndex == 1 ? 1 : 0;
            foreach ((StoredSet set, RecordLink link) in file.List())
            {
                cancellation.ThrowIfCancellationRequested();
                listed.Add((scan, set.Position, set.Set));
                take(set);
                // A scan of one chromosome lists the other chromosomes' genes as empty.
                int size = set.Failure is null ? set.Variants.Length : CohortSummarizer.MostVariants;
                if (_sets.TryGetValue(set.Set.Name, out var earlier) && earlier.Variants > 0 && size > 0)
                    throw Twice(earlier.File, file);
                if (earlier.Variants == 0)
                    _sets[set.Set.Name] = (file, link, size);
            }
        }
        return [.. listed.OrderBy(each => (each.Scan, each.Position)).Select(each => each.Set)];
    }

    public int SizeOf(string set) => _sets.GetValueOrDefault(set).Variants;

    /// <summary>Null if the cohort did not scan the set.</summary>
    public StoredSet? Load(string set) => _sets.TryGetValue(set, out var place) ? place.File.Load(place.Link) : null;

    private static GlmaspuException Twice(SummaryFile first, SummaryFile second) =>
        new(
            $"'{first.Path}' and '{second.Path}' are of the same subjects, who would count twice. Give each cohort once."
        );

    private static void RequireSameKind(SummaryFile first, SummaryFile other)
    {
        if (first.Header.Family != other.Header.Family)
            throw new GlmaspuException(
                $"'{first.Path}' is of the {first.Header.Family} family, and '{other.Path}' of the {other.Header.Family} family. Their effects have different scales, and do not add. Fit every cohort with one family."
            );
        if (first.Header.Autosomes != other.Header.Autosomes)
            throw new GlmaspuException(
                $"'{first.Path}' and '{other.Path}' are of species with different numbers of autosomes."
            );
    }

    /// <summary>Each scan's shards together, and ascending.</summary>
    private static SummaryFile[] InOrder(SummaryFile[] files)
    {
        List<SummaryFile> ordered = [];
        foreach (var scan in files.GroupBy(file => (file.Header.ScanKey, file.Header.ShardCount)))
        {
            SummaryFile[] shards = [.. scan.OrderBy(file => file.Header.ShardIndex)];
            for (int k = 1; k < shards.Length; k++)
            {
                if (shards[k].Header.ShardIndex == shards[k - 1].Header.ShardIndex)
                    throw Twice(shards[k - 1], shards[k]);
            }
            ordered.AddRange(shards);
            int count = scan.Key.ShardCount;
            string[] missing =
            [
                .. Enumerable
                    .Range(1, count)
                    .Except(shards.Select(file => file.Header.ShardIndex))
                    .Select(index => $"{index}/{count}"),
            ];
            if (missing.Length > 0)
                throw new GlmaspuException(
                    $"'{shards[0].Path}' is a shard, and others of its scan are missing: {Spelling.Few(missing)}. Give all {count}, made with the same options."
                );
        }
        if (Array.Find(files, file => file.Header.Formula != files[0].Header.Formula) is { } otherModel)
            throw Twice(files[0], otherModel);
        return [.. ordered];
    }

    /// <summary>What its files' names have in common.</summary>
    private static string NameOf(SummaryFile[] files, Func<string, string> stemOf)
    {
        string[] stems = Array.ConvertAll(files, file => stemOf(file.Path));
        string shared = stems[0]
            [..stems.Min(stem => stem.AsSpan().CommonPrefixLength(stems[0]))]
            .TrimEnd('.', '_', '-');
        return shared.Length > 0 ? shared : stems[0];
    }
}
