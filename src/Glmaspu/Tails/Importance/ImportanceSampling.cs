using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Far tails by draws from tilted nulls. It learns its mixture in rounds, and gives up unless the weights come out even.</summary>
internal sealed class ImportanceSampling
{
    private const int FirstSweeps = 16;
    private const int MostRounds = 6;
    private const long MostStoredValues = 32 << 20;

    /// <summary>However loose the precision, fewer effective draws than this say too little about the weights that were not seen.</summary>
    private const double FewestForOverall = 40;
    private const double FewestForComponent = 12;

    /// <summary>A mixture is learned anew unless this many times its first sweeps would give those numbers.</summary>
    private const double MostGrowth = 2;

    /// <summary>In standard errors.</summary>
    private const double MostDisagreement = 2;

    private const int FewestExamples = 16;

    private readonly TiltedNull _law;
    private readonly TailProblem _problem;
    private readonly int[] _wanted;
    private readonly double _floor;
    private readonly RayLibrary _library;
    private readonly Aim[] _aims;

    private ImportanceSampling(TiltedNull law, int[] wanted, double floor)
    {
        (_law, _problem, _wanted, _floor) = (law, law.Space.Problem, wanted, floor);
        double deepest = -Math.Log(floor);
        _library = new(law, wanted, deepest);
        int components = _problem.Statistic.Components;
        QuadraticForm?[] forms =
        [
            .. Enumerable.Range(0, components).Select(component => QuadraticForm.Of(component, law)),
        ];

        // The nearest ray understates a tail that is spread over many directions, and a normal law one that is skewed.
        float ThresholdAt(int component, double depth) =>
            Math.Max(_library.LargestAt(component, depth), forms[component]?.ThresholdAt(depth) ?? 0);
        double DepthOf(int component) =>
            Math.Min(
                _library.LeastDepth(component, _problem.Reach[component]),
                forms[component]?.DepthOf(_problem.Reach[component]) ?? double.MaxValue
            );

        int best = wanted.MaxBy(DepthOf);
        double depth = Math.Min(deepest, DepthOf(best));
        _aims =
        [
            .. wanted.Select(component => new Aim(component, isOwn: true, forms[component])),
            .. Enumerable
                .Range(0, components > 1 ? components : 0)
                .Select(component => new Aim(component, isOwn: false, forms[component])),
        ];
        foreach (Aim aim in _aims)
        {
            float threshold = aim.IsOwn
                ? Math.Min(_problem.Reach[aim.Component], ThresholdAt(aim.Component, deepest + 2))
                : ThresholdAt(aim.Component, depth);
            aim.PointAt(threshold, law, _library);
            aim.Priority =
                aim.Component != best ? 1
                : aim.IsOwn ? FewestForOverall / FewestForComponent
                : 0;
        }
    }

    /// <summary>Null if no mixture was found that can be trusted. The components that are not wanted get no tail.</summary>
    /// <param name="law">The null.</param>
    /// <param name="wanted">The components that plain draws did not settle.</param>
    /// <param name="precision">The user's relative error, if any.</param>
    /// <param name="floor">Smaller tails are reported as this bound.</param>
    public static (Tail Overall, Dictionary<int, Tail> Components)? Estimate(
        TiltedNull law,
        int[] wanted,
        double? precision,
        double floor
    )
    {
        var sampling = new ImportanceSampling(law, wanted, floor);
        WeightedTails? earlier = null;
        for (int round = 0; round < MostRounds; round++)
        {
            var sample = new TiltedSample(law, sampling.NewMixture(), round);
            (WeightedTails tails, bool isSettled) = sampling.Run(sample, precision, MostGrowth * (round + 1), earlier);
            if (isSettled)
                return (tails.Overall().Tail, wanted.ToDictionary(component => component, tails.OfComponent));
            sampling.Learn(sample, tails);
            earlier = tails;
        }
        return null;
    }

