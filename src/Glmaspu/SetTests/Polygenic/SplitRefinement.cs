using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>Spends draws on the few splits that decide a Cauchy combination, which is all but a sum of the inverse p-values.</summary>
/// <remarks>
/// Where no first draw reaches a statistic, its asymptotic p-value is a guess, stretched as calibration stretched those of the
/// splits already refined. Splits are refined until the guesses make a small part of the sum.
/// </remarks>
internal sealed class SplitRefinement
{
    public const int FirstDraws = 512;

    /// <summary>Other splits would move the p-value by far more than the usual precision, so the default is this much looser.</summary>
    private const double Loosening = 2;

    private static readonly double LogFloor = Math.Log(TailSolver.Floor);

    private readonly List<Split> _splits;
    private readonly TestOptions _options;

    private SplitRefinement(List<Split> splits, TestOptions options) => (_splits, _options) = (splits, options);

    /// <param name="outcomes">Each split's result from its first draws, which is replaced.</param>
    /// <param name="reopen">Gives a split's testing half again.</param>
    /// <param name="options">Say how precise to be.</param>
    /// <param name="workers">The threads.</param>
    public static void Run(
        SplitOutcome[] outcomes,
        Func<int, ScoredSample> reopen,
        TestOptions options,
        Workers workers
    )
    {
        List<Split> splits =
        [
            .. outcomes
                .Index()
                .Where(one => one.Item.Scores is not null)
                .Select(one => new Split(one.Index, one.Item.Scores!)),
        ];
        if (splits.Count == 0)
            return;
        Split[] unreached = [.. splits.Where(split => split.Counted.Tails.Components.Any(tail => tail.IsBound))];
        workers.For(unreached.Length, k =>
            unreached[k].Guesses = reopen(unreached[k].Index).Asymptotic(options, workers.Alone).LogPs
        );

        var refinement = new SplitRefinement(splits, options);
        for (int done = 0; refinement.Next() is var (split, precision); done++)
        {
            workers.Report("far tails of splits", done, splits.Count);
            TestOptions each = options with { Precision = precision, Level = null };
            split.Refine(reopen(split.Index).Calibrated(each, workers));
        }
        foreach (Split split in splits)
            outcomes[split.Index] = outcomes[split.Index] with { Scores = split.Best };
    }

    /// <summary>The split to refine next, and to what precision; null once the combination is known well enough.</summary>
    private (Split Split, double Precision)? Next()
    {
        Guess();
        double logP = CauchyCombination.LogP([.. _splits.Select(split => split.Best.LogP)]);
        double target = _options.Precision ?? (Loosening * TailSolver.Target(null, logP));
        Split[] rough = [.. _splits.Where(split => !split.IsRefined)];
        // Once a split is at the floor, nothing is left for a guess to change.
        bool isAtFloor = _splits.Any(split => split.IsRefined && split.Counted.LogPs.Min() <= LogFloor);
        (double Counted, double Guessed)[] doubts =
        [
            .. rough.Select(split => isAtFloor ? (0, 0) : DoubtOf(split, logP)),
        ];
        double counted = Math.Sqrt(doubts.Sum(doubt => doubt.Counted * doubt.Counted));
        double guessed = doubts.Sum(doubt => doubt.Guessed);
        if (IsDecided(logP, counted))
            return null;

        // Guesses may all err one way, so they get a smaller allowance, and no benefit of averaging.
        bool isKnown = counted <= target && guessed <= Math.Min(target, 0.2) / 2;
        Split? next = isKnown
            ? LeaderOfGuessedComponent()
            : rough.Zip(doubts).MaxBy(one => one.Second.Counted + one.Second.Guessed).First;
        return next is null ? null : (next, target);
    }

