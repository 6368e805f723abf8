using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>The directions in which a component can become large, each followed out to the depth of the data.</summary>
internal sealed class RayLibrary
{
    /// <summary>Rays this much deeper than the best one hold none of a tail.</summary>
    private const double Margin = 7;

    /// <summary>A mean only nears the end of a discrete law, so it is evaluated a little further out.</summary>
    private const double Stretch = 1.02;

    /// <summary>A step in log odds beyond this would jump over a rare variant's first cases.</summary>
    private const float LongestStep = 2;

    private const int MostRungs = 48;
    private const int AscentRounds = 2;
    private const int FewestStarts = 4;

    /// <summary>Rays with a larger cosine are one.</summary>
    private const double SameDirection = 0.99;

    private readonly TiltedNull _law;
    private readonly List<Ray> _rays = [],
        _combined = [];
    private readonly Dictionary<(int Score, bool Upwards), Ray> _singles = [];
    private readonly double _limit;

    /// <param name="law">The null.</param>
    /// <param name="components">Those whose tails are wanted.</param>
    /// <param name="deepest">No tail matters beyond exp(−deepest).</param>
    public RayLibrary(TiltedNull law, int[] components, double deepest)
    {
        (_law, _limit) = (law, deepest + Margin);
        ScoreSpace space = law.Space;
        float[] observed = space.ObservedScores();
        Ray?[] sums = [.. Enumerable.Range(0, space.Views.Length).Select(view => Ray.Along(space.SumOf(view)))];
        Ray?[] singles =
        [
            .. space
                .ScoresAlone()
                .OrderByDescending(score => Math.Abs(observed[score]))
                .Select(score => new Ray([score], [1])),
        ];
        Ray?[] all =
        [
            .. components.Select(component => new StatisticSlope(space, component, observed).Steepest()),
            .. sums,
            .. singles,
        ];
        all = [.. all.OfType<Ray>().SelectMany(ray => new[] { ray, Opposite(ray) })];

        // The data's own directions come first, and show how far the others need to be followed.
        double DepthOfData() =>
            Math.Min(deepest, components.Max(component => LeastDepth(component, space.Problem.Reach[component])));
        int leading = Math.Max(Lanes.Width, 2 * components.Length);
        Add(all.Take(leading));
        _limit = DepthOfData() + Margin;
        Add(all.Skip(leading));
        for (int round = 0; round < AscentRounds; round++)
            Ascend(DepthOfData());
    }

    /// <summary>Chernoff's exponent along the ray that reaches the threshold soonest.</summary>
    public double LeastDepth(int component, float threshold) =>
        _rays.Min(ray => Crossing(ray, component, threshold).Depth);

    /// <summary>The largest value that a component has at the mean of any tilt of this depth.</summary>
    public float LargestAt(int component, double depth) => _rays.Max(ray => ValueAt(ray, component, depth));

    /// <summary>Follows the new rays, and gives for each the one that the library holds in its direction.</summary>
    public Ray?[] Add(IEnumerable<Ray?> rays)
    {
        int known = _rays.Count;
        Ray?[] held = [.. rays.Select(ray => ray is null ? null : Intern(ray))];
        Ray[] fresh = [.. _rays.Skip(known)];
        _law.ForRays(fresh, (first, count, lanes) => Climb(fresh.AsSpan(first, count), lanes));
        return held;
    }

    /// <summary>The tilts whose means lie about a component's threshold, each in proportion to its part of the tail.</summary>
    public Shares<Tilt> Towards(int component, float threshold)
    {
        // A flatter law than the tail's own, since a depth is a rough guide to it.
        const double Tempering = 0.7;
        var shares = new Shares<Tilt>();
        (Ray Ray, double Rung, double Depth)[] crossings =
        [
            .. _rays.Select(ray => Crossing(ray, component, threshold)),
        ];
        double least = crossings.Min(crossing => crossing.Depth);
        if (double.IsInfinity(least))
            shares.Add(_rays.MaxBy(ray => ray.Ladder[^1].Statistics[component])!.Ladder[^1], 1);
        foreach ((Ray ray, double rung, double depth) in crossings.Where(crossing => crossing.Depth < least + Margin))
            AddAround(ray, rung, Math.Exp(-Tempering * (depth - least)), shares);
        return shares;
    }

    /// <summary>Adds the tilts of a ray whose mean of d·U is about this value.</summary>
    public static void AddAt(Ray ray, double along, double share, Shares<Tilt> shares)
    {
        int above = ray.Ladder.FindIndex(tilt => tilt.Along >= along);
        double rung = above < 0 ? ray.Ladder.Count - 1 : above;
        if (above > 0)
            rung -= (ray.Ladder[above].Along - along) / (ray.Ladder[above].Along - ray.Ladder[above - 1].Along);
        AddAround(ray, rung, share, shares);
    }

    /// <summary>Noise adds to most statistics, so some of the share goes a rung short.</summary>
    private static void AddAround(Ray ray, double rung, double share, Shares<Tilt> shares)
    {
        const double Short = 0.25;
        int below = (int)rung;
        double part = rung - below;
        shares.Add(ray.Ladder[Math.Min(below + 1, ray.Ladder.Count - 1)], share * part * (1 - Short));
        shares.Add(ray.Ladder[below], share * (((1 - part) * (1 - Short)) + (part * Short)));
        shares.Add(ray.Ladder[Math.Max(below - 1, 0)], share * (1 - part) * Short);
    }

