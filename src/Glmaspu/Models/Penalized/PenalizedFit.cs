using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>The nonzero coefficients at one λ, by their place in <see cref="PenalizedFit.Columns"/>.</summary>
internal sealed record PathPoint(double Lambda, (int Column, double Estimate)[] Coefficients);

/// <summary>A penalised regression, tuned and solved: the numbers behind a <see cref="PenalizedModel"/>.</summary>
internal sealed class PenalizedFit
{
    private const int DefaultFolds = 10;

    private readonly List<PathPoint> _path = [];
    private readonly PathWalker _walker;

    public PenalizedFit(GlmFit plain, IReadOnlyList<CenteredColumn> candidates, PenaltyOptions options, Workers workers)
    {
        Columns = [.. Supported(candidates, options).Where(column => !IsInSpan(plain, column.Values))];
        if (options.Kind == Penalty.None && Columns.Count + plain.Design.Count + 1 >= plain.N)
            throw new GlmaspuException(
                $"{Columns.Count} columns are too many to fit to {plain.N} subjects without a penalty. Choose a penalty, such as tlp."
            );
        bool scaled = options.Standardize || options.Kind is Penalty.Scad or Penalty.Mcp,
            hasIntercept = HasIntercept(plain);
        Problem = new(
            plain,
            [
                .. Columns.Select(column =>
                    hasIntercept ? column.Values : Array.ConvertAll(column.Values, value => value + column.Mean)
                ),
            ],
            [
                .. Columns.Select(column =>
                    scaled ? TensorPrimitives.Norm<double>(column.Values) / Math.Sqrt(plain.N) : 1
                ),
            ],
            options.Kind == Penalty.Ridge
        );

        (Tuning, _walker) = (new(Penalty.None, 0), new(Problem, []));
        if (options.Kind != Penalty.None && Columns.Count > 0)
        {
            var grid = TuningGrid.Of(Problem, options);
            if (options.IsCrossValidated)
                Validation = CrossValidation.Run(
                    Problem,
                    grid,
                    CrossValidation.Split(plain, options.Folds ?? DefaultFolds, options.Seed ?? 1),
                    workers
                );
            Tuning = Tune(grid, options.Lambda, workers);
            // The walk may have gone far past the choice, and a bootstrap would carry all the columns that it met.
            if (options.Lambda is null && options.Kind != Penalty.Ridge)
                _walker = new(Problem, []);
        }
        Solution? solution;
        while ((solution = Solve()) is null)
        {
            // A rare variant without a case has no finite effect once it is freed, which only the fine solution may show.
            PathPoint larger = _path.LastOrDefault(point => options.Lambda is null && point.Lambda > Tuning.Lambda)
                ?? throw Unfit(options);
            (SaturatedAt, _walker) = (Tuning.Lambda, new(Problem, []));
            Tuning = Tuning with { Lambda = larger.Lambda };
        }
        Estimates = Problem.Coefficients(solution, Tuning);
        if (_path.FindIndex(point => point.Lambda == Tuning.Lambda) is int chosen and >= 0)
            _path[chosen] = PointOf(Tuning.Lambda, Estimates);
    }

    /// <summary>The penalised columns that the covariates do not already explain.</summary>
    public IReadOnlyList<CenteredColumn> Columns { get; }

    public PenalizedProblem Problem { get; }

    public Tuning Tuning { get; }

    /// <summary>One for each of <see cref="Columns"/>.</summary>
    public double[] Estimates { get; }

    public IEnumerable<CenteredColumn> Selected => Columns.Where((_, j) => Estimates[j] != 0);

    public IReadOnlyList<PathPoint> Path => _path;

    public CrossValidation? Validation { get; }

    /// <summary>The λ at which the path stopped because the fit had saturated.</summary>
    public double? SaturatedAt { get; private set; }

    public static bool HasIntercept(GlmFit fit) => IsInSpan(fit, [.. Enumerable.Repeat(1.0, fit.N)]);

    public static bool IsInSpan(GlmFit fit, double[] column)
    {
        double[] rest = [.. column];
        fit.Span.Project(rest);
        return TensorPrimitives.Norm<double>(rest) <= 1e-7 * TensorPrimitives.Norm<double>(column);
    }

