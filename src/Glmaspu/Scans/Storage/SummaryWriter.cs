using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu.Scans;

/// <summary>Saves one outcome's summaries of a scan's sets. The file appears only once it is whole, and a run that was stopped goes on.</summary>
internal sealed class SummaryWriter
{
    public const string OutcomePlaceholder = "{outcome}";

    /// <summary>Sets are written in order, after each thread has had about this many.</summary>
    private const int SetsPerThread = 16;

    private readonly string _path;
    private readonly NullModel _model;
    private readonly Genotypes _genotypes;
    private readonly CohortSummarizer _summarizer;

    private SummaryWriter(string path, NullModel model, Genotypes genotypes)
    {
        (_path, _model, _genotypes, _summarizer) = (path, model, genotypes, new(model));
        WholeFile.RequireWritable(path);
        OptionRules.Require(
            !File.Exists(path) || SummaryFile.HasSignature(path),
            $"'{path}' exists and is not a file of summaries. Choose another file for them."
        );
    }

    /// <summary>One for each outcome; none unless the options ask for summaries.</summary>
    public static SummaryWriter[] For(SetTester tester, Genotypes? genotypes, ScanOptions options)
    {
        if (options.SaveSummaries is not string path)
            return [];
        OptionRules.Require(genotypes is not null, $"Summaries are of variants, so saving them needs genotypes.");
        OptionRules.Require(
            !options.TestOptions.IsInteraction,
            $"Summaries hold the variants' main effects, and cannot be saved from a test of interactions."
        );
        OptionRules.Require(
            tester.Models.Count == 1 || path.Contains(OutcomePlaceholder, StringComparison.Ordinal),
            $"Each outcome has its own file of summaries. Put {OutcomePlaceholder} in the name, as in \"cohort.{OutcomePlaceholder}.gsum\"."
        );
        static string Safe(string name) =>
            string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or '.' ? letter : '_'));
        string[] paths =
        [
            .. tester.Models.Select(model =>
                path.Replace(OutcomePlaceholder, Safe(model.OutcomeName), StringComparison.Ordinal)
            ),
        ];
        SummaryWriter[] writers =
        [
            .. paths.Zip(tester.Models, (own, model) => new SummaryWriter(own, model, genotypes!)),
        ];
        string[] outputs =
        [
            .. paths,
            .. options.Out is string table
                ? [table, ScanFile.RecordPath(table), ResumeFile.PathFor(table)]
                : Array.Empty<string>(),
        ];
        OptionRules.Require(
            outputs.Select(Path.GetFullPath).Distinct().Count() == outputs.Length,
            $"'{path}' would be the file of two outputs. Choose another file for the summaries."
        );
        return writers;
    }

    /// <param name="record">The scan's, with the checksums of its inputs.</param>
    /// <param name="sets">All its sets, of which the record says which are this shard's.</param>
    /// <param name="force">Whether to start afresh.</param>
    /// <param name="workers">The threads.</param>
    public void Write(ScanRecord record, SetCollection sets, bool force, Workers workers)
    {
        CohortHeader header = HeaderOf(record);
        if (!force && File.Exists(_path))
        {
            var stored = new SummaryFile(_path);
            OptionRules.Require(
                IsSame(stored.Header, header) && stored.WholePart().Sets == header.Sets,
                $"'{_path}' holds the summaries of another scan, or is cut off. Choose another file, or use --force to replace it."
            );
            return;
        }

        string unfinished = ResumeFile.PathFor(_path);
        (int Sets, RecordLink Next)? saved = force ? null : SavedPart(unfinished, header);
        using (
            var file = new FileStream(
                unfinished,
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None,
                bufferSize: 0
            )
        )
        {
            file.SetLength(saved?.Next.Offset ?? 0);
            (int done, RecordLink next) = saved ?? (0, SummaryFile.Begin(file, header));
            foreach (int[] batch in record.Positions.Skip(done).Chunk(SetsPerThread * workers.Threads))
            {
                workers.Report("summaries", done, header.Sets);
                var frames = new byte[batch.Length][];
                workers.For(batch.Length, k => frames[k] = Summarize(batch[k], sets[batch[k]], workers.Silent));
                foreach (byte[] frame in frames)
                    next = SummaryFile.Append(file, next, frame);
                done += batch.Length;
            }
            file.Flush(flushToDisk: true);
        }
        File.Move(unfinished, _path, overwrite: true);
    }

    private static bool IsSame(CohortHeader stored, CohortHeader wanted) =>
        (stored.ScanKey, stored.OutcomesKey, stored.ShardIndex, stored.ShardCount)
        == (wanted.ScanKey, wanted.OutcomesKey, wanted.ShardIndex, wanted.ShardCount);

    /// <summary>Null if there is nothing of this scan and version to go on from.</summary>
    private static (int Sets, RecordLink Next)? SavedPart(string path, CohortHeader wanted)
    {
        try
        {
            var begun = new SummaryFile(path);
            return IsSame(begun.Header, wanted) && begun.Header.PackageVersion == wanted.PackageVersion
                ? begun.WholePart()
                : null;
        }
        catch (GlmaspuException)
        {
            return null;
        }
    }

    private CohortHeader HeaderOf(ScanRecord record)
    {
        string?[] ids = SampleIds
            .Of(_model.Subjects.Data, _genotypes.Options.IdColumn)
            .Take(_model.Subjects.Rows)
            .Individuals;
        return _summarizer.Header() with
        {
            OutcomesKey = Checksum.Of(
                ids.Zip(_model.Glm.Y, (id, y) => FormattableString.Invariant($"{id}\t{y:g8}"))
                    .Order(StringComparer.Ordinal)
            ),
            SamplesKey = Checksum.Of(ids.Order(StringComparer.Ordinal).Append(record.Settings[ScanInputs.Genotypes])),
            ScanKey = Checksum.Of(record.Settings.Select(setting => $"{setting.Key}={setting.Value}")),
            Build = _genotypes.Parts.Select(file => file.Build?.Name).FirstOrDefault(name => name is not null),
            Autosomes = _genotypes.Options.Autosomes,
            Sets = record.Positions.Count,
            ShardIndex = record.Shard?.Index ?? 1,
            ShardCount = record.Shard?.Count ?? 1,
        };
    }

    private byte[] Summarize(int position, NamedSet set, Workers workers)
    {
        StoredSet stored;
        try
        {
            stored = _summarizer.Summarize(position, set, _genotypes.Select(set).Open(_model.Subjects), workers);
        }
        catch (GlmaspuException failure) when (failure.InnerException is not IOException)
        {
            // The message could name a file or a sample, which must not leave the site.
            stored = new(position, set, [], StoredCorrelations.Empty) { Failure = "Its own scan says why." };
        }
        return SummaryFile.Compress(SetCodec.Encode(stored));
    }
}