    /// <summary>A simulation asks only which side of its level the p-value is on.</summary>
    private bool IsDecided(double logP, double error)
    {
        if (_options.Level is not double level)
            return false;
        double logBound = CauchyCombination.LogP([.. _splits.Select(split => split.Counted.LogP)]);
        bool hasGuesses = _splits.Any(split => split is { IsRefined: false, Guesses: not null });
        double margin = 0.5 + (3 * error);
        return logBound + margin < Math.Log(level) || logP - margin - (hasGuesses ? 2 : 0) > Math.Log(level);
    }

    /// <summary>The relative error of the combined p-value that comes from a split's counted tails, and its share that comes from guessed ones.</summary>
    private (double Counted, double Guessed) DoubtOf(Split split, double logP)
    {
        // p = P(C ≥ T), with T the mean of cot(πpₖ), so d ln p / d ln pₖ = pₖ sin²(πp) / (p sin²(πpₖ)) over the number of terms.
        static double Pull(double logP) =>
            Math.Min(Math.Exp(logP), 0.5) is double p ? p / Math.Pow(Math.Sin(Math.PI * p), 2) : 0;
        IReadOnlyList<Tail> tails = split.Best.Tails.Components;
        double unit = 1 / (Pull(logP) * _splits.Count * tails.Count);
        (double counted, double guessed) = (0, 0);
        foreach ((int k, Tail tail) in tails.Index())
        {
            if (!split.IsGuessed(k))
                counted += unit * Pull(tail.LogP) * tail.RelativeError;
            else
                guessed += unit * Pull(tail.LogP);
        }
        return (counted, guessed);
    }

    /// <summary>Each component is reported too, so the split that leads it may not rest on a guess.</summary>
    private Split? LeaderOfGuessedComponent() =>
        _options.Level is not null
            ? null
            : Enumerable
                .Range(0, _splits[0].Counted.LogPs.Length)
                .Select(k => (Component: k, Leader: _splits.MinBy(split => (split.Best.LogPs[k], !split.IsRefined))!))
                .FirstOrDefault(one => one.Leader.IsGuessed(one.Component))
                .Leader;

    private void Guess()
    {
        double[] stretches = [.. _splits[0].Counted.LogPs.Select((_, k) => StretchOf(k))];
        foreach (Split split in _splits.Where(split => split is { IsRefined: false, Guesses: not null }))
        {
            Tail Guessed(Tail bound, int k)
            {
                double logP = Math.Clamp(stretches[k] * split.Guesses![k], LogFloor, bound.LogP);
                return new(logP, 1, IsBound: logP <= LogFloor);
            }
            TailEstimate tails = split.Counted.Tails;
            Tail[] components = [.. tails.Components.Select((tail, k) => tail.IsBound ? Guessed(tail, k) : tail)];
            split.Best = PolygenicScores.Of(split.Counted.Statistics, tails with { Components = components });
        }
    }

    /// <summary>Calibrated ln p over asymptotic ln p, among the refined splits.</summary>
    private double StretchOf(int component)
    {
        Split[] known =
        [
            .. _splits.Where(split =>
                split is { IsRefined: true, Guesses: not null } && !split.Counted.Tails.Components[component].IsBound
            ),
        ];
        double asymptotic = known.Sum(split => split.Guesses![component]);
        return asymptotic < 0 ? known.Sum(split => split.Counted.LogPs[component]) / asymptotic : 1;
    }

    private sealed class Split(int index, PolygenicScores first)
    {
        public int Index { get; } = index;

        /// <summary>From draws alone.</summary>
        public PolygenicScores Counted { get; private set; } = first;

        /// <summary>With a guess in place of each tail that no draw reached.</summary>
        public PolygenicScores Best { get; set; } = first;

        /// <summary>The asymptotic ln p of each component; null if the first draws reached them all.</summary>
        public double[]? Guesses { get; set; }

        public bool IsRefined { get; private set; }

        public bool IsGuessed(int component) => !IsRefined && Counted.Tails.Components[component].IsBound;

        public void Refine(PolygenicScores scores) => (Counted, Best, IsRefined) = (scores, scores, true);
    }
}
