using Glmaspu.Genetics;
using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu.Scans;

/// <summary>Runs a scan, or the part of it that is not yet on disk.</summary>
internal sealed class Scanner
{
    private readonly Genotypes? _genotypes;
    private readonly SetCollection _sets;
    private readonly ScanOptions _options;
    private readonly SetTester _tester;
    private readonly SummaryWriter[] _writers;

    public Scanner(NullModel model, Genotypes? genotypes, SetCollection sets, ScanOptions options)
        : this(VariantsOf(model, genotypes), sets, options, () => new(model, VariantsOf(model, genotypes), options)) { }

    public Scanner(Outcomes outcomes, Genotypes? genotypes, SetCollection sets, ScanOptions options)
        : this(genotypes, sets, options, () =>
            new(outcomes ?? throw new ArgumentNullException(nameof(outcomes)), genotypes, options)
        ) { }

    private Scanner(Genotypes? genotypes, SetCollection sets, ScanOptions options, Func<SetTester> makeTester)
    {
        ArgumentNullException.ThrowIfNull(sets);
        Check(options, sets, genotypes is not null);
        options.Masks?.RequireFit(genotypes, sets);
        (_genotypes, _sets, _options) = (genotypes, sets, options);
        _tester = makeTester();
        _writers = SummaryWriter.For(_tester, genotypes, options);
    }

    public ScanResult Run(IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        Workers workers = OptionRules.WorkersFor(_options.TestOptions.Threads, progress, cancellation);
        int[] positions = _options.Shard is { } shard
            ? Shards.Positions(shard, [.. _sets.Select(SizeOf)])
            : [.. Enumerable.Range(0, _sets.Count)];
        var record = new ScanRecord
        {
            Settings = ScanSettings.Of(_tester, _genotypes, _options),
            Sets = _sets.Count,
            RowsPerSet = _tester.RowsPerSet,
            Shard = _options.Shard,
            Positions = positions,
            Notes = _tester.Notes,
            Methods = Provenance.Of(_tester.Models, _genotypes, _sets.Origin, _options.TestOptions, _options.Masks),
            Warnings =
            [
                .. _tester.Warnings,
                .. _sets.Warnings,
                .. _genotypes is null ? [] : SetLosses.Of(_sets, _genotypes),
            ],
        };
        if (_options.Out is not null || _writers.Length > 0)
            record = ScanInputs.AddTo(record, _tester.Models, _genotypes, _sets, _options, cancellation);
        // An output that is in the way is refused before any long work.
        ScanResult? finished = _options.Out is null ? null : ScanFile.Finished(_options.Out, record, _options.Force);
        if (_options.Out is not null)
            WholeFile.RequireWritable(_options.Out);
        foreach (SummaryWriter writer in _writers)
            writer.Write(record, _sets, _options.Force, workers);
        if (_options.Out is not string path)
            return Finish(
                record with
                {
                    Inputs = [],
                },
                TestAll(positions, new Dictionary<int, ScanRow[]>(), (_, _) => { }, workers)
            );

        using var blocks = new BlockLog(record.Inputs);
        if (finished is not null)
        {
            foreach ((int place, ScanInput input) in finished.Record.SampledInputs().Index())
                blocks.Confirm(place, input.Blocks, path, cancellation);
            File.Delete(ResumeFile.PathFor(path));
            return finished;
        }
        using var journal = ResumeFile.Open(path, record, _tester.Columns, blocks, _options.Force, cancellation);
        // What force replaces goes now, so that the run can be resumed without force.
        File.Delete(path);
        ScanRow[] rows = ReadWatch.During(blocks.Note, () => TestAll(positions, journal.Rows, journal.Append, workers));
        if (SharedFailure(rows) is not null)
            journal.Delete();
        ScanResult result = Finish(journal.Record with { Inputs = blocks.Complete(record.Inputs) }, rows);
        ScanFile.Write(path, result);
        journal.Delete();
        return result;
    }

