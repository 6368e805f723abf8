using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>
/// The profile from the subjects' own likelihoods, at η = η̂ + Bγ + xβ, where B is the covariates' basis with BᵀŴB = I.
/// On every subject it is exact. On the carriers alone, the others count through the quadratic of their likelihood at
/// the null fit, and the information about γ stays I, so that a step costs carriers × covariates.
/// </summary>
internal sealed class SubjectProfile : IProfile
{
    /// <summary>In standard errors: what the cubic term of the non-carriers' likelihood may come to.</summary>
    private const double MostError = 0.01;

    /// <summary>The share by which the information about γ may change while it is held at I.</summary>
    private const double MostChange = 0.25;

    private readonly GlmFit _fit;
    private readonly bool _isWhole;
    private readonly double _nullInformation;
    private readonly ArraySegment<double>[] _basis;
    private readonly ArraySegment<double> _x,
        _y,
        _nullEta,
        _nullResiduals,
        _nullWeights;
    private readonly ArraySegment<double> _eta,
        _mean,
        _residuals,
        _weights,
        _shift,
        _adjusted,
        _leverage,
        _work;

    /// <summary>γ at the last β, already improved by Newton's step, and how it moves with β.</summary>
    private readonly double[] _gamma,
        _drift;
    private double _beta;

    /// <summary>The most, over all points so far, of the mean square of Bγ and of the relative change in the weights.</summary>
    private double _largestShift,
        _largestChange;

    /// <param name="fit">The null fit.</param>
    /// <param name="burden">One value for each subject.</param>
    /// <param name="rows">The subjects whose burden is not 0, or null to use everyone.</param>
    /// <param name="scratch">Lends vectors.</param>
    public SubjectProfile(GlmFit fit, ArraySegment<double> burden, int[]? rows, Scratch scratch)
    {
        (_fit, _isWhole) = (fit, rows is null);
        _nullInformation = TensorPrimitives.Sum<double>(fit.Variance);
        _basis = [.. fit.Basis.Columns.Select(column => scratch.Rows(column, rows))];
        _x = scratch.Rows(burden, rows);
        _y = scratch.Rows(fit.Y, rows);
        _nullEta = scratch.Rows(fit.Eta, rows);
        _nullResiduals = scratch.Rows(fit.Residuals, rows);
        _nullWeights = scratch.Rows(fit.Variance, rows);
        ArraySegment<double> Next() => scratch.Vector(_x.Count);
        (_eta, _mean, _residuals, _weights) = (Next(), Next(), Next(), Next());
        (_shift, _adjusted, _leverage, _work) = (Next(), Next(), Next(), Next());
        (_gamma, _drift) = (new double[_basis.Length], new double[_basis.Length]);
        Reach = _x.Count == 0 ? 1 : Math.Abs(TensorPrimitives.MaxMagnitude<double>(_x));
    }

    public double Reach { get; }

    public ProfilePoint? At(double beta)
    {
        TensorPrimitives.MultiplyAdd<double>(_drift, _beta - beta, _gamma, _gamma);
        _beta = beta;
        double value = LogLikelihood();

        CholeskyFactor? covariates = _isWhole ? new(_basis.Length) : null;
        if (covariates?.TryFactor(CovariateInformation()) == false)
            return null;
        TensorPrimitives.Multiply<double>(_weights, _x, _work);
        double[] cross = Coordinates(_work);
        cross.CopyTo(_drift, 0);
        covariates?.Solve(_drift);
        double information = TensorPrimitives.Dot<double>(_work, _x) - Dot(cross, _drift);
        if (!(information > 0))
            return null;

        // hᵢ = wᵢ (bᵢᵀ I⁻¹ bᵢ + x̃ᵢ² / information), with x̃ adjusted under the present weights.
        Combine(_drift, _adjusted);
        TensorPrimitives.Subtract<double>(_x, _adjusted, _adjusted);
        TensorPrimitives.Multiply<double>(_adjusted, _adjusted, _adjusted);
        TensorPrimitives.Divide<double>(_adjusted, information, _leverage);
        value += Math.Log(information) / 2;
        if (covariates is not null)
            value += AddCovariateLeverage(covariates);
        TensorPrimitives.Multiply<double>(_leverage, _weights, _leverage);

        // The penalty acts like h more observations of each subject.
        TensorPrimitives.Multiply<double>(_leverage, _weights, _work);
        double curvature = information + TensorPrimitives.Dot<double>(_work, _adjusted);
        (double[] gradient, double gradientInBeta) = PenalizedScores();
        double[] step = [.. gradient];
        covariates?.Solve(step);
        TensorPrimitives.Add<double>(_gamma, step, _gamma);
        double gain = Dot(gradient, step);
        return new(value + (gain / 2), gradientInBeta - Dot(cross, step), curvature, information, Math.Sqrt(gain));
    }

