using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Subjects with independent outcomes, given the outcomes' total. Adding one number to every η does not change this law.</summary>
/// <remarks>A draw starts with every member at the <see cref="Usual"/> outcome, and takes some <see cref="Steps"/> of 1 away from it.</remarks>
/// <param name="members">The subjects.</param>
/// <param name="eta">Each member's linear predictor.</param>
internal abstract class Stratum(int[] members, double[] eta)
{
    public int[] Members { get; } = members;

    public double[] Eta { get; } = eta;

    /// <summary>0 or 1.</summary>
    public int Usual { get; protected init; }

    public int Steps { get; protected init; }

    /// <summary>What a step adds to an outcome.</summary>
    public int Direction => 1 - (2 * Usual);

    /// <summary>ln Σ exp(η·y) over all the outcomes y with this total, but for a constant.</summary>
    public double LogNormalizer { get; protected set; }

    public abstract int LargestOutcome { get; }

    /// <summary>One of its own for a thread that will <see cref="Shift"/> it.</summary>
    public abstract Stratum Copy();

    /// <summary>Makes it the law at these linear predictors instead of <see cref="Eta"/>.</summary>
    public abstract void Shift(ReadOnlySpan<double> eta);

    /// <summary>Fills each member's expected outcome.</summary>
    public abstract void Expect(Span<double> means);

    /// <summary>Fills, for each step, the place among the members of the one who takes it.</summary>
    public abstract void Draw(Span<int> places, ref RandomStream random);

    public double[] Means()
    {
        var means = new double[Members.Length];
        Expect(means);
        return means;
    }
}
