using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu.Simulation;

/// <summary>Counts rejections over simulated data sets.</summary>
internal sealed class Simulator
{
    private const int MostReplicates = 10_000_000;

    /// <summary>A test that fails on this many first data sets, always in the same way, is not going to run.</summary>
    private const int Trial = 16;

    private readonly Sampler _sampler;
    private readonly SimulationOptions _options;
    private readonly Workers _workers;
    private readonly (string Label, Func<SimulatedData, TestResult> Run)[] _analyses;
    private readonly double[] _effects;
    private readonly SortedDictionary<string, string> _failures = new(StringComparer.Ordinal);
    private readonly Dictionary<string, (SetTest Test, PValueMethod Method)> _methods = [];
    private long _done,
        _planned;

    public Simulator(
        Sampler sampler,
        SimulationOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        (_sampler, _options, _workers) = (
            sampler,
            options,
            OptionRules.WorkersFor(options.TestOptions.Threads, progress, cancellation)
        );
        _effects = [.. (options.Effects ?? sampler.Recipe.Effects).Distinct().Order()];
        string? tests = options.Test ?? (options.Analyses is { Count: > 0 } ? null : sampler.Recipe.Test);
        TestResult Listed(SimulatedData data, int k) =>
            SetTesting.Run(
                data.Model,
                data.Set,
                [TestRegistry.Choose(tests, data.Model, data.Options)[k]],
                data.Options,
                _workers.Alone
            )[0];
        _analyses =
        [
            .. (tests?.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries) ?? [])
                .Distinct()
                .Select((name, k) => (name, (Func<SimulatedData, TestResult>)(data => Listed(data, k)))),
            .. options.Analyses?.Select(analysis => (analysis.Key, analysis.Value)) ?? [],
        ];
        OptionRules.Require(
            _analyses.DistinctBy(analysis => analysis.Label).Count() == _analyses.Length,
            $"An analysis has the label of a listed test. Give it another."
        );
        OptionRules.Require(
            options.Replicates is >= 1 and <= MostReplicates,
            $"replicates must be from 1 to {MostReplicates:N0}, not {options.Replicates}."
        );
        OptionRules.Require(
            options.Alpha is >= 1e-20 and < 1,
            $"alpha must be at least 1e-20 and below 1, not {options.Alpha}."
        );
        OptionRules.Require(
            _effects.Length > 0 && _effects.All(effect => Math.Abs(effect) <= 100),
            $"effects needs one or more numbers from -100 to 100."
        );
        OptionRules.Require(
            options.TargetPower is null || (options.TargetPower > options.Alpha && options.TargetPower < 1),
            $"target-power must lie between alpha and 1, as in 0.8, not {options.TargetPower}."
        );
        OptionRules.Require(
            options.TargetPower is null || _effects is [not 0],
            $"Finding a sample size needs exactly one effect that is not 0. Give it in effects."
        );
    }

    public SimulationResult Run()
    {
        int subjects = _sampler.Design.Subjects!.Value;
        _planned = (long)_effects.Length * _options.Replicates;
        SimulationRow[] rows = _options.TargetPower is double power
            ? SampleSizeSearch.Run(subjects, _sampler.MostSubjects, power, n => Measure(_effects[0], n))
            : [.. _effects.SelectMany(effect => Measure(effect, subjects))];
        string[] warnings =
        [
            .. _failures.Select(failure =>
                $"{failure.Key} could not run on {Summary.Count(rows.Where(row => row.Test == failure.Key).Sum(row => row.Failed), "data set")}, which its rates leave out. The first time: {failure.Value}"
            ),
        ];
        return new(_sampler, _options, rows, _methods, warnings);
    }

    private SimulationRow[] Measure(double effect, int subjects)
    {
        TestOptions options = _options.TestOptions with { Threads = 1, Level = _options.Alpha };
        Tally[] tallies = [.. _analyses.Select(analysis => new Tally(analysis.Label, _options))];
        _planned = Math.Max(_planned, _done + _options.Replicates);
        void Replicate(int index)
        {
            SimulatedData data = _sampler.Draw(effect, options, index, subjects);
            foreach ((Tally tally, var analysis) in tallies.Zip(_analyses))
            {
                try
                {
                    tally.Add(index, analysis.Run(data));
                }
                catch (GlmaspuException failure)
                {
                    tally.Fail(index, failure.Message);
                }
            }
            _workers.Report("data sets", Interlocked.Increment(ref _done), _planned);
        }

        int trial = Math.Min(Trial, _options.Replicates);
        _workers.For(trial, Replicate);
        // Where a test has run before, at another effect or size, the options are not at fault.
        if (tallies.FirstOrDefault(tally => tally.NeverRuns && !_methods.ContainsKey(tally.Label)) is { } hopeless)
            throw new GlmaspuException($"{hopeless.Label} cannot run on this design. {hopeless.FirstFailure}");
        if (
            tallies.All(tally => tally.First is not null)
            && _options
                .Components?.Except(
                    tallies.SelectMany(tally => tally.First!.Components.Select(component => component.Name))
                )
                .FirstOrDefault()
                is string unknown
        )
            throw new GlmaspuException(
                $"No test here has a component '{unknown}'. They have {Spelling.Few(tallies.SelectMany(tally => tally.First!.Components.Select(component => component.Name)).Distinct(), 20)}."
            );
        _workers.For(_options.Replicates - trial, index => Replicate(trial + index));

        foreach (Tally tally in tallies)
        {
            if (tally.First is { } first)
                _methods.TryAdd(
                    tally.Label,
                    (
                        first.Definition,
                        first.Definition.MethodFor(first.Definition.OptionsUnder(first.Model, first.Options))
                    )
                );
            if (tally.FirstFailure is string message)
                _failures.TryAdd(tally.Label, message);
        }
        return [.. tallies.SelectMany(tally => tally.Rows(subjects, effect))];
    }
}
