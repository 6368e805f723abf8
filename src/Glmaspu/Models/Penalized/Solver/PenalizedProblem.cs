using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>The numbers of a penalised regression, which every fold and bootstrap draw shares. The unpenalised columns come first.</summary>
internal sealed class PenalizedProblem
{
    /// <summary>The solver holds the inner products of the columns in play, so their number is limited.</summary>
    public const int MostActive = 4000;

    private readonly double[] _scales;
    private readonly IReadOnlyList<double[]>? _unreduced;

    /// <param name="plain">The fit of the covariates alone.</param>
    /// <param name="columns">The penalised columns.</param>
    /// <param name="scales">The penalty applies to each coefficient times this.</param>
    /// <param name="ridge">Ridge depends on the columns only through GGᵀ, so more than n of them are replaced by its n-column square root.</param>
    public PenalizedProblem(GlmFit plain, IReadOnlyList<double[]> columns, double[] scales, bool ridge)
    {
        (Plain, _scales) = (plain, scales);
        if (ridge && columns.Count > N)
        {
            double[][] rows = Gram.Transpose(columns);
            foreach (double[] row in rows)
                TensorPrimitives.Divide(row, scales, row);
            _unreduced = columns;
            columns =
            [
                .. new SemidefiniteCholesky(N, (i, k) => TensorPrimitives.Dot<double>(rows[i], rows[k])).Columns(),
            ];
            scales = [.. columns.Select(_ => 1.0)];
        }
        Columns = [.. plain.Span.Columns, .. columns];
        Scales = [.. new double[Free], .. scales];
        // A Gaussian outcome is replaced by its residuals, so that a large mean costs no precision.
        (Y, Start) = plain.Family == Family.Gaussian ? (plain.Residuals, new double[N]) : (plain.Y, plain.Eta);
        Information = plain.Variance.Average();
        ScoreErrors =
        [
            .. Columns.Select(column =>
                Math.Sqrt(Information * plain.Dispersion) * TensorPrimitives.Norm<double>(column) / N
            ),
        ];
    }

    public GlmFit Plain { get; }

    public int N => Plain.N;

    /// <summary>The number of unpenalised columns.</summary>
    public int Free => Plain.Span.Columns.Count;

    public double[][] Columns { get; }

    /// <summary>0 for an unpenalised column.</summary>
    public double[] Scales { get; }

    public double[] Y { get; }

    /// <summary>The linear predictor when every coefficient is 0.</summary>
    public double[] Start { get; }

    /// <summary>The mean of W in the plain fit.</summary>
    public double Information { get; }

    /// <summary>Roughly the standard error of each column's score xᵀr / n. Tolerances and grids are in these units, so no scale matters.</summary>
    public double[] ScoreErrors { get; }

    /// <summary>The coefficients of the penalised columns that were given.</summary>
    public double[] Coefficients(Solution solution, Tuning tuning)
    {
        if (_unreduced is null)
            return solution.Theta[Free..];
        double[] residuals = new double[N];
        Plain.Distribution.Evaluate(Y, solution.Eta, new double[N], residuals, new double[N]);
        // Ridge's optimality condition: xᵀr / n = λs²θ.
        return
        [
            .. _unreduced.Select(
                (column, j) =>
                    TensorPrimitives.Dot<double>(column, residuals) / (N * tuning.Ridge * _scales[j] * _scales[j])
            ),
        ];
    }
}

/// <summary>Coefficients, with the linear predictor of every subject and, as of the last optimality check, the score of every column.</summary>
internal sealed class Solution(PenalizedProblem problem)
{
    public double[] Theta { get; } = new double[problem.Columns.Length];

    public double[] Eta { get; } = [.. problem.Start];

    public double[] Scores { get; } = new double[problem.Columns.Length];

    public void CopyFrom(Solution other)
    {
        other.Theta.CopyTo(Theta, 0);
        other.Eta.CopyTo(Eta, 0);
        other.Scores.CopyTo(Scores, 0);
    }
}