    public bool IsAccurate(Slope slope) =>
        _isWhole || (_largestShift / 2 <= MostError * slope.StandardError && _largestChange <= MostChange);

    /// <summary>Also of no values, as in a model without covariates.</summary>
    private static double Dot(double[] a, double[] b) => a.Length == 0 ? 0 : TensorPrimitives.Dot<double>(a, b);

    /// <summary>Fills the means, residuals and weights.</summary>
    private double LogLikelihood()
    {
        Combine(_gamma, _shift);
        TensorPrimitives.MultiplyAdd<double>(_x, _beta, _shift, _eta);
        TensorPrimitives.Add<double>(_eta, _nullEta, _eta);
        double own = -_fit.Distribution.Evaluate(_y, _eta, _mean, _residuals, _weights);
        if (_isWhole)
            return own;

        double squaredLength = Dot(_gamma, _gamma);
        _largestShift = Math.Max(_largestShift, squaredLength / _nullInformation);
        TensorPrimitives.Subtract<double>(_weights, _nullWeights, _work);
        _largestChange = Math.Max(_largestChange, TensorPrimitives.SumOfMagnitudes<double>(_work) / _nullInformation);

        // Everyone's quadratic is −γᵀγ / 2, and the carriers' part of it is taken out again.
        TensorPrimitives.Multiply<double>(_nullWeights, _shift, _work);
        double ofCarriers =
            TensorPrimitives.Dot<double>(_nullResiduals, _shift) - (TensorPrimitives.Dot<double>(_work, _shift) / 2);
        return own - (squaredLength / 2) - ofCarriers;
    }

    /// <summary>The gradients in γ and in β. Firth's penalty adds to a residual h / 2 times the slope of the log of its weight.</summary>
    private (double[] InGamma, double InBeta) PenalizedScores()
    {
        _fit.Distribution.WeightSlopes(_mean, _work);
        TensorPrimitives.Multiply<double>(_work, _leverage, _work);
        TensorPrimitives.MultiplyAdd<double>(_work, 0.5, _residuals, _residuals);
        double inBeta = TensorPrimitives.Dot<double>(_residuals, _x);
        if (_isWhole)
            return (Coordinates(_residuals), inBeta);

        TensorPrimitives.MultiplyAdd<double>(_nullWeights, _shift, _residuals, _work);
        TensorPrimitives.Subtract<double>(_work, _nullResiduals, _work);
        double[] inGamma = Coordinates(_work);
        TensorPrimitives.Subtract<double>(inGamma, _gamma, inGamma);
        return (inGamma, inBeta);
    }

    /// <summary>The lower triangle of BᵀWB.</summary>
    private double[,] CovariateInformation()
    {
        var information = new double[_basis.Length, _basis.Length];
        for (int j = 0; j < _basis.Length; j++)
        {
            TensorPrimitives.Multiply<double>(_basis[j], _weights, _work);
            for (int k = 0; k <= j; k++)
                information[j, k] = TensorPrimitives.Dot<double>(_work, _basis[k]);
        }
        return information;
    }

    /// <summary>Adds |L⁻¹bᵢ|² to each leverage, and gives ½ log |LLᵀ|.</summary>
    private double AddCovariateLeverage(CholeskyFactor information)
    {
        var inverseColumns = new double[_basis.Length][];
        for (int k = 0; k < _basis.Length; k++)
        {
            inverseColumns[k] = new double[_basis.Length];
            inverseColumns[k][k] = 1;
            information.Whiten(inverseColumns[k]);
        }
        double halfLogDeterminant = 0;
        var row = new double[_basis.Length];
        for (int j = 0; j < _basis.Length; j++)
        {
            for (int k = 0; k <= j; k++)
                row[k] = inverseColumns[k][j];
            Combine(row.AsSpan(0, j + 1), _work);
            TensorPrimitives.MultiplyAdd<double>(_work, _work, _leverage, _leverage);
            halfLogDeterminant -= Math.Log(row[j]);
        }
        return halfLogDeterminant;
    }

    /// <summary>Bᵀv.</summary>
    private double[] Coordinates(ArraySegment<double> vector) =>
        Array.ConvertAll(_basis, column => TensorPrimitives.Dot<double>(column, vector));

    /// <summary>Bc.</summary>
    private void Combine(ReadOnlySpan<double> coordinates, Span<double> sum)
    {
        sum.Clear();
        for (int k = 0; k < coordinates.Length; k++)
            TensorPrimitives.MultiplyAdd<double>(_basis[k], coordinates[k], sum, sum);
    }
}
