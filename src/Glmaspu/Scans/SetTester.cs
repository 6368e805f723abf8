using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.SetTests;

namespace Glmaspu.Scans;

/// <summary>Turns a set into its rows, one outcome after another. Thread-safe.</summary>
internal sealed class SetTester
{
    private const long KeptDrawBytes = 768 << 20;

    private readonly Genotypes? _genotypes;
    private readonly Masks? _masks;
    private readonly Lane[] _lanes;
    private readonly List<Subjects> _subjects = [];
    private readonly List<string> _notes = [];
    private readonly List<string> _warnings = [];

    /// <summary>For one model, whose rows name no outcome.</summary>
    public SetTester(NullModel model, Genotypes? genotypes, ScanOptions options)
    {
        (_genotypes, _masks) = (genotypes, options.Masks);
        _lanes = [LaneOf(null, Covered(model), options, KeptDrawBytes)];
        Columns = Describe(options);
    }

    public SetTester(Outcomes outcomes, Genotypes? genotypes, ScanOptions options)
    {
        (_genotypes, _masks) = (genotypes, options.Masks);
        outcomes = outcomes.Select(model =>
        {
            TestRegistry.Choose(options.Test, model, options.TestOptions);
            return Covered(model);
        });
        long keptBytes = KeptDrawBytes / outcomes.Models.Count;
        _lanes =
        [
            .. outcomes.Traits.Select(trait =>
                trait.Model is null
                    ? new Lane(trait.Name, null, trait.Failure, [])
                    : LaneOf(trait.Name, trait.Model, options, keptBytes)
            ),
        ];
        Columns = Describe(options);
    }

    /// <summary>The models that were fitted, on the subjects that have genotypes.</summary>
    public IReadOnlyList<NullModel> Models => [.. Testers.Select(tester => tester.Model)];

    /// <summary>Empty for one model.</summary>
    public IReadOnlyList<string> OutcomeNames => [.. _lanes.Select(lane => lane.Outcome).OfType<string>()];

    public IReadOnlyList<SetTest> Tests => Testers.First().Tests;

    public ScanColumns Columns { get; }

    public int RowsPerSet => _lanes.Length * (1 + (_masks?.Pairs.Count() ?? 0));

    public IReadOnlyList<string> Notes => _notes;

    public IReadOnlyList<string> Warnings => _warnings;

    private SummaryModel? Summaries => _lanes[0].Tester?.Model as SummaryModel;

    private IEnumerable<TraitTester> Testers => _lanes.Select(lane => lane.Tester).OfType<TraitTester>();

    public ScanRow[] Test(NamedSet set, Workers workers)
    {
        // Outcomes with the same subjects share one decoding of the set.
        var rows = new ScanRow[_lanes.Length][];
        string[] ofAllSets = _genotypes?.BuildConflict(set.Build) is { } conflict ? [conflict] : [];
        foreach (
            IGrouping<Subjects?, (int Index, Lane Item)> alike in _lanes.Index().GroupBy(lane => lane.Item.Subjects)
        )
        {
            var source = new Lazy<IColumnSource>(() =>
                VariantBlock.Of(
                    (_genotypes?.Select(set) ?? new MemberColumns(set)).Open(alike.Key!),
                    alike.Key!.Rows.Length
                )
            );
            foreach ((int place, Lane lane) in alike)
            {
                RowCells[] cells = BlankRows(set, lane);
                lane.Tester?.Fill(cells, set, () => Summaries?.StandInFor(set, workers) ?? source.Value, workers);
                rows[place] = Array.ConvertAll(cells, row => row.ToRow(Columns, [.. lane.Warnings, .. ofAllSets]));
            }
        }
        return [.. rows.SelectMany(ofOutcome => ofOutcome)];
    }

    private NullModel Covered(NullModel model) =>
        model.HasSubjects ? model.On(_genotypes?.Cover(model.Subjects) ?? model.Subjects) : model;

