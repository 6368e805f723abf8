using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>Newton's method for a few variances that may be 0, with derivatives from differences of the criterion.</summary>
/// <remarks>It works in ln(τ + floor), in which a likelihood is nearly quadratic, and takes differences forwards only.</remarks>
internal sealed class VarianceSearch
{
    /// <summary>In the residual's units: the most that a variance may be.</summary>
    public const double Largest = 1e4;

    /// <summary>A step in ln τ this short ends the search.</summary>
    public const double Settled = 1e-5;

    private const int MostSteps = 60;
    private const double Difference = 1e-3;
    private const double LongestStep = 2;

    private readonly double[] _floors;
    private readonly double[] _lowest;
    private readonly double[] _highest;
    private double[] _point;

    /// <param name="terms">The terms.</param>
    /// <param name="weight">A subject's typical weight, which is one over its residual variance.</param>
    /// <param name="isFree">Whether a term's variance is estimated. The others stay 0.</param>
    public VarianceSearch(IReadOnlyList<CovarianceTerm> terms, double weight, Func<CovarianceTerm, bool> isFree)
    {
        // Below its floor a variance hardly changes the criterion.
        _floors = [.. terms.Select(term => 0.02 / (weight * term.Reach))];
        _lowest = Array.ConvertAll(_floors, Math.Log);
        _highest = [.. terms.Select((term, k) => isFree(term) ? Math.Log(Largest / weight) : _lowest[k])];
        _point = Clamped([.. _floors.Select(floor => Math.Log(floor + Math.Min(0.5, 0.5 / weight)))]);
    }

    public double[] Variances => VariancesAt(_point);

    public void Minimize(Func<double[], double> criterion)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            if (Step(criterion) < Settled)
                return;
        }
    }

    /// <summary>Takes one step down, and gives its length.</summary>
    public double Step(Func<double[], double> criterion)
    {
        double At(double[] point) => criterion(VariancesAt(point));
        double value = At(_point);
        double[] change = Direction(At, value);
        for (double length = change.Max(Math.Abs); length > Settled / 100; length /= 2)
        {
            double share = Math.Min(length, LongestStep) / change.Max(Math.Abs);
            double[] next = Clamped([.. _point.Zip(change, (place, step) => place + (share * step))]);
            // The criterion's rounding hides the gain of a very short step.
            if (length > Difference && !(At(next) < value))
            {
                length = Math.Min(length, LongestStep);
                if (length / 2 <= Difference)
                    break;
                continue;
            }
            double moved = next.Zip(_point, (a, b) => Math.Abs(a - b)).Max();
            _point = next;
            return moved;
        }
        return 0;
    }

    private double[] Direction(Func<double[], double> at, double value)
    {
        double Moved(params int[] terms) =>
            at([.. _point.Select((place, k) => place + (Difference * terms.Count(term => term == k)))]);
        List<(int Term, double Once, double Slope, double Curvature)> free = [];
        foreach (int term in Enumerable.Range(0, _point.Length).Where(term => _highest[term] > _lowest[term]))
        {
            (double once, double twice) = (Moved(term) - value, Moved(term, term) - value);
            double slope = ((4 * once) - twice) / (2 * Difference);
            bool isHeld = slope > 0 ? _point[term] <= _lowest[term] : _point[term] >= _highest[term];
            if (!isHeld && double.IsFinite(slope))
                free.Add((term, once, slope, (twice - (2 * once)) / (Difference * Difference)));
        }
        var hessian = new double[free.Count, free.Count];
        for (int j = 0; j < free.Count; j++)
        {
            // Where the criterion curves the wrong way, this gives the longest step downhill.
            hessian[j, j] = Math.Max(free[j].Curvature, (Math.Abs(free[j].Slope) / LongestStep) + 1e-6);
            for (int k = 0; k < j; k++)
                hessian[j, k] =
                    (Moved(free[j].Term, free[k].Term) - value - free[j].Once - free[k].Once)
                    / (Difference * Difference);
        }
        var factor = new CholeskyFactor(free.Count);
        var change = new double[_point.Length];
        if (!Enumerable.Range(-3, 12).Any(power => factor.TryFactor(hessian, ridge: Math.Pow(10, power))))
            return change;
        double[] solved = [.. free.Select(term => -term.Slope)];
        factor.Solve(solved);
        for (int j = 0; j < free.Count; j++)
            change[free[j].Term] = solved[j];
        return change;
    }

    private double[] Clamped(double[] point) =>
        [.. point.Select((place, k) => Math.Clamp(place, _lowest[k], _highest[k]))];

    private double[] VariancesAt(double[] point) =>
        [.. point.Select((place, k) => place <= _lowest[k] ? 0 : Math.Max(0, Math.Exp(place) - _floors[k]))];
}
