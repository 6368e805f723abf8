using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Finds a calibrated p-value by the cheapest method that holds at its depth: plain draws, importance sampling or splitting.</summary>
internal sealed class TailSolver
{
    /// <summary>Smaller p-values are reported as this bound.</summary>
    public const double Floor = 1e-50;

    /// <summary>The hits that a p-value at a simulation's level should have. With fewer, the test loses power.</summary>
    public const int HitsAtLevel = 50;

    private const double DefaultPrecision = 0.1;

    /// <summary>A component keeps its counted p-value if the error is below this, or below that of the far tail's.</summary>
    private const double CountedError = 0.2;

    /// <summary>The first plan for a far tail reaches at least this far.</summary>
    private const double ShallowestFarTail = 1e-7;

    private readonly TailProblem _problem;
    private readonly double? _precision;
    private readonly double? _level;
    private readonly double _floor;
    private readonly Workers _workers;
    private readonly CompactChoice? _choice;
    private readonly PlainDraws _plain;

    private TailSolver(TailProblem problem, double? precision, Workers workers, double? level)
    {
        (_problem, _precision, _workers, _level, _floor) = (problem, precision, workers, level, FloorFor(level));
        _choice = CompactChoice.Of(problem, workers);
        _plain = new(problem, _choice, precision ?? DefaultPrecision, level, workers);
    }

    /// <summary>A simulation need not follow a tail far below its level.</summary>
    public static double FloorFor(double? level) => level / 100 ?? Floor;

    /// <summary>The relative error to aim for: the user's, else the larger of 10% and 1% of |ln p|.</summary>
    public static double Target(double? precision, double logP) =>
        precision ?? Math.Max(DefaultPrecision, 0.01 * Math.Abs(logP));

    /// <param name="problem">The statistics.</param>
    /// <param name="precision">The user's relative error, if any.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="level">Given by a simulation, which asks only which side of this level the p-value is on.</param>
    public static TailEstimate Estimate(
        TailProblem problem,
        double? precision,
        Workers workers,
        double? level = null
    ) => new TailSolver(problem, precision, workers, level).Solve();

    private TailEstimate Solve()
    {
        if (_plain.Settles(mostDraws: _ => 0))
            return _plain.Estimate();

        double logP = GuessDepth();
        if (_choice?.Tilted(logP, Target(_precision, logP)) is { } plan)
        {
            // A tighter precision needs more draws of both kinds, and the tilted ones are the cheaper for it.
            double cost = _choice.TiltingCost(plan) * Math.Max(1, 0.1 * _plain.WantedHits / 100);
            if (_plain.Settles(mostDraws: costOfDraw => cost / costOfDraw))
                return _plain.Estimate();
            if (Tilt(_choice, plan) is { } tilted)
                return tilted;
        }

        // Splitting to 10% costs about a million of the kernel's draws of bits for 2,048 subjects, or half as many of values.
        // It costs no less at a looser precision, and no more for a large n.
        NullLaw law = _problem.Draws.Law;
        double ofKernel =
            (law.Centre is null ? 5000 : 10_000)
            * Math.Max(_plain.WantedHits, 100)
            * Math.Min(1, 2048.0 / law.Subjects);
        double MostDraws(double costOfDraw) =>
            Math.Clamp(ofKernel * CompactChoice.KernelCost(_problem) / costOfDraw, 1 << 13, 1 << 24);
        return _plain.Settles(MostDraws) ? _plain.Estimate() : Split(logP) ?? Unfinished(MostDraws);
    }

    /// <summary>The log of the best tail, if the data's scores were normal. Only scores that could be bent are asked.</summary>
    private double GuessDepth()
    {
        double z = 0;
        foreach ((int score, float observed) in (_choice?.Space.ObservedScores() ?? []).Index())
            z = Math.Max(z, _choice!.Smoothness.Scores[score].CanBend(1) ? Math.Abs(observed) : 0);
        return Math.Clamp(Deeper(-z * z / 2), Math.Log(_floor), Math.Log(Math.Max(_floor, ShallowestFarTail)));
    }

    /// <summary>If the tail turns out deeper than the plan holds for, it is found again under a stricter one.</summary>
    private TailEstimate? Tilt(CompactChoice choice, DrawPlan first)
    {
        TailEstimate counted = _plain.Estimate();
        int[] wanted = _problem.Leader is int leader
            ? [leader]
            :
            [
                .. Enumerable
                    .Range(0, counted.Components.Count)
                    .Where(k => !IsSettled(counted.Components[k]) || _plain.Hits[k] <= 2 * _plain.Hits.Min()),
            ];
        for (DrawPlan? plan = first; plan is not null && choice.Make(plan) is { } compact; )
        {
            using var law = new TiltedNull(
                compact,
                plan.Bends ? new(compact, choice.Smoothness, plan) : null,
                _workers
            );
            if (ImportanceSampling.Estimate(law, wanted, _precision, _floor) is not var (overall, components))
                return null;
            double logP = components.Values.Min(tail => tail.LogP);
            if (choice.Smoothness.Holds(plan, logP, Target(_precision, logP), tilted: true))
                return Join(
                    counted,
                    new(
                        overall,
                        [.. counted.Components.Select((tail, k) => components.GetValueOrDefault(k, tail))],
                        0,
                        FarTailMethod.ImportanceSampling,
                        []
                    )
                );
            DrawPlan? stricter = choice.Tilted(Deeper(logP), Target(_precision, logP), plan);
            plan = stricter == plan ? null : stricter;
        }
        return null;
    }

    /// <summary>Null if the set is too large.</summary>
    private TailEstimate? Split(double logP)
    {
        DrawPlan? plan = _choice?.ForSplitting(logP, Target(_precision, logP));
        while (plan is not null && _choice!.Make(plan) is { } compact)
        {
            TailEstimate deep = MultilevelSplitting.Estimate(compact, _precision, _workers, _level);
            logP = deep.Components.Min(tail => tail.LogP);
            if (_choice.Smoothness.Holds(plan, logP, Target(_precision, logP), tilted: false))
                return Join(_plain.Estimate(), deep);
            DrawPlan? stricter = _choice.ForSplitting(Deeper(logP), Target(_precision, logP), plan);
            plan = stricter == plan ? null : stricter;
        }
        return ChainLayout.Fits(_problem)
            ? Join(_plain.Estimate(), MultilevelSplitting.Estimate(_problem, _precision, _workers, _level))
            : null;
    }

    private TailEstimate Unfinished(Func<double, double> mostDraws)
    {
        _plain.Exhaust(mostDraws);
        string warning = FormattableString.Invariant(
            $"No far-tail method suits this set, which has more than {ChainLayout.MostValues:N0} values (subjects × variables), so its p-value comes from plain draws alone. Prune or divide the set, or ask for more draws."
        );
        return _plain.Estimate() with { Warnings = [warning] };
    }

    /// <summary>A plan is made a little beyond an estimate, so that the next estimate's noise does not undo it.</summary>
    private static double Deeper(double logP) => 1.15 * logP;

    private static bool IsSettled(Tail counted) => !counted.IsBound && counted.RelativeError < CountedError;

    private static TailEstimate Join(TailEstimate counted, TailEstimate deep)
    {
        Tail Better(Tail plain, Tail far) =>
            !plain.IsBound && plain.RelativeError < Math.Max(CountedError, far.RelativeError) ? plain : far;
        return deep with
        {
            Components = [.. counted.Components.Zip(deep.Components, Better)],
            Draws = counted.Draws,
            Sample = counted.Sample,
        };
    }
}
