using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>
/// One or more statistics of a draw's scores, large values being evidence against the null. Deriving from this is all that a test
/// must do to get Monte Carlo and splitting p-values, for each component and for the best of them.
/// </summary>
internal abstract class ScoreStatistic(ScoreSums sums, int components)
{
    /// <summary>Float sums in another order differ by up to about 1e-5; values this close are one value.</summary>
    private const float TieWidth = 4e-5f;

    public ScoreSums Sums { get; } = sums;

    public int Components { get; } = components;

    /// <summary>d, if the statistic needs Σ dᵢ rᵢ².</summary>
    public virtual double[]? SubjectWeights => null;

    /// <param name="sums">One draw's <see cref="Sums"/>; in a problem of several parts, each part's in turn.</param>
    /// <param name="weightedNorm">Its Σ dᵢ rᵢ².</param>
    /// <param name="components">Receives the statistics.</param>
    public abstract void Evaluate(ReadOnlySpan<double> sums, double weightedNorm, Span<float> components);

    /// <summary>A shortcut for a component that is just one of the sums: fills in a block of it from sums [sum, draw], or gives false.</summary>
    public virtual bool TryCopy(int component, ReadOnlySpan<double> sums, Span<float> values) => false;

    /// <summary>The least value that ties with this one.</summary>
    public float LowestTie(int component, float value) => value - Tolerance(component, value);

    public float HighestTie(int component, float value) => value + Tolerance(component, value);

    /// <summary>What rounding can make of an exact 0.</summary>
    protected virtual float Negligible(int component) => 1e-8f;

    private float Tolerance(int component, float value) => (TieWidth * Math.Abs(value)) + Negligible(component);
}
