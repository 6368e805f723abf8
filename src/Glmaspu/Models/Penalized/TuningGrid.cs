using System.Numerics.Tensors;

namespace Glmaspu.Models;

/// <summary>The tunings to try. They are set by the data's own standard errors, so rescaling the outcome or all the columns selects the same model.</summary>
/// <param name="Penalty">The penalty.</param>
/// <param name="Lambdas">Falling.</param>
/// <param name="Shapes">The values of τ for TLP; one value for any other penalty.</param>
/// <param name="Floor">Below this, λ is lost in the noise of the plain fit. Null if every λ is wanted.</param>
internal sealed record TuningGrid(Penalty Penalty, double[] Lambdas, double[] Shapes, double? Floor)
{
    private const int Length = 100;
    private const double Ratio = 0.87,
        RidgeRatio = 0.7;

    private static readonly double[] TausInStandardErrors = [4.5, 1.5, 0.5];

    public Tuning this[int step, int lane] => new(Penalty, Lambdas[step], Shapes[lane]);

    public static TuningGrid Of(PenalizedProblem problem, PenaltyOptions options)
    {
        int[] penalized = [.. Enumerable.Range(problem.Free, problem.Columns.Length - problem.Free)];
        double[] errors = [.. penalized.Select(j => problem.ScoreErrors[j] / problem.Scales[j]).Order()];
        double error = errors[errors.Length / 2],
            perSquaredError = problem.N / problem.Plain.Dispersion,
            curvature = error * error * perSquaredError;
        double[] shapes = options.Kind switch
        {
            Penalty.Tlp => options.Tau is double tau
                ? [tau]
                : [.. TausInStandardErrors.Select(multiple => multiple * error / curvature)],
            Penalty.ElasticNet => [options.L1Ratio ?? 0.5],
            Penalty.Scad => [options.Concavity ?? 3.7],
            Penalty.Mcp => [options.Concavity ?? 3],
            _ => [0],
        };
        if (options.Grid is { } given)
            return new(options.Kind, given, shapes, null);

        // The lasso's top is the least λ that selects nothing; ridge's leaves a tenth of a degree of freedom.
        double largestScore =
            penalized.Max(j =>
                Math.Abs(TensorPrimitives.Dot<double>(problem.Columns[j], problem.Plain.Residuals)) / problem.Scales[j]
            ) / problem.N;
        double lassoTop = Math.Max(largestScore * (1 + 1e-6), 0.1 * error);
        (double top, double floor, double ratio) = options.Kind switch
        {
            Penalty.Ridge => (
                10 * TensorPrimitives.SumOfSquares<double>(errors) * perSquaredError,
                1e-3 * curvature,
                RidgeRatio
            ),
            Penalty.ElasticNet => (
                lassoTop / shapes[0],
                Math.Min(0.05 * error / shapes[0], 0.01 * curvature / (1 - shapes[0])),
                Ratio
            ),
            _ => (lassoTop, 0.05 * error, Ratio),
        };
        ratio = Math.Min(ratio, Math.Pow(floor / top, 1.5 / Length));
        IEnumerable<double> lambdas = Enumerable.Range(0, Length).Select(step => top * Math.Pow(ratio, step));
        return options.Lambda is double lambda
            ? new(options.Kind, [.. lambdas.Where(value => value > lambda), lambda], shapes, null)
            : new(options.Kind, [.. lambdas], shapes, floor);
    }
}
