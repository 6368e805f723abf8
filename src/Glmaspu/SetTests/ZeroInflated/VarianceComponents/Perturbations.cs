using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>
/// The paper's resampling: refits of the null model under Exponential(1) weights. They do not depend on the set, so a scan keeps
/// as many as its memory allows.
/// </summary>
internal sealed class Perturbations(ZeroInflatedFit fit, int count, long seed, long keptBytes)
{
    public const int DefaultCount = 1000,
        FewestCount = 100,
        MostCount = 100_000;

    private const int Groups = 8;

    /// <summary>A step this short leaves an error near 1e-4 in the predictors, far below the noise of the perturbations.</summary>
    private const double Tolerance = 1e-2;

    private readonly Refit?[] _kept = new Refit?[Math.Min(count, keptBytes / (16L * fit.Design.N))];

    /// <summary>The jackknife's standard error of each log p-value, leaving out an eighth of the perturbations at a time.</summary>
    public static double[] Errors(double[][][] scores, Func<double[][][], double[]> logPValues, Workers workers)
    {
        var without = new double[Groups][];
        workers.For(Groups, group => without[group] = logPValues(Deviations(scores, group)));
        return
        [
            .. Gram.Transpose(without)
                .Select(values => (Groups - 1) * TensorPrimitives.StdDev<double>(values) / Math.Sqrt(Groups - 1)),
        ];
    }

    /// <summary>Columns whose inner products are the sample covariance of the perturbed scores, but for one group of them if it is given.</summary>
    public static double[][][] Deviations(double[][][] scores, int leftOut = -1) =>
        [
            .. scores.Select(part =>
                part.Select(column =>
                    {
                        double[] kept = [.. column.Where((_, draw) => draw % Groups != leftOut)];
                        TensorPrimitives.Subtract(kept, kept.Average(), kept);
                        TensorPrimitives.Divide(kept, Math.Sqrt(kept.Length - 1), kept);
                        return kept;
                    })
                    .ToArray()
            ),
        ];

    /// <summary>n S⁽ᵇ⁾ as [part][column][perturbation], and the number of refits that found no finite maximum.</summary>
    public (double[][][] Scores, int Unsettled) Of(double[][] basis, Workers workers)
    {
        OptionRules.Require(
            (long)count * basis.Length <= 1 << 25,
            $"{count:N0} perturbations of {basis.Length:N0} variables do not fit in memory. Ask for fewer draws, or use asymptotic p-values."
        );
        double[][][] scores = [.. Parts.Both.Select(_ => basis.Select(_ => new double[count]).ToArray())];
        int unsettled = 0,
            done = 0;
        workers.For(
            count,
            () => (Solver: new ZeroInflatedSolver(fit.Design), Weights: new double[fit.Design.N]),
            (draw, scratch) =>
            {
                Refit refit = (draw < _kept.Length ? Volatile.Read(ref _kept[draw]) : null)
                    ?? Make(draw, scratch.Solver, scratch.Weights);
                foreach (int part in Parts.Both)
                {
                    for (int j = 0; j < basis.Length; j++)
                        scores[part][j][draw] = TensorPrimitives.Dot<double>(basis[j], refit.Residuals[part]);
                }
                Interlocked.Add(ref unsettled, refit.Converged ? 0 : 1);
                if (Interlocked.Increment(ref done) is int finished && finished % 100 == 0)
                    workers.Report("perturbations", finished, count);
            }
        );
        return (scores, unsettled);
    }

    private Refit Make(int draw, ZeroInflatedSolver solver, double[] weights)
    {
        var random = new RandomStream(seed, Purpose.Perturbation, draw);
        for (int i = 0; i < weights.Length; i++)
            weights[i] = random.NextUniform();
        TensorPrimitives.Log<double>(weights, weights);
        TensorPrimitives.Multiply(weights, weights.Length / TensorPrimitives.Sum<double>(weights), weights);
        TensorPrimitives.Multiply<double>(weights, fit.Design.Weights, weights);
        bool converged = solver.Fit(fit.Point, weights, Tolerance) == FitStatus.Converged;
        if (draw >= _kept.Length)
            return new(solver.Likelihood.Scores, converged);
        var kept = new Refit([.. Parts.Both.Select(part => solver.Likelihood.Scores[part].ToArray())], converged);
        Volatile.Write(ref _kept[draw], kept);
        return kept;
    }

    private sealed record Refit(double[][] Residuals, bool Converged);
}
