namespace Glmaspu;

/// <summary>A coefficient of a null model.</summary>
public sealed class Coefficient
{
    internal Coefficient(string name, double estimate, double standardError) => (Name, Estimate, StandardError) = (name, estimate, standardError);

    /// <summary>The name that R gives it: <c>(Intercept)</c>, <c>age</c>, <c>sexM</c>.</summary>
    public string Name { get; }

    /// <summary>The estimate, on the scale of the link.</summary>
    public double Estimate { get; }

    /// <summary>The estimate's standard error.</summary>
    public double StandardError { get; }
}
