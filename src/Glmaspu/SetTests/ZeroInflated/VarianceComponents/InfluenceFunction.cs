using System.Numerics.Tensors;
using Glmaspu.Models;

namespace Glmaspu.SetTests;

/// <summary>
/// Φᵢ = sᵢ − I_γβ I_ββ⁻¹ uᵢ: subject i's score for a variable, less what fitting the covariates takes back. I is the observed
/// information of both parts and θ together; the paper takes it to be block diagonal, which it is not.
/// </summary>
internal sealed class InfluenceFunction
{
    private readonly ZeroInflatedFit _fit;
    private readonly double[][] _covariateScores;
    private readonly double[][][] _crossInformation;

    public InfluenceFunction(ZeroInflatedFit fit)
    {
        (_fit, _covariateScores) = (fit, fit.SubjectScores());
        _crossInformation =
        [
            .. Parts.Both.Select(part =>
                fit.Columns.Select(column =>
                        column.Values.Zip(fit.Derivatives.Information(part, column.Part), (z, h) => z * h).ToArray()
                    )
                    .ToArray()
            ),
        ];
        // With I_ββ = LLᵀ, half of the inverse goes to each side.
        foreach (double[][] columns in _crossInformation.Append(_covariateScores))
            fit.Information!.WhitenColumns(columns);
    }

    /// <summary>Φ − Φ̄ for the column x in one part.</summary>
    public double[] Of(double[] x, int part)
    {
        var influence = new double[x.Length];
        TensorPrimitives.Multiply<double>(x, _fit.Derivatives.Scores[part], influence);
        for (int k = 0; k < _covariateScores.Length; k++)
            TensorPrimitives.MultiplyAdd<double>(
                _covariateScores[k],
                -TensorPrimitives.Dot<double>(x, _crossInformation[part][k]),
                influence,
                influence
            );
        TensorPrimitives.Subtract(influence, TensorPrimitives.Sum<double>(influence) / x.Length, influence);
        return influence;
    }

    /// <summary>The variance of xᵀr.</summary>
    public double Variance(double[] x, int part) => TensorPrimitives.SumOfSquares<double>(Of(x, part));
}