    private static Ray Opposite(Ray ray) => new(ray.Scores, Array.ConvertAll(ray.Weights, weight => -weight));

    /// <summary>Where on its ladder a ray's mean first reaches the threshold; at an infinite depth if it never does.</summary>
    private static (Ray Ray, double Rung, double Depth) Crossing(Ray ray, int component, float threshold)
    {
        int above = 0;
        while (above < ray.Ladder.Count && ray.Ladder[above].Statistics[component] < threshold)
            above++;
        if (above == ray.Ladder.Count)
            return (ray, 0, double.PositiveInfinity);
        if (above == 0)
            return (ray, 0, 0);
        (Tilt low, Tilt high) = (ray.Ladder[above - 1], ray.Ladder[above]);
        double part =
            (threshold - low.Statistics[component]) / (high.Statistics[component] - low.Statistics[component]);
        return (ray, above - 1 + part, double.Lerp(low.Depth, high.Depth, part));
    }

    private static float ValueAt(Ray ray, int component, double depth)
    {
        int above = ray.Ladder.FindIndex(tilt => tilt.Depth > depth);
        if (above <= 0)
            return ray.Ladder[above < 0 ? ^1 : 0].Statistics[component];
        (Tilt low, Tilt high) = (ray.Ladder[above - 1], ray.Ladder[above]);
        return float.Lerp(
            low.Statistics[component],
            high.Statistics[component],
            (float)((depth - low.Depth) / (high.Depth - low.Depth))
        );
    }

    private Ray Intern(Ray ray)
    {
        if (ray.Scores is [int only])
        {
            if (_singles.TryAdd((only, ray.Weights[0] > 0), ray))
                _rays.Add(ray);
            return _singles[(only, ray.Weights[0] > 0)];
        }
        var direction = new float[_law.Space.Size];
        for (int k = 0; k < ray.Scores.Length; k++)
            direction[ray.Scores[k]] = ray.Weights[k];
        if (_combined.Find(other => other.Dot(direction) > SameDirection) is { } same)
            return same;
        _combined.Add(ray);
        _rays.Add(ray);
        return ray;
    }

    /// <summary>From the rays that take each component furthest, turns to where it grows fastest. A tail's modes are the fixed points of this.</summary>
    private void Ascend(double depth)
    {
        int components = _law.Space.Problem.Statistic.Components;
        (int Component, Tilt Tilt)[] starts =
        [
            .. from component in Enumerable.Range(0, components)
            from ray in _rays
                .OrderByDescending(ray => ValueAt(ray, component, depth))
                .Take(Math.Max(FewestStarts, 2 * Lanes.Width / components))
            select (component, ray.Ladder.MinBy(tilt => Math.Abs(tilt.Depth - depth))),
        ];
        Tilt[] tilts = [.. starts.Select(start => start.Tilt).Distinct()];
        Dictionary<Tilt, float[]> means = tilts.Zip(_law.Means(tilts)).ToDictionary();
        Add(starts.Select(start => new StatisticSlope(_law.Space, start.Component, means[start.Tilt]).Steepest()));
    }

    private void Climb(ReadOnlySpan<Ray> rays, TiltLanes lanes)
    {
        float[][] values = [.. _law.Space.Problem.Observed.Select(_ => new float[Lanes.Width])];
        var scales = new float[Lanes.Width];
        var isDone = new bool[rays.Length];
        for (int rung = 0; rung < MostRungs && isDone.Contains(false); rung++)
        {
            lanes.Expect(scales);
            lanes.Evaluate(values, 0, Stretch);
            for (int lane = 0; lane < rays.Length; lane++)
            {
                if (isDone[lane])
                    continue;
                Ray ray = rays[lane];
                double along = 0;
                for (int k = 0; k < ray.Scores.Length; k++)
                    along += ray.Weights[k] * lanes.Scores[(ray.Scores[k] * Lanes.Width) + lane];
                var tilt = new Tilt(
                    ray,
                    scales[lane],
                    lanes.LogNormalizers[lane],
                    along,
                    Array.ConvertAll(values, value => value[lane])
                );
                // A discrete law ends, and a series stops describing its law. Either way the mean then stops rising.
                bool hasEnded =
                    rung > 0 && !(along > 1.002 * ray.Ladder[^1].Along && tilt.Depth > ray.Ladder[^1].Depth);
                if (!hasEnded)
                    ray.Ladder.Add(tilt);

                float next = scales[lane] + StepAfter(scales[lane], lanes.Curvatures[lane], lanes.LargestScales[lane]);
                isDone[lane] = hasEnded || tilt.Depth > _limit || !(next < lanes.LargestScales[lane]);
                scales[lane] = isDone[lane] ? 0 : next;
            }
        }
    }

    /// <summary>One standard deviation on. Where rows saturate the variance vanishes, and the step may at most add half again.</summary>
    private static float StepAfter(float scale, double curvature, float largestScale)
    {
        float longest = Math.Max(LongestStep * largestScale / TiltedRowSampler.LargestTilt, scale / 2);
        return (float)Math.Min(1 / Math.Sqrt(curvature), longest);
    }
}
