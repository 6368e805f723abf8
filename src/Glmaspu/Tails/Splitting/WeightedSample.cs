using System.Runtime.InteropServices;

namespace Glmaspu.Tails;

/// <summary>Every statistic of the particles that left one population. With their weights they estimate any null probability without bias.</summary>
internal sealed class WeightedSample(int driver, int components)
{
    private readonly List<float> _statistics = [];
    private readonly List<Level> _levels = [];

    /// <summary>The component that the population climbed.</summary>
    public int Driver { get; } = driver;

    public IReadOnlyList<Level> Levels => _levels;

    public int Count => _statistics.Count / components;

    public ReadOnlySpan<float> this[int particle] =>
        CollectionsMarshal.AsSpan(_statistics).Slice(particle * components, components);

    public void Add(ReadOnlySpan<float> statistics) => _statistics.AddRange(statistics);

    /// <summary>The particles added since the last level came from <paramref name="population"/> looks above this cut.</summary>
    public void CloseLevel(float cut, double logProbability, int population)
    {
        int start = _levels.Count == 0 ? 0 : _levels[^1].End;
        if (Count > start)
            _levels.Add(new(start, Count, cut, logProbability, Math.Exp(logProbability) / population));
    }

    internal sealed record Level(int Start, int End, float Cut, double LogProbability, double Weight);
}

/// <summary>An independent repeat of the splitting: a sample for each component, all from populations of one size.</summary>
internal sealed record SplittingRun(int Size, IReadOnlyList<WeightedSample> Samples);
