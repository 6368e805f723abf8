using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>
/// All runs as one weighted sample of the null, on which the best component's p-value is found just as it is from plain draws.
/// </summary>
/// <remarks>
/// Each component's populations cover the whole null, so a particle's weight is shared out among the components, in proportion to
/// how densely each one samples that spot (the balance heuristic of Veach and Guibas 1995). With shares of 1 / K among the K events
/// that hold, this would be the plain union estimator. The smooth shares also let correlated components pool their precision, so
/// that the smallest of several noisy tails is not too small.
/// </remarks>
internal sealed class PooledRuns
{
    private readonly TailProblem _problem;
    private readonly IReadOnlyList<SplittingRun> _runs;
    private readonly float[][] _statistics;
    private readonly double[] _weights;
    private readonly int[] _starts;
    private readonly double _particles;

    public PooledRuns(TailProblem problem, IReadOnlyList<SplittingRun> runs, Workers workers)
    {
        (_problem, _runs, _particles) = (problem, runs, runs.Sum(run => run.Size));
        _starts = new int[runs.Count + 1];
        for (int run = 0; run < runs.Count; run++)
            _starts[run + 1] = _starts[run] + runs[run].Samples.Sum(sample => sample.Count);
        _statistics = [.. problem.Observed.Select(_ => new float[Count])];
        _weights = new double[Count];
        Ladder[] ladders = [.. runs[0].Samples.Select(sample => new Ladder(runs, sample.Driver))];
        workers.For(runs.Count, run => Weigh(runs[run], ladders, _starts[run]));
    }

    public int Count => _starts[^1];

    public TailEstimate Estimate(double floor, Workers workers)
    {
        Tail Floored(Tail tail) => tail.LogP < Math.Log(floor) ? new(Math.Log(floor), 0, IsBound: true) : tail;
        Tail[] components =
        [
            .. _statistics.Select((values, component) => TailOf(At(values, _problem.Reach[component]), component)),
        ];
        int best = Array.IndexOf(components, components.MinBy(tail => tail.LogP));
        Tail overall = components[best];
        if (!overall.IsBound && _runs[0].Samples.Count > 1)
        {
            var extreme = new bool[_statistics.Length][];
            double mass = Math.Exp(overall.LogP) * (1 + 1e-9);
            workers.For(_statistics.Length, component =>
                extreme[component] = At(
                    _statistics[component],
                    component == best ? _problem.Reach[best] : Threshold(component, mass)
                )
            );
            foreach (bool[] other in extreme.Skip(1))
            {
                for (int k = 0; k < other.Length; k++)
                    extreme[0][k] |= other[k];
            }
            Tail union = TailOf(extreme[0], best);
            overall = union with { RelativeError = Math.Max(union.RelativeError, overall.RelativeError) };
        }
        return new(Floored(overall), [.. components.Select(Floored)], 0, FarTailMethod.Splitting, []);
    }

    private static bool[] At(float[] values, float least) => Array.ConvertAll(values, value => value >= least);

    /// <summary>The least value whose tail, ties included, is within the mass.</summary>
    private float Threshold(int component, double mass) =>
        MathF.BitIncrement(
            _problem.Statistic.HighestTie(
                component,
                OrderStatistics.Largest([.. _statistics[component]], [.. _weights], mass)
            )
        );

    private void Weigh(SplittingRun run, Ladder[] ladders, int at)
    {
        foreach (WeightedSample sample in run.Samples)
        {
            foreach (WeightedSample.Level level in sample.Levels)
            {
                for (int particle = level.Start; particle < level.End; particle++, at++)
                {
                    ReadOnlySpan<float> statistics = sample[particle];
                    double own = 0,
                        all = 0;
                    for (int driver = 0; driver < ladders.Length; driver++)
                    {
                        double density = ladders[driver].Density(statistics[driver]);
                        all += density;
                        own = driver == sample.Driver ? density : own;
                    }
                    _weights[at] = level.Weight * (own / all) * (run.Size / _particles);
                    for (int component = 0; component < statistics.Length; component++)
                        _statistics[component][at] = statistics[component];
                }
            }
        }
    }

    /// <summary>The probability of an event, and its error from the spread between runs.</summary>
    private Tail TailOf(bool[] holds, int component)
    {
        var byRun = new double[_runs.Count];
        for (int run = 0; run < byRun.Length; run++)
        {
            for (int k = _starts[run]; k < _starts[run + 1]; k++)
                byRun[run] += holds[k] ? _weights[k] : 0;
        }
        double p = byRun.Sum();
        if (p == 0)
        {
            // Never reached: the tail is at most that of the last level, which the runs did measure.
            int driver = Math.Min(component, _runs[0].Samples.Count - 1);
            return new(
                Math.Log(_runs.Average(run => Math.Exp(run.Samples[driver].Levels[^1].LogProbability))),
                1,
                IsBound: true
            );
        }
        double spread = Spread([.. _runs.Select((run, k) => (run.Size, byRun[k] / p * _particles / run.Size))]);
        // A dozen runs can agree by luck. Allow no less than independent particles would give, with some pooling between components.
        double ideal =
            Math.Max(0, Math.Log(p) / Math.Log(Population.SurvivingShare))
            * ((1 / Population.SurvivingShare) - 1)
            / Math.Sqrt(_runs[0].Samples.Count);
        return new(Math.Min(0, Math.Log(p)), Math.Sqrt(Math.Max(spread, ideal) / _particles));
    }

    /// <summary>
    /// The relative variance of a run, times its size. Deep in the tail runs are near lognormal, and a few of them usually miss the rare
    /// high values, so the variance implied by their logarithms is used when it is larger (up to three times: dead ends inflate it).
    /// </summary>
    private double Spread((int Size, double Relative)[] runs)
    {
        double plain = runs.Sum(run => run.Size * Math.Pow(run.Relative - 1, 2)) / (runs.Length - 1);
        if (runs.Any(run => run.Relative == 0))
            return plain;
        double centre = runs.Sum(run => run.Size * Math.Log(run.Relative)) / _particles;
        double ofLogs = runs.Sum(run => run.Size * Math.Pow(Math.Log(run.Relative) - centre, 2)) / (runs.Length - 1);
        return Math.Clamp(
            runs.Sum(run => (double)run.Size * run.Size * (Math.Exp(ofLogs / run.Size) - 1)) / _particles,
            plain,
            3 * plain
        );
    }

    /// <summary>How many times more often than the null one component's populations visit a value: about one over its tail.</summary>
    private sealed class Ladder
    {
        private readonly float[] _cuts;
        private readonly double[] _densities;

        public Ladder(IReadOnlyList<SplittingRun> runs, int driver)
        {
            WeightedSample.Level[] levels = [.. runs.SelectMany(run => run.Samples[driver].Levels.Skip(1))];
            int step = Math.Max(1, runs.Count / 2);
            _cuts = [.. levels.Select(level => level.Cut).Order().Where((_, k) => k % step == 0)];
            _densities =
            [
                1,
                .. levels.Select(level => Math.Exp(-level.LogProbability)).Order().Where((_, k) => k % step == 0),
            ];
        }

        public double Density(float value)
        {
            int low = 0;
            for (int length = _cuts.Length; length > 0; length /= 2)
                low += value > _cuts[low + (length / 2)] ? length - (length / 2) : 0;
            return _densities[low];
        }
    }
}