    private Mixture NewMixture()
    {
        var tilts = new Shares<Tilt>();
        var quadratics = new Shares<QuadraticTilt>();
        foreach (Aim aim in _aims)
            aim.AddTo(tilts, quadratics, _library);
        return new(_law.Space, tilts, quadratics);
    }

    /// <summary>Draws until the precision is met, or until the weights show that this mixture will not do.</summary>
    private (WeightedTails, bool IsSettled) Run(
        TiltedSample sample,
        double? precision,
        double mostGrowth,
        WeightedTails? earlier
    )
    {
        int first = FirstSweeps * (1 + (_aims.Length / 32));
        long most = MostStoredValues / TiltedSample.DrawsPerSweep / (_problem.Statistic.Components + 2);
        for (int sweeps = first; ; )
        {
            sample.ExtendTo(sweeps);
            var tails = new WeightedTails(_problem, sample, _wanted, _floor);
            (Tail overall, double effective) = tails.Overall();
            double forTrust = Math.Max(
                (tails.IsBeyondFloor ? FewestForComponent : FewestForOverall) / effective,
                FewestForComponent / _wanted.Min(component => tails.Own[component].Effective)
            );
            double forPrecision = Math.Pow(overall.RelativeError / TailSolver.Target(precision, overall.LogP), 2);
            if (sweeps == first && IsStillGrowing(tails, earlier))
                return (tails, false);
            if (forTrust <= 1 && forPrecision <= 1)
                return (tails, true);
            if (forTrust * sweeps > mostGrowth * first || sweeps >= most)
                return (tails, false);
            double growth = Math.Clamp(1.3 * Math.Max(forTrust, forPrecision), 1.5, 8);
            sweeps = FirstSweeps * (int)Math.Ceiling(Math.Min(most, growth * sweeps) / FirstSweeps);
        }
    }

    /// <summary>A mixture that misses part of a tail gives too small an estimate, which grows once a later one finds that part.</summary>
    private bool IsStillGrowing(WeightedTails tails, WeightedTails? earlier)
    {
        foreach (Aim aim in _aims.Where(aim => aim is { IsOwn: true, IsDiffuse: true }))
        {
            Tail now = tails.OfComponent(aim.Component);
            if (now.IsBound)
                continue;
            if (earlier?.OfComponent(aim.Component) is not { } before)
                return true;
            if (
                now.LogP - before.LogP
                > MostDisagreement * Math.Min(0.35, double.Hypot(now.RelativeError, before.RelativeError))
            )
                return true;
        }
        return false;
    }

    /// <summary>Moves draws to the aims that had too few, and gives those new rays through their hits.</summary>
    private void Learn(TiltedSample sample, WeightedTails tails)
    {
        List<Aim> poor = [];
        foreach (Aim aim in _aims)
        {
            TailEvent found = aim.EventIn(tails);
            bool isBest = aim.IsOwn && aim.Component == tails.Best;
            double need = 2 * (isBest ? FewestForOverall : FewestForComponent) / Math.Max(found.Effective, 1);
            // At the floor, and for the best component, the second aim adds nothing.
            bool isNeeded = aim.IsOwn || (!tails.IsBeyondFloor && aim.Component != tails.Best);
            if (isNeeded)
                aim.PointAt(found.Threshold, _law, _library);
            aim.Priority = isNeeded ? Math.Clamp(Math.Max(aim.Priority, 0.5) * Math.Sqrt(need), 0.3, 8) : 0;
            if (isNeeded && (need > 1 || aim.IsDiffuse))
                poor.Add(aim);
        }

        int each = Math.Max(FewestExamples, 2 * Lanes.Width / Math.Max(poor.Count, 1));
        var examples = poor.ConvertAll(aim => aim.Examples(sample, _law.Space, each));
        Ray?[] rays = _library.Add(examples.SelectMany(ofAim => ofAim).Select(example => example.Slope.Steepest()));
        for (int k = 0, first = 0; k < poor.Count; first += examples[k++].Length)
            poor[k].Learn(examples[k], rays.AsSpan(first, examples[k].Length));
    }
}
