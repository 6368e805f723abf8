using System.Collections.Concurrent;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Far tails by independent runs of splitting, added until their spread meets the precision.</summary>
internal static class MultilevelSplitting
{
    private const int FirstRuns = 12;
    private const int FirstSize = 200;
    private const long BytesPerRun = 128 << 20;
    private const long MostStoredValues = 64 << 20;

    /// <summary>On all the subjects.</summary>
    public static TailEstimate Estimate(TailProblem problem, double? precision, Workers workers, double? level = null)
    {
        var layout = new ChainLayout(problem, workers);
        return Estimate(problem, () => new SubjectChain(layout), precision, workers, level);
    }

    /// <summary>On a few subjects and a normal rest.</summary>
    public static TailEstimate Estimate(CompactNull law, double? precision, Workers workers, double? level = null)
    {
        var layout = new CompactChain.Layout(law);
        return Estimate(law.Space.Problem, () => new CompactChain(layout), precision, workers, level);
    }

    private static TailEstimate Estimate(
        TailProblem problem,
        Func<Chain> newChain,
        double? precision,
        Workers workers,
        double? level
    )
    {
        double floor = TailSolver.FloorFor(level);
        // Far enough below the floor that an estimate above the floor is never cut short.
        double logDeepest = Math.Log(floor / 100);
        Chain first = newChain();
        // With one variable, every component ranks the draws alike.
        int drivers = problem.Scores == 1 ? 1 : problem.Statistic.Components;
        int largestSize = (int)Math.Clamp(BytesPerRun / drivers / first.BytesPerParticle, FirstSize, 4096);
        List<SplittingRun> runs = [];
        ConcurrentStack<Chain> idle = new([first]);
        for ((int count, int size) = (FirstRuns, FirstSize); ; )
        {
            var batch = new SplittingRun[count];
            int finished = runs.Count;
            workers.Report("far-tail runs", finished, runs.Count + count);
            workers.For(count, k =>
            {
                Chain chain = idle.TryPop(out Chain? used) ? used : newChain();
                chain.Begin(runs.Count + k, workers.Cancellation);
                batch[k] = Run(problem, chain, drivers, size, logDeepest, workers.Cancellation);
                idle.Push(chain);
                workers.Report("far-tail runs", Interlocked.Increment(ref finished), runs.Count + count);
            });
            runs.AddRange(batch);

            var pooled = new PooledRuns(problem, runs, workers);
            TailEstimate estimate = pooled.Estimate(floor, workers);
            Tail overall = estimate.Overall;
            double target = TailSolver.Target(precision, overall.LogP),
                particles = runs.Sum(run => run.Size);
            // A simulation gives a set that is too close to call one more batch, and no more.
            bool isDecided =
                level is double alpha
                && (runs.Count > FirstRuns || Math.Abs(overall.LogP - Math.Log(alpha)) > 3 * overall.RelativeError);
            if (isDecided || overall.RelativeError <= target || (overall.IsBound && overall.LogP <= Math.Log(floor)))
                return estimate;
            double room = particles * (((double)MostStoredValues / pooled.Count / problem.Statistic.Components) - 1);
            double wanted = particles * Math.Clamp((1.2 * Math.Pow(overall.RelativeError / target, 2)) - 1, 0.3, 4);
            if (room < 0.3 * particles || (overall.IsBound && runs.Count > 2 * FirstRuns))
                return estimate with { Warnings = [Shortfall(overall, target)] };
            size = (int)Math.Clamp(Math.Min(wanted, room) / 8, FirstSize, largestSize);
            count = 2 * (int)Math.Ceiling(Math.Min(wanted, room) / size / 2);
        }
    }

    /// <summary>Climbs each component to its observed value, then all of them to the smallest tail found, where their union is measured.</summary>
    private static SplittingRun Run(
        TailProblem problem,
        Chain chain,
        int drivers,
        int size,
        double logDeepest,
        CancellationToken cancellation
    )
    {
        Population[] populations =
        [
            .. Enumerable.Range(0, drivers).Select(component => new Population(chain, component, size)),
        ];
        double logSmallest = populations
            .Select((population, component) => population.ClimbTo(problem.Reach[component], logDeepest, cancellation))
            .Min();
        foreach (Population population in populations)
        {
            if (drivers > 1 && logSmallest > logDeepest)
                population.ClimbTo(
                    float.PositiveInfinity,
                    logSmallest - Math.Log(Population.SurvivingShare),
                    cancellation
                );
            population.Finish();
        }
        return new(size, [.. populations.Select(population => population.Sample)]);
    }

    private static string Shortfall(Tail tail, double target) =>
        tail.IsBound
            ? "No null draw could be moved as far out as the data, so the p-value is only an upper bound. Look for an outlier, or a rare variant in subjects of very low risk."
            : FormattableString.Invariant(
                $"The p-value's relative error is {tail.RelativeError:P0}; {target:P0} would take more memory than is allowed."
            );
}
