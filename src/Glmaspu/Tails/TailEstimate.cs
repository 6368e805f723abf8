namespace Glmaspu.Tails;

internal enum FarTailMethod
{
    None,
    ImportanceSampling,
    Splitting,
}

/// <summary>A natural-log p-value with its relative standard error (0 if it is not random). A bound is only known to be at most this.</summary>
internal readonly record struct Tail(double LogP, double RelativeError = 0, bool IsBound = false);

/// <param name="Overall">The p-value of the smallest component p-value.</param>
/// <param name="Components">Each component's own.</param>
/// <param name="Draws">The number of plain draws.</param>
/// <param name="FarTail">What took over from plain draws.</param>
/// <param name="Warnings">What limits the estimate.</param>
internal sealed record TailEstimate(
    Tail Overall,
    IReadOnlyList<Tail> Components,
    long Draws,
    FarTailMethod FarTail,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>Null unless the p-values were counted from draws.</summary>
    public NullSample? Sample { get; init; }

    /// <summary>Null unless these are the drawn tails of a mask.</summary>
    public JoinableProblem? Joinable { get; init; }
}

/// <summary>Each component's observed value and its first draws, in the kernel's units, for a chart of the null distribution.</summary>
internal sealed record NullSample(float[] Observed, float[][] Draws);
