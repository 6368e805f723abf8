using Glmaspu.Data;

namespace Glmaspu;

/// <summary>
/// The variables to test. A column selection such as <c>"x1..x20,*_at"</c>, a DataFrame and a Math.NET matrix all convert to it.
/// </summary>
public abstract class VariableSet
{
    private protected VariableSet()
    {
    }

    /// <summary>The subjects that this set has values for: the same object unless it lacks some.</summary>
    internal virtual Subjects Cover(Subjects subjects) => subjects;

    /// <summary>Opens the set on subjects that it covers.</summary>
    internal abstract IColumnSource Open(Subjects subjects);
}
