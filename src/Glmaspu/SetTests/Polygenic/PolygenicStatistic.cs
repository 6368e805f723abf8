using System.Numerics.Tensors;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>|T₁| and each T_γ of a null draw, for calibrated p-values.</summary>
/// <param name="w">The weights, whose largest magnitude is 1.</param>
/// <param name="gammas">The γ wanted.</param>
internal sealed class PolygenicStatistic(double[] w, int[] gammas)
    : ScoreStatistic(SumsFor(w, gammas), 1 + gammas.Length)
{
    /// <summary>Given the weights, the statistics are sums of scores like any other test's.</summary>
    /// <param name="sample">The subjects who are tested.</param>
    /// <param name="columns">X̃ on them.</param>
    /// <param name="options">Say how many draws to make.</param>
    /// <param name="workers">The threads.</param>
    public TailEstimate Tails(Subsample sample, double[][] columns, TestOptions options, Workers workers)
    {
        NullDraws draws = sample.Draws;
        double unit =
            1
            / columns.Max(column => TensorPrimitives.Norm<double>(column))
            / Math.Sqrt(draws.Model!.Covariances[0].Average());
        var matrix = new WholeMatrix(PackedMatrix.Of(sample.Rows.Length, columns, unit));
        var problem = new TailProblem(
            draws,
            matrix,
            this,
            [.. columns.Select(column => unit * TensorPrimitives.Dot<double>(column, draws.Residuals))]
        );
        return options.Draws is int count
            ? MonteCarlo.Fixed(problem, count, workers)
            : TailSolver.Estimate(problem, options.Precision, workers);
    }

    public override void Evaluate(ReadOnlySpan<double> sums, double weightedNorm, Span<float> components)
    {
        for (int k = 0; k < components.Length; k++)
            components[k] = (float)Math.Abs(sums[ScoreSums.FirstTerm + k]);
    }

    protected override float Negligible(int component) =>
        component == 0 ? 2e-5f * MathF.Sqrt(w.Length) : base.Negligible(component);

    private static ScoreSums SumsFor(double[] w, int[] gammas) =>
        new(
            new double[w.Length],
            [
                new WeightedTerm(w, squared: false),
                .. gammas.Select(gamma => new WeightedTerm(
                    [.. w.Select(weight => Math.Pow(weight, gamma - 2))],
                    squared: true
                )),
            ]
        );
}
