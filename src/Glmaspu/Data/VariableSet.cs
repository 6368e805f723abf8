using Glmaspu.Data;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>
/// The variables to test. A column selection such as <c>"x1..x20,*_at"</c>, a DataFrame and a Math.NET matrix all convert to it.
/// </summary>
public abstract class VariableSet
{
    private protected VariableSet() { }

    /// <summary>Columns of the model's table: a comma-separated list of names, globs (<c>x*</c>) and ranges in file order (<c>x1..x20</c>).</summary>
    public static implicit operator VariableSet(string columns) => new SelectedSet(columns ?? "");

    /// <summary>Every column of a DataFrame that has the same rows, in the same order, as the model's table.</summary>
    public static implicit operator VariableSet(DataFrame columns) =>
        new FrameSet(columns ?? throw new ArgumentNullException(nameof(columns)));

    /// <summary>Every column of a matrix that has the same rows, in the same order, as the model's table. NaN is missing.</summary>
    public static implicit operator VariableSet(Matrix<double> columns) =>
        new MatrixSet(columns ?? throw new ArgumentNullException(nameof(columns)));

    /// <summary>What results call it; null if it has no name.</summary>
    internal virtual string? Label => null;

    /// <summary>Every subject that the set holds; null if it only names columns of another table.</summary>
    internal virtual Subjects? Everyone => null;

    /// <summary>The subjects that this set has values for: the same object unless it lacks some.</summary>
    internal virtual Subjects Cover(Subjects subjects) => subjects;

    /// <summary>Opens the set on subjects that it covers.</summary>
    internal abstract IColumnSource Open(Subjects subjects);
}
