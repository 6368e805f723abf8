using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Makes the statistics of numbered blocks of null draws.</summary>
internal interface IDrawSource
{
    /// <summary>Enough blocks to keep the threads busy, and few enough to report progress.</summary>
    int BlocksPerPass { get; }

    /// <summary>Stores each component's statistics at the draws' own indices.</summary>
    void Fill(int firstBlock, int blocks, float[][] values, Workers workers);
}

/// <summary>The statistics of the first draws of a problem. Only these are stored, never the draws × variables scores.</summary>
internal sealed class DrawTable(TailProblem problem, IDrawSource source, Workers workers)
{
    private const int Width = DrawBlock.Width;

    private readonly float[][] _values = [.. problem.Observed.Select(_ => Array.Empty<float>())];
    private readonly int[] _hits = new int[problem.Observed.Length];

    /// <summary>Draws of all the subjects.</summary>
    public DrawTable(TailProblem problem, Workers workers)
        : this(problem, new KernelDraws(problem), workers) { }

    public int Count { get; private set; }

    /// <summary>For each component, the draws that reach the observed value.</summary>
    public IReadOnlyList<int> Hits => _hits;

    public ReadOnlySpan<float> this[int component] => _values[component].AsSpan(0, Count);

    public void ExtendTo(int count)
    {
        int blocks = (count + Width - 1) / Width;
        for (int component = 0; component < _values.Length; component++)
            Array.Resize(ref _values[component], blocks * Width);
        for (int first = Count / Width; first < blocks; first += source.BlocksPerPass)
        {
            workers.Report("draws", (long)first * Width, count);
            source.Fill(first, Math.Min(source.BlocksPerPass, blocks - first), _values, workers);
        }
        for (int component = 0; component < _values.Length; component++)
        {
            int hits = 0;
            float reach = problem.Reach[component];
            foreach (float value in _values[component].AsSpan(Count..count))
                hits += value >= reach ? 1 : 0;
            _hits[component] += hits;
        }
        Count = count;
    }
}
