using System.Numerics.Tensors;
using Glmaspu.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.Models;

/// <summary>Where the climb of a zero-inflated likelihood ended, and the derivatives there. Immutable.</summary>
internal sealed class ZeroInflatedFit
{
    private readonly ZeroInflatedSolver _solver;
    private readonly Lazy<ZeroInflatedCount[]> _laws;

    /// <param name="design">The data.</param>
    /// <param name="start">The coordinates on the spans, then ln θ; +∞ keeps the count Poisson.</param>
    public ZeroInflatedFit(ZeroInflatedDesign design, ReadOnlySpan<double> start)
    {
        _solver = new(design);
        Status = _solver.Fit(start, design.Weights);
        Information = _solver.FactorInformation(out _);
        LastReach = [.. Parts.Both.Select(_solver.Reach)];
        _laws = new(() =>
            [
                .. Predictors[Parts.Rate]
                    .Zip(Predictors[Parts.Susceptible], (eta, zeta) => new ZeroInflatedCount(eta, zeta, Theta)),
            ]
        );
    }

    public ZeroInflatedDesign Design => _solver.Design;

    public FitStatus Status { get; }

    /// <summary>The observed information; null only if the fit did not converge.</summary>
    public CholeskyFactor? Information { get; }

    public double[] Point => _solver.Point;

    public double[] LastStep => _solver.LastStep;

    /// <summary>The most that the last step moved each part's predictor.</summary>
    public double[] LastReach { get; }

    public double[][] Predictors => _solver.Predictors;

    public double Theta => Math.Exp(Point[^1]);

    /// <summary>The predictor and the column of each estimated parameter.</summary>
    public (int Part, double[] Values)[] Columns => _solver.Columns[.._solver.Free];

    public ZeroInflatedLikelihood Derivatives => _solver.Likelihood;

    public ZeroInflatedCount[] Laws => _laws.Value;

    /// <summary>The log-likelihood but for the terms ln y!.</summary>
    public double Height => _solver.Height;

    public double LogLikelihood =>
        Height - Design.Y.Zip(Design.Weights, (y, w) => w * SpecialFunctions.GammaLn(y + 1)).Sum();

    /// <summary>Against the model in which each zero is certain and each other count is its own mean, at the same θ.</summary>
    public double Deviance =>
        2
        * (
            Design
                .Y.Zip(Design.Weights, (y, w) =>
                    y == 0
                        ? 0
                        : w * new ZeroInflatedCount(Math.Log(y), double.PositiveInfinity, Theta).LogCountProbability(y)
                )
                .Sum() - LogLikelihood
        );

    /// <summary>The weighted Poisson or negative binomial fit without inflation, started from the unweighted Poisson one.</summary>
    public static ZeroInflatedFit Plain(GlmFit poisson, double[] weights, double theta)
    {
        ZeroInflatedDesign design = ZeroInflatedDesign.Plain(poisson.Y, weights, poisson.Span, poisson.Offset);
        return new(design, StartAt(design, poisson.Eta, [], theta));
    }

    /// <summary>The coordinates that come closest to these two predictors, then ln θ.</summary>
    public static double[] StartAt(ZeroInflatedDesign design, double[] eta, double[] zeta, double theta) =>
        [
            .. Parts.Both.SelectMany(part =>
                design
                    .Spans[part]
                    .Columns.Select(column =>
                        TensorPrimitives.Dot<double>(column, part == Parts.Rate ? eta : zeta)
                        - TensorPrimitives.Dot<double>(column, design.Offsets[part])
                    )
            ),
            Math.Log(theta),
        ];

    /// <summary>The fit of a design with other columns, started from this one.</summary>
    public ZeroInflatedFit Refit(ZeroInflatedDesign design, double theta) =>
        new(design, StartAt(design, Predictors[Parts.Rate], Predictors[Parts.Susceptible], theta));

    /// <summary>Each subject's score for each estimated parameter, as new columns.</summary>
    public double[][] SubjectScores() =>
        [
            .. Columns.Select(column =>
                column.Values.Zip(Derivatives.Scores[column.Part], (z, score) => z * score).ToArray()
            ),
        ];

    /// <summary>The covariance of <see cref="Point"/>: the inverse of the information, or the sandwich (HC0).</summary>
    public Matrix<double> Covariance(bool sandwich)
    {
        int size = Information!.Size;
        double[][] columns = Matrix<double>.Build.DenseIdentity(size).ToColumnArrays();
        foreach (double[] column in columns)
            Information.Solve(column);
        Matrix<double> inverse = Matrix<double>.Build.DenseOfColumnArrays(columns);
        return sandwich ? inverse * Gram.Of(SubjectScores()) * inverse : inverse;
    }

    /// <summary>A part's coefficients on its original columns.</summary>
    public IEnumerable<(double Estimate, double StandardError)> Coefficients(int part, Matrix<double> covariance)
    {
        (int first, int count) = Design.Place(part).GetOffsetAndLength(Design.Size);
        if (count == 0)
            return [];
        WeightedBasis span = Design.Spans[part];
        Matrix<double> map = Matrix<double>.Build.DenseOfColumnArrays(
            Matrix<double>.Build.DenseIdentity(count).ToColumnArrays().Select(unit => span.Coefficients(unit))
        );
        return span.Coefficients(Point.AsSpan(first, count))
            .Zip(
                (map * covariance.SubMatrix(first, count, first, count))
                    .TransposeAndMultiply(map)
                    .Diagonal()
                    .Select(Math.Sqrt)
            );
    }
}
