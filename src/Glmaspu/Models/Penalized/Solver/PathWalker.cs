using System.Numerics.Tensors;

namespace Glmaspu.Models;

/// <summary>Follows solutions down a falling λ, each starting from the last. A concave penalty has a lane for each shape, all fed by one lasso path.</summary>
internal sealed class PathWalker
{
    private readonly PenalizedProblem _problem;
    private readonly Solution[] _lanes;
    private readonly double _plainSquares;
    private double _lambda = double.NaN;
    private bool _converged;

    public PathWalker(PenalizedProblem problem, int[] heldOut, int lanes = 1)
    {
        (_problem, Solver, Convex) = (problem, new(problem, heldOut), new(problem));
        _lanes = [.. Enumerable.Range(0, lanes).Select(_ => new Solution(problem))];
        _plainSquares = TensorPrimitives.SumOfSquares<double>(Solver.Residuals);
    }

    public PenalizedSolver Solver { get; }

    /// <summary>The solution of a convex penalty, or the lasso behind a concave one.</summary>
    public Solution Convex { get; }

    /// <summary>The solution, which the next step overwrites; null if there is none to be had.</summary>
    public Solution? StepTo(Tuning tuning, double tolerance, int lane = 0)
    {
        if (tuning.Lambda != _lambda || tolerance < PenalizedSolver.Rough)
        {
            // The sequential strong rule: a column whose score was below 2λ − λ_previous is unlikely to enter.
            double screen = tuning.Lambda < _lambda ? Math.Max(0.5, 2 - (_lambda / tuning.Lambda)) : 1;
            _converged = Solver.SolveConvex(Convex, tuning, tolerance, screen);
            _lambda = tuning.Lambda;
        }
        return !_converged ? null
            : !tuning.IsConcave ? Convex
            : Solver.SolveConcave(Convex, _lanes[lane], tuning, tolerance) ? _lanes[lane]
            : null;
    }

    /// <summary>Whether the step just taken reproduces the outcome, so that a smaller λ has nothing left to find.</summary>
    public bool IsSaturated(Solution solution, Tuning tuning)
    {
        double left = TensorPrimitives.SumOfSquares<double>(Solver.Residuals) / _plainSquares;
        int active = solution.Theta.Length - solution.Theta.AsSpan().Count(0.0);
        return (tuning.Ridge == 0 && active >= Solver.Fitted - 1)
            || (left < 1e-3 && (_problem.Plain.Family == Family.Binomial || 2 * active > Solver.Fitted));
    }
}