    private Lane LaneOf(string? outcome, NullModel model, ScanOptions options, long keptBytes)
    {
        SetTest[] tests = TestRegistry.Choose(options.Test, model, options.TestOptions);
        var context = new TestContext(model, options.TestOptions, keptBytes);

        if (model is SummaryModel summaries)
        {
            _notes.AddRange([ModelSummary.Describe(model), .. summaries.Notes]);
            return new(outcome, new(context, tests, options), null, [.. model.Warnings]);
        }

        // What is said of an empty set, such as how many samples matched, is said of every set, and so belongs to the scan.
        IColumnSource? nothing = _genotypes?.Variants().Open(model.Subjects);
        string[] notes = [ModelSummary.Describe(model), .. nothing?.Notes.Take(1) ?? [], .. model.Advice];
        string[] warnings = [.. model.Warnings, .. nothing?.Warnings ?? []];
        _notes.AddRange(outcome is null ? notes : [$"{outcome}: {string.Join(' ', notes)}"]);

        Subjects? alike = _subjects.Find(other => other.Rows.AsSpan().SequenceEqual(model.Subjects.Rows));
        if (alike is null)
            _subjects.Add(model.Subjects);
        return new(outcome, new(context, tests, options), null, warnings) { Subjects = alike ?? model.Subjects };
    }

    /// <summary>Completes the notes and the warnings, and gives the columns.</summary>
    private ScanColumns Describe(ScanOptions options)
    {
        _warnings.AddRange(_lanes.SelectMany(lane => lane.Warnings).Distinct().Select(WithItsOutcomes));
        _warnings.AddRange(
            _lanes
                .Where(lane => lane.Tester is null)
                .Select(lane => $"'{lane.Outcome}' could not be fitted. {lane.Failure}")
        );
        if (_masks is not null)
        {
            string rule = CombinedTail.Describe(Tests[0], Models[0], options.TestOptions);
            _notes.AddRange([.. _masks.Notes, $"Each set counts once, with a combined p-value by {rule}."]);
            _warnings.AddRange(_masks.Warnings);
        }
        return new([
            .. ScanColumns.Leading,
            .. Tests[0].ComponentNames(options.TestOptions).Select(ScanColumns.OfComponent),
            .. Tests.Skip(1).SelectMany(test => ScanColumns.OfOtherTest(test.Name)),
            .. ScanColumns.Trailing,
            .. _genotypes is null || Summaries is Gwas ? [] : ScanColumns.OfBurden,
            .. Summaries is Cohorts cohorts ? CohortColumns.For(cohorts.Members.Count) : [],
            .. OutcomeNames.Count == 0 ? [] : new[] { ScanColumns.Outcome },
            .. _masks is null ? [] : ScanColumns.OfMasks,
            ScanColumns.TopVariables,
        ]);
    }

    /// <summary>A warning that holds for only some of the outcomes says which.</summary>
    private string WithItsOutcomes(string warning)
    {
        Lane[] warned = Array.FindAll(_lanes, lane => lane.Warnings.Contains(warning));
        return warned.Length == Models.Count
            ? warning
            : $"Of {Spelling.Few(warned.Select(lane => lane.Outcome!))}: {warning}";
    }

    private RowCells[] BlankRows(NamedSet set, Lane lane)
    {
        RowCells Blank(string? mask, FrequencyLimit? limit) =>
            new(set, lane.Outcome, lane.Tester?.Model.N)
            {
                [ScanColumns.Mask] = mask,
                [ScanColumns.MaxMaf] = limit?.ToString(),
                [ScanColumns.Status] = lane.Tester is null ? ScanRow.NotFitted : null,
            };
        return _masks is null
            ? [Blank(null, null)]
            : [.. _masks.Pairs.Select(pair => Blank(pair.Mask.Name, pair.Limit)), Blank(MaskDefinition.Combined, null)];
    }

    /// <summary>One outcome's share of the scan.</summary>
    /// <param name="Outcome">Null if it is the only one.</param>
    /// <param name="Tester">Null if it could not be fitted.</param>
    /// <param name="Failure">Why not.</param>
    /// <param name="Warnings">What holds for all its rows.</param>
    private sealed record Lane(string? Outcome, TraitTester? Tester, string? Failure, string[] Warnings)
    {
        /// <summary>One object for all the outcomes that have the same rows.</summary>
        public Subjects? Subjects { get; init; }
    }
}
