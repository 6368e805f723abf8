using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>
/// Minimises −loglik / n plus a penalty by proximal Newton steps on a working set of columns. The gradient is always exact, and the
/// Hessian is renewed only when steps stop paying. A solve ends by checking the optimality conditions of every column. Not thread-safe.
/// </summary>
internal sealed class PenalizedSolver
{
    /// <summary>Tolerances, in standard errors of a score: one for folds and bootstrap draws, one for estimates that are reported.</summary>
    public const double Rough = 0.01,
        Fine = 1e-7;

    private const int MostSteps = 400,
        MostLinearizations = 1000;

    private readonly PenalizedProblem _problem;
    private readonly int[] _heldOut,
        _listed;
    private readonly WorkingSet _set;
    private readonly QuadraticLasso _step;
    private readonly double[] _eta,
        _mean,
        _curvature,
        _change,
        _l1,
        _values;
    private double _loss,
        _ridge;
    private int _slowSteps;

    /// <param name="problem">The data.</param>
    /// <param name="heldOut">Subjects that are predicted and not fitted.</param>
    public PenalizedSolver(PenalizedProblem problem, int[] heldOut)
    {
        int n = problem.N,
            columns = problem.Columns.Length;
        (_problem, _heldOut, Y) = (problem, heldOut, [.. problem.Y]);
        (_eta, _mean, _curvature, _change, Residuals) = (
            new double[n],
            new double[n],
            new double[n],
            new double[n],
            new double[n]
        );
        (_l1, _values, _listed) = (new double[columns], new double[columns], new int[columns]);
        (_set, _step) = (new(problem.Columns, n), new(Math.Min(columns, PenalizedProblem.MostActive)));
        // Held-out subjects are evaluated at y = 0 and η = 0, which adds only a constant to the loss.
        foreach (int i in heldOut)
            Y[i] = 0;
        Evaluate(problem.Start);
        _set.Reweigh(_curvature);
    }

    /// <summary>The outcome. A bootstrap overwrites it between solves.</summary>
    public double[] Y { get; }

    /// <summary>y − μ after the last solve.</summary>
    public double[] Residuals { get; }

    public int Fitted => _problem.N - _heldOut.Length;

    /// <summary>Takes over another solver's working set and Hessian, so that what follows does not depend on what this one did before.</summary>
    public void CopyFrom(PenalizedSolver other)
    {
        _set.CopyFrom(other._set);
        _slowSteps = 0;
    }

    /// <summary>Solves a convex penalty, or the lasso that a concave one starts from. False if it does not converge or needs too many columns.</summary>
    /// <param name="solution">The warm start, and the result.</param>
    /// <param name="tuning">The penalty.</param>
    /// <param name="tolerance">In standard errors.</param>
    /// <param name="screen">A column starts in the working set if its last score passed this share of its threshold.</param>
    public bool SolveConvex(Solution solution, Tuning tuning, double tolerance, double screen = 1)
    {
        TensorPrimitives.Multiply<double>(_problem.Scales, tuning.Slope(0), _l1);
        _ridge = tuning.Ridge;
        return Solve(solution, tolerance, screen);
    }

    /// <summary>
    /// Solves a concave penalty by replacing it with its tangent, first at the lasso and then at each new solution, until the tangent stays.
    /// For TLP these are the difference-of-convex steps. <paramref name="solution"/> is a warm start, which only affects the speed.
    /// </summary>
    public bool SolveConcave(Solution lasso, Solution solution, Tuning tuning, double tolerance)
    {
        TensorPrimitives.Multiply<double>(_problem.Scales, tuning.Lambda, _l1);
        _ridge = 0;
        if (!Linearize(lasso, tuning, tolerance))
        {
            solution.CopyFrom(lasso);
            Evaluate(solution.Eta);
            return true;
        }
        for (int round = 0; round < MostLinearizations; round++)
        {
            if (!Solve(solution, tolerance, screen: 1))
                return false;
            if (!Linearize(solution, tuning, tolerance))
                return true;
        }
        return false;
    }

    /// <summary>Sets each column's lasso weight to the penalty's slope there; false if none changes.</summary>
    private bool Linearize(Solution at, Tuning tuning, double tolerance)
    {
        bool changed = false;
        for (int j = _problem.Free; j < _l1.Length; j++)
        {
            double scale = _problem.Scales[j],
                slope = scale * (at.Theta[j] == 0 ? tuning.Lambda : tuning.Slope(scale * Math.Abs(at.Theta[j])));
            changed |= Math.Abs(slope - _l1[j]) > tolerance * _problem.ScoreErrors[j];
            _l1[j] = slope;
        }
        return changed;
    }

