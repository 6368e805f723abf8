using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>Each variable's score in one part of a zero-inflated model.</summary>
internal sealed class PartScores(PreparedSet set, double[] sums, double[] deviations)
{
    /// <summary>Xⱼᵀr.</summary>
    public double[] Sums { get; } = sums;

    public double[] Deviations { get; } = deviations;

    public double[] Z { get; } = [.. sums.Zip(deviations, (sum, deviation) => sum / deviation)];

    /// <param name="set">The set.</param>
    /// <param name="residuals">The subjects' scores in that part.</param>
    /// <param name="varianceOf">The null variance of a column's product with them.</param>
    /// <param name="workers">The threads.</param>
    public static PartScores FromSubjects(
        PreparedSet set,
        double[] residuals,
        Func<double[], double> varianceOf,
        Workers workers
    )
    {
        (double[] sums, double[] deviations) = (new double[set.Count], new double[set.Count]);
        workers.For(
            set.Count,
            () => new double[residuals.Length],
            (j, x) =>
            {
                set.Read(j, x, adjusted: false);
                (sums[j], deviations[j]) = (TensorPrimitives.Dot<double>(x, residuals), Math.Sqrt(varianceOf(x)));
            }
        );
        return new(set, sums, deviations);
    }

    /// <summary>With the shares |U|^γ / Σ|U|^γ; at ∞ the largest z has it all.</summary>
    public VariableScore[] ByVariable(double power = 2)
    {
        double[] sizes = double.IsInfinity(power) ? Z : Sums;
        double largest = sizes.Max(Math.Abs);
        double[] shares =
        [
            .. sizes.Select(size => Math.Abs(size) >= largest ? 1 : Math.Pow(Math.Abs(size) / largest, power)),
        ];
        double total = shares.Sum();
        return
        [
            .. set.Variables.Select(
                (variable, j) =>
                    new VariableScore(
                        variable.Name,
                        Sums[j] / set.Fit.N,
                        Z[j],
                        shares[j] / total,
                        set.Source.LocusOf(variable.Column)
                    )
            ),
        ];
    }
}
