using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

internal enum FitStatus
{
    Converged,

    /// <summary>The likelihood has stopped rising while some linear predictors still run off to infinity.</summary>
    Separated,
    NotConverged,
}

/// <summary>
/// Newton's method with step halving, on an orthonormal basis of the covariates, which makes it blind to their scale.
/// It reuses its buffers, since a bootstrap fits thousands of outcomes. Not thread-safe.
/// </summary>
internal sealed class GlmSolver(Distribution distribution, WeightedBasis basis, int subjects)
{
    private const int MostSteps = 100;
    private readonly double[] _hessian = new double[basis.Columns.Count * basis.Columns.Count],
        _scratch = new double[subjects],
        _change = new double[subjects];

    public double[] Eta { get; } = new double[subjects];

    public double[] Mean { get; } = new double[subjects];

    /// <summary>y − μ for a canonical link.</summary>
    public double[] Slope { get; } = new double[subjects];

    public double[] Curvature { get; } = new double[subjects];

    /// <summary>The last Newton step, on the basis. Under separation it points along the separating direction.</summary>
    public double[] LastStep { get; } = new double[basis.Columns.Count];

    /// <summary>Fits from a start of its own.</summary>
    public FitStatus Fit(double[] y, double[] offset)
    {
        FitStatus status = FitFrom(y, offset, cancelled: 1);
        // An offset that is extreme in some rows drags a start that cancels it far from all the others.
        return status == FitStatus.Converged || TensorPrimitives.MaxMagnitude<double>(offset) == 0
            ? status
            : FitFrom(y, offset, cancelled: 0);
    }

    /// <summary>Fits from a linear predictor that is the offset plus something in the span of the covariates.</summary>
    public FitStatus Refit(double[] y, ReadOnlySpan<double> start)
    {
        start.CopyTo(Eta);
        double loss = distribution.Evaluate(y, Eta, Mean, Slope, Curvature);
        for (int step = 0; step < MostSteps; step++)
        {
            if (SolveStep() is not double gain)
                return step > 0 ? FitStatus.Separated : FitStatus.NotConverged;
            Array.Clear(_change);
            for (int k = 0; k < LastStep.Length; k++)
                TensorPrimitives.MultiplyAdd<double>(basis.Columns[k], LastStep[k], _change, _change);
            double reach = Math.Abs(TensorPrimitives.MaxMagnitude<double>(_change));
            TensorPrimitives.Add<double>(Eta, _change, Eta);
            double next = distribution.Evaluate(y, Eta, Mean, Slope, Curvature);
            // Convergence is quadratic, so a step this short leaves an error near 1e-12; a Gaussian fit takes one step.
            if (reach < 1e-6 || distribution.IsLinear)
                return FitStatus.Converged;
            if (gain < 1e-10 && reach > 0.1)
                return FitStatus.Separated;
            for (double share = 0.5; !(next <= loss + (1e-11 * (1 + Math.Abs(loss)))); share /= 2)
            {
                if (share < 1e-12)
                    return FitStatus.NotConverged;
                TensorPrimitives.MultiplyAdd<double>(_change, -share, Eta, Eta);
                next = distribution.Evaluate(y, Eta, Mean, Slope, Curvature);
            }
            loss = next;
        }
        return FitStatus.NotConverged;
    }

    /// <summary>Starts at the least-squares fit to the outcomes' own linear predictors, less this share of the offset.</summary>
    private FitStatus FitFrom(double[] y, double[] offset, double cancelled)
    {
        for (int i = 0; i < subjects; i++)
            _change[i] = _scratch[i] = distribution.Start(y[i]) - (cancelled * offset[i]);
        basis.Project(_scratch);
        for (int i = 0; i < subjects; i++)
            _change[i] += offset[i] - _scratch[i];
        return Refit(y, _change);
    }

    /// <summary>Solves for <see cref="LastStep"/> by Cholesky; gives twice the gain it promises, or null if the curvature has vanished.</summary>
    private double? SolveStep()
    {
        int q = LastStep.Length;
        for (int j = 0; j < q; j++)
        {
            TensorPrimitives.Multiply<double>(basis.Columns[j], Curvature, _scratch);
            Span<double> row = _hessian.AsSpan(j * q, q);
            for (int k = 0; k <= j; k++)
            {
                double rest =
                    TensorPrimitives.Dot<double>(_scratch, basis.Columns[k])
                    - TensorPrimitives.Dot<double>(row[..k], _hessian.AsSpan(k * q, k));
                if (k == j && !(rest > 0 && double.IsFinite(rest)))
                    return null;
                row[k] = k == j ? Math.Sqrt(rest) : rest / _hessian[(k * q) + k];
            }
        }
        for (int j = 0; j < q; j++)
            LastStep[j] =
                (
                    TensorPrimitives.Dot<double>(basis.Columns[j], Slope)
                    - TensorPrimitives.Dot<double>(_hessian.AsSpan(j * q, j), LastStep.AsSpan(0, j))
                ) / _hessian[(j * q) + j];
        double gain = TensorPrimitives.SumOfSquares<double>(LastStep);
        for (int j = q - 1; j >= 0; j--)
        {
            LastStep[j] /= _hessian[(j * q) + j];
            for (int k = 0; k < j; k++)
                LastStep[k] -= _hessian[(j * q) + k] * LastStep[j];
        }
        return gain;
    }
}
