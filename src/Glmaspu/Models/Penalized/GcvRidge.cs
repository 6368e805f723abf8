using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>
/// The null model of GESAT and iSKAT (Lin et al. 2013, 2016): ridge on standardised columns, with a penalty of at most √n / ln n on the
/// whole log-likelihood, chosen by generalised cross-validation. D is the covariates and those columns, and H = D(DᵀWD + Λ)⁻¹DᵀW.
/// </summary>
internal sealed class GcvRidge
{
    private const int Candidates = 5;

    private readonly double[][] _design;
    private readonly int[] _all;
    private readonly SemidefiniteCholesky _factor;

    private GcvRidge(PenalizedModel model)
    {
        PenalizedProblem problem = model.Regression.Problem;
        (Model, _design, _all) = (model, problem.Columns, [.. Enumerable.Range(0, problem.Columns.Length)]);
        double[] ridge = [.. problem.Scales.Select(scale => Fit.N * model.Lambda * scale * scale)];
        var products = new WorkingSet(_design, Fit.N);
        products.Reweigh(Fit.Variance);
        Array.ForEach(_all, products.Add);
        _factor = new(_all.Length, (j, k) => products.Hessian[j][k] + (j == k ? ridge[j] : 0));

        // tr H = Σ (1 − Λⱼⱼ [(DᵀWD + Λ)⁻¹]ⱼⱼ).
        DegreesOfFreedom = _all.Sum(j =>
        {
            double[] unit = new double[_all.Length];
            unit[j] = 1;
            _factor.Forward(unit);
            return 1 - (ridge[j] * TensorPrimitives.SumOfSquares<double>(unit));
        });
        double pearson = Fit.PearsonDispersion * (Fit.N - Fit.Design.Count);
        Criterion = pearson / Math.Pow(1 - ((DegreesOfFreedom - 1) / Fit.N), 2);
        Dispersion = Fit.Family == Family.Gaussian ? pearson / (Fit.N - DegreesOfFreedom) : 1;
    }

    public PenalizedModel Model { get; }

    /// <summary>The ridge fit's residuals and weights.</summary>
    public GlmFit Fit => Model.AtEstimates.Glm;

    public double DegreesOfFreedom { get; }

    /// <summary>The residual variance of a Gaussian fit, else 1.</summary>
    public double Dispersion { get; }

    private double Criterion { get; }

    /// <summary>Goes down from the largest penalty by factors of ten for as long as the criterion falls.</summary>
    /// <param name="subjects">n.</param>
    /// <param name="fit">Makes the model for some options.</param>
    public static GcvRidge Of(int subjects, Func<PenaltyOptions, PenalizedModel> fit)
    {
        GcvRidge At(int step)
        {
            double n = subjects,
                lambda = Math.Sqrt(n) / Math.Log(n) / Math.Pow(10, step) / (n - 1);
            return new(
                fit(
                    new()
                    {
                        Penalty = Penalty.Ridge,
                        Standardize = true,
                        Lambda = lambda,
                        Grid = [lambda],
                    }
                )
            );
        }

        GcvRidge best = At(0);
        for (int step = 1; step < Candidates && At(step) is var next && next.Criterion < best.Criterion; step++)
            best = next;
        return best;
    }

    /// <summary>x ← √W (I − H)x. Inner products of such columns, times <see cref="Dispersion"/>, are the covariances of the scores xᵀr.</summary>
    public void Whiten(double[] x)
    {
        double[] weighted = new double[x.Length],
            coefficients = new double[_all.Length];
        TensorPrimitives.Multiply<double>(x, Fit.Variance, weighted);
        ColumnProducts.Dots(_design, _all, weighted, coefficients);
        _factor.Solve(coefficients);
        TensorPrimitives.Negate<double>(coefficients, coefficients);
        ColumnProducts.AddCombination(_design, _all, coefficients, x);
        TensorPrimitives.Sqrt<double>(Fit.Variance, weighted);
        TensorPrimitives.Multiply<double>(x, weighted, x);
    }
}
