using System.Collections.Concurrent;
using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>A null model and options, with whatever can be shared between the sets tested against them. Thread-safe.</summary>
/// <param name="model">Fitted to exactly the subjects that the sets cover.</param>
/// <param name="options">Already checked.</param>
/// <param name="keptBytes">The memory for keeping null draws between sets.</param>
internal sealed class TestContext(NullModel model, TestOptions options, long keptBytes = 0)
{
    private const int DefaultDraws = 10_000;

    private readonly ConcurrentDictionary<(Type, object), Lazy<object>> _shared = [];

    public NullModel Model { get; } = model;

    public TestOptions Options { get; } = options;

    public long KeptBytes { get; } = keptBytes;

    /// <summary>The one set that is tested; null in a scan.</summary>
    public VariableSet? Set { get; init; }

    /// <summary>Null unless the model is of summaries. Their draws depend on the set, so each set has a context of its own.</summary>
    public StandInStudy? StandIn { get; init; }

    /// <summary>The context of one set that is known by summaries.</summary>
    public static TestContext Of(SummaryModel model, StandInStudy set, TestOptions options) =>
        new(model, model.Adapt(options)) { StandIn = set };

    /// <summary>Opens one set, on the subjects that it covers or from the model's summaries.</summary>
    public static (TestContext Context, IColumnSource Source) Open(
        NullModel model,
        VariableSet set,
        TestOptions options,
        Workers workers
    )
    {
        if (model is SummaryModel summaries)
        {
            StandInStudy study = summaries.StandInFor(set, workers);
            return (new(model, summaries.Adapt(options)) { StandIn = study, Set = set }, study);
        }
        model = model.On(set.Cover(model.Subjects));
        return (new(model, options) { Set = set }, set.Open(model.Subjects));
    }

    /// <summary>This context, or with LOCO predictions that of the set's chromosome.</summary>
    public TestContext For(IColumnSource source) =>
        Model is Models.LocoModel loco && source.Names.Count > 0
            ? Shared(loco, () => new ChromosomeContexts(loco, this)).For(source)
            : this;

    /// <summary>Work that does not depend on the set, done once.</summary>
    public T Shared<T>(object key, Func<T> make)
        where T : class => (T)_shared.GetOrAdd((typeof(T), key), _ => new(make)).Value;

    /// <summary>The draws of the calibrated, bootstrap or permutation method.</summary>
    public NullDraws Draws(PValueMethod method) => Shared(method, () => method switch
            {
                PValueMethod.Calibrated when StandIn is not null => StandIn.Draws(Options.Seed),
                PValueMethod.Calibrated => NullDraws.Calibrated(Model.Glm.Tamed, Options.Seed, KeptBytes),
                PValueMethod.Bootstrap => NullDraws.Bootstrap(Model.Glm, Options.Seed, KeptBytes),
                PValueMethod.Permutation => NullDraws.Permutation(Model.Glm, Options.Seed, KeptBytes),
                _ => throw new ArgumentOutOfRangeException(nameof(method)),
            });

    public PreparedSet Prepare(IColumnSource source, PValueMethod method, Workers workers) =>
        StandIn is not null ? new(source, StandIn, Options, workers)
        : method == PValueMethod.Calibrated ? new(source, Model.Glm.Tamed.Fit, Options, workers, Draws(method).Model)
        : new(source, Model.Glm, Options, workers);

    /// <summary>The tails of a statistic by the calibrated, bootstrap or permutation method.</summary>
    public TailEstimate Resample(TailProblem problem, PValueMethod method, Workers workers)
    {
        TailEstimate tails =
            method == PValueMethod.Calibrated && Options.Draws is null
                ? TailSolver.Estimate(problem, Options.Precision, workers, Options.Level)
                : MonteCarlo.Fixed(problem, Options.Draws ?? DefaultDraws, workers);
        return tails with { Joinable = JoinableProblem.Of(problem) };
    }

    /// <exception cref="EmptySetException">No variable can be tested.</exception>
    public TestResult Run(
        SetTest test,
        IColumnSource source,
        Workers workers,
        Func<Subjects, TestResult>? retest = null
    )
    {
        if (For(source) is var own && own != this)
            return own.Run(test, source, workers, retest);
        if (Model.OutcomeColumns.FirstOrDefault(source.Names.Contains) is string outcome)
            throw new GlmaspuException($"The set includes the outcome '{outcome}'. Leave it out of the selection.");
        return new(test, this, test.Run(this, source, workers)) { Retest = retest };
    }
}
