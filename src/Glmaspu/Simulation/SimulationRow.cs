using Glmaspu.Numerics;

namespace Glmaspu;

/// <summary>How often one test rejected at one setting.</summary>
public sealed class SimulationRow
{
    internal SimulationRow(string test, int subjects, double effect, int replicates, int failed, int rejections) =>
        (Test, Subjects, Effect, Replicates, Failed, Rejections) = (
            test,
            subjects,
            effect,
            replicates,
            failed,
            rejections
        );

    /// <summary>The test's name or label.</summary>
    public string Test { get; }

    /// <summary>The number of subjects in each data set.</summary>
    public int Subjects { get; }

    /// <summary>The effect size.</summary>
    public double Effect { get; }

    /// <summary>The number of data sets that the test ran on.</summary>
    public int Replicates { get; }

    /// <summary>The number that it could not run on.</summary>
    public int Failed { get; }

    /// <summary>The number in which its p-value was at most α.</summary>
    public int Rejections { get; }

    /// <summary>The share of rejections, which at the effect 0 is the size. NaN if the test never ran.</summary>
    public double Power => (double)Rejections / Replicates;

    /// <summary>The lower end of its exact (Clopper-Pearson) 95% interval.</summary>
    public double Lower => Proportion.Interval(Rejections, Replicates).Lower;

    /// <summary>The upper end.</summary>
    public double Upper => Proportion.Interval(Rejections, Replicates).Upper;
}

/// <summary>The number of subjects at which a test reaches the wanted power. A number is null if it lies outside the sizes that were tried.</summary>
public sealed class SampleSize
{
    internal SampleSize(string test, int? subjects, int? lower, int? upper) =>
        (Test, Subjects, Lower, Upper) = (test, subjects, lower, upper);

    /// <summary>The test's name or label.</summary>
    public string Test { get; }

    /// <summary>The estimate.</summary>
    public int? Subjects { get; }

    /// <summary>Where the upper 95% limit of the power reaches the target.</summary>
    public int? Lower { get; }

    /// <summary>Where the lower 95% limit does.</summary>
    public int? Upper { get; }
}