    /// <summary>Summaries bring their own.</summary>
    private static Genotypes? VariantsOf(NullModel model, Genotypes? genotypes)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (model is not SummaryModel summaries)
            return genotypes;
        summaries.RequireOwn(genotypes);
        return summaries.Catalog;
    }

    private int SizeOf(NamedSet set) =>
        (_tester.Models[0] as SummaryModel)?.SizeOf(set) ?? _genotypes?.CountVariants(set) ?? set.Members.Count;

    private static void Check(ScanOptions options, SetCollection sets, bool hasGenotypes)
    {
        OptionRules.Require(
            options.Shard is null
                || (
                    options.Shard.Index >= 1
                    && options.Shard.Index <= options.Shard.Count
                    && options.Shard.Count <= Shards.Most
                ),
            $"There is no shard {options.Shard?.Index}/{options.Shard?.Count}. Shards count from 1, as in 1/10 to 10/10, and there are at most {Shards.Most:N0}."
        );
        OptionRules.Require(
            !(options.MinVariables > options.MaxVariables || options.MinGenes > options.MaxGenes),
            $"The least size of a set is above the greatest, which leaves nothing to test."
        );
        OptionRules.Require(
            (options.MinGenes ?? options.MaxGenes) is null || sets.Any(set => set.Members.Count > 0),
            $"Limits on the number of genes apply to pathways. For these sets, limit the number of variables."
        );
        OptionRules.Require(options.TestOptions.Beta0 is null, $"beta0 belongs to one set, so a scan cannot take it.");
        OptionRules.Require(
            options.TestOptions.Weights?.IsPositional != true,
            $"Weights in order belong to one set. For a scan, give them by name or as Beta weights."
        );
        OptionRules.Require(
            hasGenotypes || sets.All(set => set.Regions is null),
            $"These sets are places in the genome, so the scan needs genotypes."
        );
        OptionRules.Require(
            !options.Force || (options.Out ?? options.SaveSummaries) is not null,
            $"force replaces an output file, and none is named."
        );
    }

    /// <summary>When every set fails in the same way, the fault is in the options, not in the sets.</summary>
    private static string? SharedFailure(ScanRow[] rows)
    {
        ScanRow[] tried = [.. rows.Where(row => row.IsWholeSet && (row.IsTested || row.HasFailed))];
        bool isShared =
            tried.DistinctBy(row => row.Set).Count() > 1
            && tried.All(row => row.HasFailed && row.Status == tried[0].Status);
        return isShared ? tried[0].Status[ScanRow.Failed.Length..] : null;
    }

    private ScanResult Finish(ScanRecord record, ScanRow[] rows) =>
        SharedFailure(rows) is string message
            ? throw new GlmaspuException($"No set could be tested. {message}")
            : new(record, _tester.Columns, record.Shard is { Count: > 1 } ? rows : Multiplicity.Adjust(rows));

    private ScanRow[] TestAll(
        int[] positions,
        IReadOnlyDictionary<int, ScanRow[]> saved,
        Action<int, ScanRow[]> save,
        Workers workers
    )
    {
        ScanRow[]?[] rows = [.. positions.Select(position => saved.GetValueOrDefault(position))];
        int[] left = [.. Enumerable.Range(0, rows.Length).Where(k => rows[k] is null)];
        // With LOCO predictions each chromosome has a fit of its own, and only a few are kept.
        if (_tester.Models.Any(model => model is Models.LocoModel))
            left = [.. left.OrderBy(k => _sets[positions[k]].Regions is [var first, ..] ? first.Chromosome : "")];
        int done = rows.Length - left.Length;
        // A few sets, such as chromosomes, take turns with all the threads. Many get one each, and any that fall idle.
        bool few = left.Length < 16 * workers.Threads;
        workers.Report("sets", done, rows.Length);
        (few ? workers.Alone : workers).For(left.Length, k =>
        {
            int position = positions[left[k]];
            save(position, rows[left[k]] = _tester.Test(_sets[position], workers.Silent));
            workers.Report("sets", Interlocked.Increment(ref done), rows.Length);
        });
        return [.. rows.SelectMany(ofSet => ofSet!)];
    }
}
