namespace Glmaspu;

/// <summary>A coefficient of a null model.</summary>
public sealed class Coefficient
{
    internal Coefficient(string name, double estimate, double standardError, string? part = null) =>
        (Name, Estimate, StandardError, Part) = (name, estimate, standardError, part);

    /// <summary>The name that R gives it: <c>(Intercept)</c>, <c>age</c>, <c>sexM</c>.</summary>
    public string Name { get; }

    /// <summary>The estimate, on the scale of the link.</summary>
    public double Estimate { get; }

    /// <summary>The estimate's standard error; NaN where it has none.</summary>
    public double StandardError { get; }

    /// <summary>Which part of a two-part model it belongs to; null in other models.</summary>
    public string? Part { get; }
}