    private bool Solve(Solution solution, double tolerance, double screen)
    {
        Evaluate(solution.Eta);
        if (Admit(solution, screen) is null)
            return false;
        bool gaussian = _problem.Plain.Family == Family.Gaussian;
        double previous = double.PositiveInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            double violation = Gather(solution);
            if (violation <= tolerance)
            {
                ScoreTheRest(solution);
                if (Admit(solution, screen: 1) is not int admitted)
                    return false;
                if (admitted == 0)
                    return true;
                previous = double.PositiveInfinity;
                continue;
            }
            // Renewing the Hessian costs about as much as one step for every ten columns.
            if (!gaussian && violation > 0.25 * previous && ++_slowSteps > _set.Members.Count / 10)
                Renew();
            previous = violation;
            if (
                !double.IsFinite(violation)
                || !Step(solution, Math.Max(0.2 * tolerance, gaussian ? 0 : 0.01 * violation))
            )
                return false;
        }
        return false;
    }

    private void Renew()
    {
        _set.Reweigh(_curvature);
        _slowSteps = 0;
    }

    /// <summary>Adds the columns that must be in play, and the strongest of those that pass the screen. Null if there would be too many.</summary>
    private int? Admit(Solution solution, double screen)
    {
        int count = 0,
            needed = 0;
        for (int j = 0; j < _l1.Length; j++)
        {
            bool must = solution.Theta[j] != 0 || _l1[j] == 0;
            if ((must || Math.Abs(solution.Scores[j]) > screen * _l1[j]) && !_set.Contains(j))
            {
                (_listed[count], _values[count]) = (
                    j,
                    must ? double.NegativeInfinity : -Math.Abs(solution.Scores[j]) / _l1[j]
                );
                (count, needed) = (count + 1, needed + (must ? 1 : 0));
            }
        }
        int most = needed + Math.Max(32, _set.Members.Count);
        if (count > most)
        {
            Array.Sort(_values, _listed, 0, count);
            Array.Sort(_listed, 0, count = most);
        }
        if (_set.Members.Count + count > PenalizedProblem.MostActive)
            return null;
        foreach (int j in _listed.AsSpan(0, count))
            _set.Add(j);
        return count;
    }

    /// <summary>Loads the working set's problem, on the scale of sums over subjects, and gives its breach of the optimality conditions.</summary>
    private double Gather(Solution solution)
    {
        ReadOnlySpan<int> members = CollectionsMarshal.AsSpan(_set.Members);
        ColumnProducts.Dots(_problem.Columns, members, Residuals, _step.Pull);
        double n = Fitted;
        for (int a = 0; a < members.Length; a++)
        {
            int j = members[a];
            solution.Scores[j] = _step.Pull[a] / n;
            (_step.Theta[a], _step.L1[a], _step.L2[a], _step.Unit[a]) = (
                solution.Theta[j],
                n * _l1[j],
                n * _ridge * _problem.Scales[j] * _problem.Scales[j],
                n * _problem.ScoreErrors[j]
            );
        }
        return _step.Violation(members.Length);
    }

    private void ScoreTheRest(Solution solution)
    {
        int count = 0;
        for (int j = 0; j < _l1.Length; j++)
        {
            if (!_set.Contains(j))
                _listed[count++] = j;
        }
        ColumnProducts.Dots(_problem.Columns, _listed.AsSpan(0, count), Residuals, _values);
        for (int a = 0; a < count; a++)
            solution.Scores[_listed[a]] = _values[a] / Fitted;
    }

    /// <summary>One proximal Newton step, halved until the objective does not rise.</summary>
    private bool Step(Solution solution, double tolerance)
    {
        int size = _set.Members.Count,
            count = 0;
        // An old Hessian is mostly wrong by one factor, the change in the total weight.
        double stale = _set.TotalWeight / TensorPrimitives.Sum<double>(_curvature);
        foreach (double[] terms in (ReadOnlySpan<double[]>)[_step.Pull, _step.L1, _step.L2])
            TensorPrimitives.Multiply(terms.AsSpan(0, size), stale, terms);
        _step.Minimize(_set.Hessian, tolerance * stale);
        for (int a = 0; a < size; a++)
        {
            int j = _set.Members[a];
            if (_step.Theta[a] != solution.Theta[j])
                (_listed[count], _values[count++]) = (j, _step.Theta[a] - solution.Theta[j]);
        }
        Array.Clear(_change);
        ColumnProducts.AddCombination(_problem.Columns, _listed.AsSpan(0, count), _values, _change);

        double before = _loss + PenaltyAfter(solution, count, 0),
            share = 1;
        for (; share > 1e-12; share /= 2)
        {
            TensorPrimitives.MultiplyAdd<double>(_change, share, solution.Eta, _eta);
            Evaluate(_eta);
            if (_loss + PenaltyAfter(solution, count, share) <= before + (1e-11 * Math.Abs(before)))
                break;
        }
        if (share <= 1e-12)
            return false;
        TensorPrimitives.MultiplyAdd<double>(_change, share, solution.Eta, solution.Eta);
        for (int a = 0; a < count; a++)
            solution.Theta[_listed[a]] += share * _values[a];
        if (share < 1)
            Renew();
        return true;
    }

    /// <summary>n times the penalty on the coefficients that are moving, after a share of their move.</summary>
    private double PenaltyAfter(Solution solution, int count, double share)
    {
        double sum = 0;
        for (int a = 0; a < count; a++)
        {
            int j = _listed[a];
            double size = Math.Abs(solution.Theta[j] + (share * _values[a])),
                scaled = size * _problem.Scales[j];
            sum += (_l1[j] * size) + (0.5 * _ridge * scaled * scaled);
        }
        return sum * Fitted;
    }

    private void Evaluate(double[] eta)
    {
        eta.CopyTo(_eta, 0);
        foreach (int i in _heldOut)
            _eta[i] = 0;
        _loss = _problem.Plain.Distribution.Evaluate(Y, _eta, _mean, Residuals, _curvature);
        foreach (int i in _heldOut)
            Residuals[i] = _curvature[i] = 0;
    }
}
