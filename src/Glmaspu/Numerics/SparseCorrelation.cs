using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.Numerics;

/// <summary>Rothman's sparse positive-definite estimate: the Θ that minimises ½‖Θ − R‖² + λ‖off-diagonal of Θ‖₁ − τ log det Θ.</summary>
/// <remarks>
/// It is solved in the dual. For a multiplier Λ with off-diagonal entries within ±λ, the best Θ has the eigenvectors of R − Λ and, for each
/// eigenvalue d, the eigenvalue (d + √(d² + 4τ)) / 2. That Θ is the dual's gradient, so accelerated projected steps of length 1 converge.
/// </remarks>
internal static class SparseCorrelation
{
    private const double Barrier = 1e-4;
    private const int Folds = 5;
    private const int PenaltySteps = 20;

    /// <summary>Θ, its diagonal not rescaled.</summary>
    public static Matrix<double> Estimate(
        Matrix<double> correlation,
        double lambda,
        double tolerance,
        CancellationToken cancellation
    )
    {
        Matrix<double> multiplier = Clip(correlation, lambda),
            ahead = multiplier;
        for (int step = 0, run = 0; ; step++, run++)
        {
            cancellation.ThrowIfCancellationRequested();
            var spectrum = (correlation - ahead).Evd(Symmetricity.Symmetric);
            Matrix<double> vectors = spectrum.EigenVectors;
            double[] roots =
            [
                .. spectrum.EigenValues.Select(d =>
                    Math.Sqrt((d.Real + Math.Sqrt((d.Real * d.Real) + (4 * Barrier))) / 2)
                ),
            ];
            Matrix<double> theta = Gram.Of([
                    .. vectors.EnumerateRows().Select(row => row.Zip(roots, (v, root) => v * root).ToArray()),
                ]),
                next = Clip(ahead + theta, lambda);
            double[] gradient = (next - ahead).AsColumnMajorArray();
            if (Math.Abs(TensorPrimitives.MaxMagnitude<double>(gradient)) <= tolerance || step == 5000)
                return theta;
            // The momentum is dropped whenever it points downhill.
            Matrix<double> change = next - multiplier;
            run = TensorPrimitives.Dot<double>(gradient, change.AsColumnMajorArray()) < 0 ? 0 : run;
            (multiplier, ahead) = (next, next + (run / (run + 3.0) * change));
        }
    }

    /// <summary>Columns A whose AᵀA has the variances of these columns and the estimate's correlations, with λ from cross-validation.</summary>
    /// <param name="columns">Centred, and none of them 0.</param>
    /// <param name="random">Deals the rows into folds.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static double[][] Root(double[][] columns, ref RandomStream random, CancellationToken cancellation)
    {
        Matrix<double> products = Gram.Of(columns);
        Matrix<double> theta = Estimate(
            Correlations(products),
            CrossValidate(columns, products, ref random, cancellation),
            1e-7,
            cancellation
        );
        return
        [
            .. theta
                .Cholesky()
                .Factor.EnumerateRows()
                .Select((row, j) => (row * Math.Sqrt(products[j, j] / theta[j, j])).ToArray()),
        ];
    }

    /// <summary>The λ, in steps of 0.05, whose covariance is nearest the held-out one. The search goes down from 1 and ends once the loss has risen twice.</summary>
    public static double CrossValidate(
        double[][] columns,
        Matrix<double> products,
        ref RandomStream random,
        CancellationToken cancellation
    )
    {
        int n = columns[0].Length,
            folds = Math.Min(Folds, n);
        int[] rows = [.. Enumerable.Range(0, n)];
        random.Shuffle<int>(rows);
        var parts = Enumerable
            .Range(0, folds)
            .Select(fold =>
            {
                int[] held = rows[(fold * n / folds)..((fold + 1) * n / folds)];
                Matrix<double> heldOut = Gram.Of([.. columns.Select(column => held.Select(i => column[i]).ToArray())]),
                    rest = (products - heldOut) / (n - held.Length);
                return (
                    Deviations: rest.Diagonal().Map(variance => Math.Sqrt(Math.Max(variance, 0))),
                    Correlations: Correlations(rest),
                    HeldOut: heldOut / held.Length
                );
            })
            .ToArray();

        (double best, double least, double previous) = (1, double.PositiveInfinity, double.PositiveInfinity);
        for (int step = PenaltySteps, rises = 0; step >= 0 && rises < 2; step--)
        {
            double lambda = (double)step / PenaltySteps;
            double loss = parts.Sum(part =>
                Math.Pow(
                    (
                        Rough(part.Correlations, lambda, cancellation)
                            .PointwiseMultiply(part.Deviations.OuterProduct(part.Deviations)) - part.HeldOut
                    ).FrobeniusNorm(),
                    2
                )
            );
            (best, least) = loss < least ? (lambda, loss) : (best, least);
            (rises, previous) = (loss > previous * (1 + 1e-3) ? rises + 1 : 0, loss);
        }
        return best;
    }

    /// <summary>Close enough to choose λ. The barrier hardly moves a soft-thresholded matrix that is positive definite already.</summary>
    private static Matrix<double> Rough(Matrix<double> correlation, double lambda, CancellationToken cancellation)
    {
        Matrix<double> soft = correlation - Clip(correlation, lambda);
        return Spectrum.Of(soft.ToColumnMajorArray(), soft.RowCount, cancellation).Length == soft.RowCount
            ? soft
            : Estimate(correlation, lambda, 1e-3, cancellation);
    }

    private static Matrix<double> Clip(Matrix<double> matrix, double lambda) =>
        matrix.MapIndexed((j, k, value) => j == k ? 0 : Math.Clamp(value, -lambda, lambda), Zeros.Include);

    /// <summary>A variable without variance is uncorrelated with the others.</summary>
    private static Matrix<double> Correlations(Matrix<double> covariance)
    {
        double negligible = 1e-12 * covariance.Diagonal().Maximum();
        double[] inverse =
        [
            .. covariance.Diagonal().Select(variance => variance > negligible ? 1 / Math.Sqrt(variance) : 0),
        ];
        return covariance.MapIndexed((j, k, value) => j == k ? 1 : value * (inverse[j] * inverse[k]), Zeros.Include);
    }
}
