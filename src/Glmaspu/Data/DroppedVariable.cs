namespace Glmaspu;

/// <summary>A variable that was left out of a test.</summary>
public sealed class DroppedVariable
{
    internal DroppedVariable(string name, string reason) => (Name, Reason) = (name, reason);

    /// <summary>The column's or variant's name.</summary>
    public string Name { get; }

    /// <summary>Why it was left out, such as "constant".</summary>
    public string Reason { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Name} ({Reason})";
}
