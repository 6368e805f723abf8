namespace Glmaspu;

/// <summary>The settings of a test. The defaults suit most analyses.</summary>
public sealed partial record TestOptions
{
    /// <summary>How the p-value is found. Null takes the test's default, which is <see cref="PValueMethod.Calibrated"/> wherever the test and the model allow it.</summary>
    public PValueMethod? PValue { get; init; }

    /// <summary>aSPU's powers: whole numbers from 1 to 64, and <see cref="double.PositiveInfinity"/>. Null means 1 to 6 and ∞.</summary>
    public IReadOnlyList<double>? Powers { get; init; }

    /// <summary>What the variables are multiplied by. Null weighs them alike.</summary>
    public Weights? Weights { get; init; }

    /// <summary>The coefficients under the null hypothesis, on the variables' own scale: one for all, or one for each. Null means 0.</summary>
    public IReadOnlyList<double>? Beta0 { get; init; }

    /// <summary>Whether each variable is scaled to unit variance before it is weighted.</summary>
    public bool Standardize { get; init; }

    /// <summary>Exactly this many draws of all the subjects and no far-tail method, up to 10⁸. Null lets the method choose.</summary>
    public int? Draws { get; init; }

    /// <summary>The relative standard error that a calibrated p-value should reach, from 0.01 to 0.5. Null means the larger of 10% and 1% of |ln p|.</summary>
    public double? Precision { get; init; }

    /// <summary>The bandwidth of <see cref="PValueMethod.Banded"/>. Null chooses it by cross-validation.</summary>
    public int? Bandwidth { get; init; }

    /// <summary>The same seed gives the same result on any number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use. Null uses every processor.</summary>
    public int? Threads { get; init; }

    /// <summary>A simulation's α. A p-value that is clearly on one side of it is not refined.</summary>
    internal double? Level { get; init; }
}
