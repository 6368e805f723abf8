using System.Collections.Concurrent;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>A compact null that can be tilted, with the lanes that its threads work in.</summary>
internal sealed class TiltedNull(CompactNull law, BentRows? bent, Workers workers) : IDisposable
{
    private readonly ConcurrentStack<TiltLanes> _idle = [];

    public ScoreSpace Space => law.Space;

    public Workers Workers { get; } = workers;

    /// <summary>Runs each index with lanes of its own.</summary>
    public void For(int count, Action<int, TiltLanes> body) => Workers.For(count, index =>
        {
            TiltLanes lanes = _idle.TryPop(out TiltLanes? used) ? used : new(law, bent);
            body(index, lanes);
            _idle.Push(lanes);
        });

    /// <summary>Loads the rays a block at a time. The body gets the place of the block's first ray, and their number.</summary>
    public void ForRays(Ray[] rays, Action<int, int, TiltLanes> body, bool bends = true) =>
        For((rays.Length + Lanes.Width - 1) / Lanes.Width, (block, lanes) =>
        {
            int first = block * Lanes.Width;
            int count = Math.Min(Lanes.Width, rays.Length - first);
            lanes.Load(rays.AsSpan(first, count), bends);
            body(first, count, lanes);
        });

    /// <summary>The mean of the scores under each tilt.</summary>
    public float[][] Means(Tilt[] tilts)
    {
        var means = new float[tilts.Length][];
        ForRays([.. tilts.Select(tilt => tilt.Ray)], (first, count, lanes) =>
        {
            lanes.Expect([
                .. tilts.Skip(first).Take(count).Select(tilt => tilt.Scale),
                .. new float[Lanes.Width - count],
            ]);
            for (int lane = 0; lane < count; lane++)
                means[first + lane] = Lanes.Column(lanes.Scores, lane);
        });
        return means;
    }

    public void Dispose()
    {
        foreach (TiltLanes lanes in _idle)
            lanes.Dispose();
    }
}