    /// <summary>Gθ̂, for the columns as they are coded.</summary>
    public double[] Effects()
    {
        double[] effects =
        [
            .. Enumerable.Repeat(Columns.Zip(Estimates, (column, estimate) => column.Mean * estimate).Sum(), Problem.N),
        ];
        for (int j = 0; j < Estimates.Length; j++)
        {
            if (Estimates[j] != 0)
                TensorPrimitives.MultiplyAdd<double>(Columns[j].Values, Estimates[j], effects, effects);
        }
        return effects;
    }

    /// <summary>
    /// A function, for one thread, from an outcome to the residuals of its fit at this tuning. Every call starts from this fit.
    /// An outcome that separates has no finite fit, but its residuals still reach their limit.
    /// </summary>
    public Func<double[], double[]> Refitter()
    {
        var solver = new PenalizedSolver(Problem, []);
        Solution convex = new(Problem),
            concave = new(Problem);
        return y =>
        {
            y.CopyTo(solver.Y, 0);
            if (Problem.Plain.Family == Family.Gaussian)
                TensorPrimitives.Subtract<double>(y, Problem.Plain.Mean, solver.Y);
            solver.CopyFrom(_walker.Solver);
            convex.CopyFrom(_walker.Convex);
            if (solver.SolveConvex(convex, Tuning, PenalizedSolver.Rough) && Tuning.IsConcave)
            {
                concave.CopyFrom(convex);
                solver.SolveConcave(convex, concave, Tuning, PenalizedSolver.Rough);
            }
            return solver.Residuals;
        };
    }

    private static IEnumerable<CenteredColumn> Supported(IReadOnlyList<CenteredColumn> columns, PenaltyOptions options)
    {
        if (options.Support is not { } support)
            return columns;
        string[] names = [.. columns.Select(column => column.Name)];
        return support.Except(names).FirstOrDefault() is string unknown
            ? throw new GlmaspuException(
                $"The support names '{unknown}', which is not among the nuisance columns that vary.{Spelling.Suggest(unknown, names)}"
            )
            : columns.IntersectBy(support, column => column.Name);
    }

    private static PathPoint PointOf(double lambda, double[] estimates) =>
        new(lambda, [.. estimates.Index().Where(estimate => estimate.Item != 0)]);

    private static GlmaspuException Unfit(PenaltyOptions options) =>
        new(
            options.Kind == Penalty.None
                ? "Without a penalty the nuisance columns predict the outcome perfectly, or the fit does not converge. Choose a penalty, such as tlp."
                : FormattableString.Invariant(
                    $"The penalized fit saturates: it reproduces the outcome, does not converge, or needs more than {PenalizedProblem.MostActive:N0} columns at once. "
                )
                    + (
                        options.Lambda is null
                            ? "Use the lasso, or fewer columns."
                            : "Raise lambda, or leave it to cross-validation."
                    )
        );

    /// <summary>The fine solution at the tuning; null if there is none, or it is saturated.</summary>
    private Solution? Solve() =>
        _walker.StepTo(Tuning, PenalizedSolver.Fine) is { } solution
        && !(Tuning.Ridge == 0 && _walker.IsSaturated(solution, Tuning))
            ? solution
            : null;

    /// <summary>Chooses the shape, walks its path on all the subjects, and chooses λ among those that the walk reached.</summary>
    private Tuning Tune(TuningGrid grid, double? lambda, Workers workers)
    {
        IReadOnlyList<CurvePoint> curve = Validation?.Curve ?? [];
        CurvePoint? best = CrossValidation.Best(curve.Where(point => lambda is null || point.Tuning.Lambda == lambda));
        int lane = best?.Lane ?? 0,
            steps = lambda is not null
                ? grid.Lambdas.Length
                : curve.LastOrDefault(point => point.Lane == lane)?.Step + 1 ?? 1;
        SaturatedAt = Validation?.SaturatedAt;
        for (int step = 0; step < steps; step++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            Tuning tuning = grid[step, lane];
            // Ridge's coefficients may be read from its residuals, which magnifies their error.
            if (
                _walker.StepTo(tuning, grid.Penalty == Penalty.Ridge ? PenalizedSolver.Fine : PenalizedSolver.Rough)
                    is not { } solution
                || _walker.IsSaturated(solution, tuning)
            )
            {
                SaturatedAt = tuning.Lambda;
                break;
            }
            _path.Add(PointOf(tuning.Lambda, Problem.Coefficients(solution, tuning)));
        }
        return lambda is not null
            ? grid[steps - 1, lane]
            : CrossValidation.Best(curve.Where(point => point.Lane == lane && point.Step < _path.Count))?.Tuning
                ?? grid[0, lane];
    }
}
