using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>
/// The desparsified lasso of a linear model: β̌ = β̂ + ΘXᵀ(y − Xβ̂) / n, where β̂ is the scaled lasso and each row of Θ comes from
/// the lasso of one column on the others, all at one cross-validated λ. Columns have unit variance.
/// </summary>
internal sealed class DebiasedLasso
{
    private const int Folds = 10;
    private const double Tolerance = 1e-5;

    private readonly double[][] _columns;
    private readonly List<double[]> _gram;
    private readonly double[] _beta,
        _residuals;
    private readonly double _nodeLambda;

    /// <param name="columns">X.</param>
    /// <param name="y">The outcome, whose subjects are in random order.</param>
    /// <param name="freedom">n less the covariates that were taken out of both.</param>
    /// <param name="workers">The threads.</param>
    public DebiasedLasso(double[][] columns, double[] y, int freedom, Workers workers)
    {
        (_columns, _gram, _residuals) = (columns, GramOf(columns, ..), [.. y]);
        var lasso = new QuadraticLasso(columns.Length);
        int[] all = [.. Enumerable.Range(0, columns.Length)];
        ColumnProducts.Dots(columns, all, y, lasso.Pull);
        // The scaled lasso: λ is a fixed multiple of the residual standard deviation that it leads to.
        double level = QuantileLevel(columns.Length) * Math.Sqrt(2.0 / N),
            sigma = TensorPrimitives.Norm<double>(y) / Math.Sqrt(N),
            previous = double.PositiveInfinity;
        for (int round = 0; round < 100 && Math.Abs(sigma - previous) > 1e-4 * sigma; round++)
        {
            Array.Fill(lasso.L1, N * level * sigma);
            Array.Fill(lasso.Unit, N * sigma);
            lasso.Minimize(_gram, Tolerance);
            y.CopyTo(_residuals, 0);
            ColumnProducts.AddCombination(columns, all, Array.ConvertAll(lasso.Theta, value => -value), _residuals);
            (previous, sigma) = (sigma, TensorPrimitives.Norm<double>(_residuals) / Math.Sqrt(N));
        }
        _beta = lasso.Theta;
        Sigma = sigma * Math.Sqrt((double)N / Math.Max(1, freedom - _beta.Count(value => value != 0)));
        _nodeLambda = TuneNodes(workers);
    }

    public double Sigma { get; }

    private int N => _residuals.Length;

    /// <summary>√n β̌ⱼ, and the vector whose product with standard normal errors is its null distribution: σ̂ XΘⱼ / √n.</summary>
    public (double Estimate, double[] Influence) Of(int column)
    {
        (int[] others, double[] gamma) = Regress(new(_columns.Length), _gram, column, N * _nodeLambda, ([], []));
        double[] z = [.. _columns[column]];
        ColumnProducts.AddCombination(_columns, others, Array.ConvertAll(gamma, value => -value), z);
        double tauSquared = TensorPrimitives.Dot<double>(z, _columns[column]) / N,
            estimate = _beta[column] + (TensorPrimitives.Dot<double>(z, _residuals) / (N * tauSquared));
        TensorPrimitives.Multiply(z, Sigma / (tauSquared * Math.Sqrt(N)), z);
        return (Math.Sqrt(N) * estimate, z);
    }

    /// <summary>The L with P(Z &gt; L) = (L⁴ + 2L²) / p, which is less severe than √(ln p).</summary>
    private static double QuantileLevel(int columns) =>
        MathNet.Numerics.RootFinding.Bisection.FindRoot(
            level => (columns * Math.Exp(LogProbability.NormalTail(level))) - Math.Pow(level, 4) - (2 * level * level),
            0,
            10
        );

    private static List<double[]> GramOf(double[][] columns, Range subjects) =>
        [.. Gram.Of(Array.ConvertAll(columns, column => column[subjects])).ToColumnArrays()];

    /// <summary>The lasso of one column on the others, from a warm start.</summary>
    private static (int[] Others, double[] Gamma) Regress(
        QuadraticLasso lasso,
        List<double[]> gram,
        int node,
        double penalty,
        (int[] Others, double[] Gamma) start
    )
    {
        gram[node].CopyTo(lasso.Pull, 0);
        Array.Clear(lasso.Theta);
        foreach ((int other, double gamma) in start.Others.Zip(start.Gamma))
        {
            lasso.Theta[other] = gamma;
            TensorPrimitives.MultiplyAdd<double>(gram[other], -gamma, lasso.Pull, lasso.Pull);
        }
        Array.Fill(lasso.L1, penalty);
        Array.Fill(lasso.Unit, penalty);
        lasso.L1[node] = double.PositiveInfinity;
        lasso.Minimize(gram, 100 * Tolerance);
        int[] others = [.. Enumerable.Range(0, gram.Count).Where(j => lasso.Theta[j] != 0)];
        return (others, Array.ConvertAll(others, j => lasso.Theta[j]));
    }

    /// <summary>The λ with the least held-out error over all the nodes. It falls from 1, where nothing is selected, until the error has risen twice.</summary>
    private double TuneNodes(Workers workers)
    {
        int count = _columns.Length;
        List<double[]>[] training =
        [
            .. Enumerable
                .Range(0, Folds)
                .Select(fold => GramOf(_columns, (fold * N / Folds)..((fold + 1) * N / Folds))),
        ];
        foreach ((double[] row, double[] whole) in training.SelectMany(gram => gram.Zip(_gram)))
            TensorPrimitives.Subtract<double>(whole, row, row);
        (int[] Others, double[] Gamma)[] fits = [.. Enumerable.Repeat<(int[], double[])>(([], []), Folds * count)];
        double[] gains = new double[fits.Length];
        (double best, double mostGained, int rises) = (1, 0, 0);
        for (double lambda = 0.8; rises < 2 && lambda > 0.05 / Math.Sqrt(N); lambda *= 0.8)
        {
            workers.For(
                fits.Length,
                () => new QuadraticLasso(count),
                (task, lasso) =>
                {
                    (List<double[]> gram, int node) = (training[task / count], task % count);
                    (int[] others, double[] gamma) = fits[task] = Regress(
                        lasso,
                        gram,
                        node,
                        lambda * N * (Folds - 1) / Folds,
                        fits[task]
                    );
                    double HeldOut(int j, int k) => _gram[j][k] - gram[j][k];
                    gains[task] = 0;
                    for (int a = 0; a < others.Length; a++)
                    {
                        double explained = 2 * HeldOut(node, others[a]);
                        for (int b = 0; b < others.Length; b++)
                            explained -= gamma[b] * HeldOut(others[a], others[b]);
                        gains[task] += gamma[a] * explained;
                    }
                }
            );
            double gained = gains.Sum();
            // Chance correlations can make the first columns to enter look harmful, so rises count only once λ is near the noise.
            (best, mostGained, rises) =
                gained > mostGained
                    ? (lambda, gained, 0)
                    : (best, mostGained, lambda < 3 / Math.Sqrt(N) ? rises + 1 : 0);
        }
        return best;
    }
}
