namespace Glmaspu;

public sealed partial record TestOptions
{
    /// <summary>What <c>zip-vc</c> tests in place of the variables. Null tests the variables themselves, the linear basis.</summary>
    public Basis? Basis { get; init; }
}
