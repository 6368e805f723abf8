using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>The held-out deviance per subject at one place in the grid, and its standard error over the folds.</summary>
internal sealed record CurvePoint(int Step, int Lane, Tuning Tuning, double Deviance, double StandardError);

/// <summary>Cross-validation on deviance. The folds go down the grid together, so that the search can end once the curve has clearly turned.</summary>
/// <param name="Curve">Every tuning that all the folds could fit.</param>
/// <param name="Folds">The number of folds.</param>
/// <param name="SaturatedAt">The last λ, if saturation is what ended the search.</param>
internal sealed record CrossValidation(IReadOnlyList<CurvePoint> Curve, int Folds, double? SaturatedAt)
{
    /// <summary>A lane ends after this many steps in a row at which its total deviance is <see cref="ClearRise"/> dispersions above its least.</summary>
    private const int Patience = 3;
    private const double ClearRise = 12;

    /// <summary>ln 10⁵. One confident miss must not decide the choice.</summary>
    private const double SurestPrediction = 11.5;

    /// <summary>The held-out subjects of each fold. A binary outcome's cases are spread evenly.</summary>
    public static int[][] Split(GlmFit fit, int folds, long seed)
    {
        if (fit.N < 2 * folds)
            throw new GlmaspuException(
                $"{fit.N} subjects are too few for {folds}-fold cross-validation. Use fewer folds, or fix lambda (and tau)."
            );
        int[] order = [.. Enumerable.Range(0, fit.N)];
        new RandomStream(seed, Purpose.Folds, 1).Shuffle(order.AsSpan());
        // Grouping keeps the order of first appearance, so the folds do not depend on which value is the case.
        int[] dealt =
            fit.Family == Family.Binomial ? [.. order.GroupBy(i => fit.Y[i]).SelectMany(same => same)] : order;
        return
        [
            .. Enumerable.Range(0, folds).Select(fold => dealt.Where((_, place) => place % folds == fold).ToArray()),
        ];
    }

    public static CrossValidation Run(PenalizedProblem problem, TuningGrid grid, int[][] folds, Workers workers)
    {
        int lanes = grid.Shapes.Length;
        PathWalker[] walkers = [.. folds.Select(heldOut => new PathWalker(problem, heldOut, lanes))];
        HeldOut[] tests = [.. folds.Select(heldOut => new HeldOut(problem, heldOut))];
        double[][] deviances = [.. grid.Shapes.Select(_ => new double[folds.Length])];
        double[] least = [.. grid.Shapes.Select(_ => double.PositiveInfinity)];
        int[] worse = new int[lanes];
        List<int> open = [.. Enumerable.Range(0, lanes)];
        List<CurvePoint> curve = [];
        for (int step = 0; step < grid.Lambdas.Length; step++)
        {
            workers.Report("values of lambda", step, grid.Lambdas.Length);
            workers.For(folds.Length, fold =>
            {
                foreach (int lane in open)
                {
                    Solution? solution = walkers[fold].StepTo(grid[step, lane], PenalizedSolver.Rough, lane);
                    deviances[lane][fold] =
                        solution is null || walkers[fold].IsSaturated(solution, grid[step, lane])
                            ? double.NaN
                            : tests[fold].Deviance(solution);
                }
            });
            open.RemoveAll(lane => !deviances[lane].All(double.IsFinite));
            if (open.Count == 0)
                return new(curve, folds.Length, grid.Lambdas[step]);
            foreach (int lane in open)
            {
                double mean = deviances[lane].Sum() / problem.N;
                double spread =
                    deviances[lane]
                        .Zip(folds, (sum, fold) => fold.Length * Math.Pow((sum / fold.Length) - mean, 2))
                        .Sum() / problem.N;
                curve.Add(new(step, lane, grid[step, lane], mean, Math.Sqrt(spread / (folds.Length - 1))));
                least[lane] = Math.Min(least[lane], mean);
                double dispersion = problem.Plain.Family == Family.Gaussian ? least[lane] : Math.Max(1, least[lane]);
                worse[lane] = (mean - least[lane]) * problem.N > ClearRise * dispersion ? worse[lane] + 1 : 0;
            }
            if (grid.Floor is not double floor)
                continue;
            open.RemoveAll(lane => worse[lane] >= Patience);
            // As the columns explain more of the outcome the noise falls, and the floor with it.
            if (open.Count == 0 || grid.Lambdas[step] < floor * Math.Sqrt(least.Min() / curve[0].Deviance))
                break;
        }
        return new(curve, folds.Length, null);
    }

    /// <summary>The point of least deviance. Of those that differ only by the solver's tolerance, the most penalised.</summary>
    public static CurvePoint? Best(IEnumerable<CurvePoint> points) =>
        points.Aggregate((CurvePoint?)null, (best, point) =>
            best is null || point.Deviance < best.Deviance * (1 - 1e-6) ? point : best
        );

    private sealed class HeldOut
    {
        private readonly GlmFit _plain;
        private readonly int[] _subjects;
        private readonly double[] _y,
            _eta,
            _mean,
            _slope,
            _curvature;
        private readonly double _constant;

        public HeldOut(PenalizedProblem problem, int[] subjects)
        {
            int count = subjects.Length;
            (_plain, _subjects, _y) = (problem.Plain, subjects, [.. subjects.Select(i => problem.Y[i])]);
            (_eta, _mean, _slope, _curvature) = (
                new double[count],
                new double[count],
                new double[count],
                new double[count]
            );
            // Deviance is twice the loss plus a term without η, which only the Poisson family has.
            _constant = _plain.Family == Family.Poisson ? 2 * _y.Sum(y => y > 0 ? y * (Math.Log(y) - 1) : 0) : 0;
        }

        public double Deviance(Solution solution)
        {
            double low = _plain.Family == Family.Gaussian ? double.MinValue : -SurestPrediction,
                high = _plain.Family == Family.Binomial ? SurestPrediction : double.MaxValue;
            for (int k = 0; k < _eta.Length; k++)
                _eta[k] = Math.Clamp(solution.Eta[_subjects[k]], low, high);
            return (2 * _plain.Distribution.Evaluate(_y, _eta, _mean, _slope, _curvature)) + _constant;
        }
    }
}
