namespace Glmaspu;

/// <summary>How far a long call has come.</summary>
public sealed class WorkProgress
{
    internal WorkProgress(string stage, long done, long total) => (Stage, Done, Total) = (stage, done, total);

    /// <summary>What is being counted, such as "draws" or "sets".</summary>
    public string Stage { get; }

    /// <summary>How many are finished.</summary>
    public long Done { get; }

    /// <summary>How many are planned. A sequential method may raise it.</summary>
    public long Total { get; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Done:N0} of {Total:N0} {Stage}");
}
