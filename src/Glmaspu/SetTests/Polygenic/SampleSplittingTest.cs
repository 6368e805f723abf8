using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>A test that chooses and weighs the variables in one half of the subjects, and tests them in the other.</summary>
internal abstract class SampleSplittingTest : PolygenicTest
{
    private const string NoVariation = "no kept variable varies in the testing half";

    /// <summary>The T_γ that each split computes beside T₁.</summary>
    protected abstract int[] Gammas { get; }

    public override void CheckOptions(TestOptions options, IReadOnlyList<SetTest> chosen)
    {
        OptionRules.Require(
            options.TrainingShare is null or (> 0 and < 1),
            $"training-share must lie between 0 and 1, not {options.TrainingShare}."
        );
        OptionRules.Require(options.Keep is null or >= 1, $"keep must be at least 1, not {options.Keep}.");
        OptionRules.Require(
            options.Screening is null || Enum.IsDefined(options.Screening.Value),
            $"There is no screening method {options.Screening}."
        );
        OptionRules.Require(
            options.Keep is null || options.Screening != Screening.None,
            $"Without screening every variable is kept. Leave keep out, or choose a screening method."
        );
        OptionRules.Require(
            options is { TrainingShare: null, Keep: null, Screening: null }
                || chosen.OfType<SampleSplittingTest>().Any(),
            $"training-share, screening and keep apply only to the tests double-cauchy and prs. Leave them out, or choose one of those."
        );
    }

    protected abstract int SplitCount(TestOptions options);

    /// <summary>The p-values from those of the usable splits.</summary>
    protected abstract TailEstimate Combine(IReadOnlyList<PolygenicScores> splits);

    protected override Finding Test(TestContext context, PreparedSet set, Workers workers)
    {
        TestOptions options = context.Options;
        int training = SampleSplit.TrainingCount(set.Fit.N, options),
            testing = set.Fit.N - training,
            needed = set.Fit.Design.Count + 2,
            finished = 0;
        OptionRules.Require(
            Math.Min(training, testing) >= needed,
            $"A split has {training} subjects to train and {testing} to test, and the null model needs {needed} in each. Change training-share, or use a test that does not split the sample."
        );
        double[] sizes = WeightSizes(set, options);
        var outcomes = new SplitOutcome[SplitCount(options)];
        // Many splits share out the draws once each has had a few.
        bool refines = IsCalibrated(options) && options.Draws is null && outcomes.Length > 1;
        TestOptions atFirst = refines ? options with { Draws = SplitRefinement.FirstDraws } : options;
        workers.For(outcomes.Length, index =>
        {
            outcomes[index] = RunSplit(
                set,
                SampleSplit.Of(context, set.Fit, index),
                sizes,
                atFirst,
                outcomes.Length == 1 ? workers : workers.Alone
            );
            workers.Report("splits", Interlocked.Increment(ref finished), outcomes.Length);
        });
        ScoredSample Reopen(int index) =>
            new(set, SampleSplit.Of(context, set.Fit, index).Testing!, outcomes[index].Variables, Gammas);
        if (refines)
            SplitRefinement.Run(outcomes, Reopen, options, workers);

        var history = new SplitHistory(outcomes, set.Count);
        if (history.Usable.Count == 0 && outcomes.Any(outcome => outcome.Failure == NoVariation))
            throw new EmptySetException(
                [
                    .. set.Variables.Select(variable => new DroppedVariable(
                        variable.Name,
                        "constant in the testing half, or not selected"
                    )),
                ],
                0
            );
        if (history.Usable.Count == 0)
            throw new GlmaspuException(
                $"No split could be fitted, so use a test that does not split the sample, or mend the cause. In the first split: {outcomes[0].Failure}"
            );
        TailEstimate tails = Combine(history.Usable);
        IEnumerable<string> failures = outcomes
            .Select(outcome => outcome.Failure)
            .OfType<string>()
            .CountBy(reason => reason)
            .OrderByDescending(same => same.Value)
            .Take(3)
            .Select(same =>
                $"{same.Value} of {outcomes.Length} splits {(same.Value == 1 ? "was" : "were")} left out: {same.Key.TrimEnd('.')}."
            );
        return new(
            set,
            MethodFor(options),
            tails with
            {
                Warnings = [.. tails.Warnings, .. failures],
            },
            [.. tails.Components.Select((_, k) => history.Usable.Average(split => split.Statistics[k]))]
        )
        {
            Details = history,
            Notes = [.. Describe(set, history, training, options)],
        };
    }

    private IEnumerable<string> Describe(PreparedSet set, SplitHistory history, int training, TestOptions options)
    {
        int testing = set.Fit.N - training;
        int[] kept = [.. history.Splits.Select(split => split.Kept.Length).Where(count => count > 0).Order()];
        bool screened = Screen.Selects(set.Count, testing, options);
        string usable = history.Usable.Count < history.Splits.Count ? $" ({history.Usable.Count} usable)" : "";
        string how = screened
            ? $"screening ({OptionNames.Of(options.Screening ?? Screening.DcSis)}) kept"
            : "with no screening it kept";
        string rothman =
            options.Rothman && Gammas.Length > 0 ? ", and took Rothman's estimate of their correlations" : "";
        yield return FormattableString.Invariant(
            $"{Title}: {Summary.Count(history.Splits.Count, "split")}{usable} into {training:N0} to train and {testing:N0} to test, seed {options.Seed}; "
        ) + $"{how} {(kept[0] < kept[^1] ? $"{kept[0]} to " : "")}{Summary.Count(kept[^1], "variable")}{rothman}.";
        if (history.Usable.Count > 1)
            yield return history.DescribeLottery();
        if (history.Usable.Count > 1 && screened)
            yield return history.DescribeSelection(set);
    }

    private SplitOutcome RunSplit(
        PreparedSet set,
        SampleSplit split,
        double[] sizes,
        TestOptions options,
        Workers workers
    )
    {
        if (split.Testing is not { } testing)
            return new([], null, split.Failure);
        testing.RequireRoomFor(Screen.MostKept(set.Count, testing.Rows.Length, options));
        if (options.Screening == Screening.ElasticNet)
            split.Training!.RequireRoomFor(set.Count);
        (int Variable, double Effect)[] screened;
        try
        {
            screened = Screen.Run(set, split, options, workers.Cancellation);
        }
        catch (GlmaspuException)
        {
            return new([], null, "The elastic net could not be fitted to the training half.");
        }
        // The effect is taken per standard deviation, so that a user's weight does not cancel out of T₁.
        WeightedVariable[] kept =
        [
            .. screened.Select(one => new WeightedVariable(one.Variable, one.Effect * sizes[one.Variable])),
        ];
        var scored = new ScoredSample(set, testing, kept, Gammas);
        if (scored.Variables.Length == 0)
            return new([], null, NoVariation);
        return new(
            scored.Variables,
            IsCalibrated(options) ? scored.Calibrated(options, workers) : scored.Asymptotic(options, workers)
        );
    }
}
