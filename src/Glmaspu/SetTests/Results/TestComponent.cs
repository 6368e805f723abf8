using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu;

/// <summary>One of the statistics that a test combines, such as SPU(2).</summary>
public sealed class TestComponent
{
    private readonly Tail _tail;

    internal TestComponent(string name, double statistic, Tail tail) =>
        (Name, Statistic, _tail) = (name, statistic, tail);

    /// <summary>The name: <c>"1"</c> to <c>"6"</c> and <c>"inf"</c> for aSPU.</summary>
    public string Name { get; }

    /// <summary>The observed statistic.</summary>
    public double Statistic { get; }

    /// <summary>The p-value, not adjusted for the other components, and never below 1e-300.</summary>
    public double PValue => LogProbability.ToPValue(_tail.LogP);

    /// <summary>The p-value's base-10 logarithm, which has no lower limit.</summary>
    public double Log10P => _tail.LogP / LogProbability.Ln10;

    /// <summary>The p-value's relative standard error; null where it is not random.</summary>
    public double? RelativeError => _tail.RelativeError > 0 ? _tail.RelativeError : null;

    /// <summary>Whether the p-value is only an upper bound.</summary>
    public bool IsBound => _tail.IsBound;
}
