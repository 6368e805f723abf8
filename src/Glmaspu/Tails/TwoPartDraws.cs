using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>
/// The calibrated draws of a zero-inflated fit. The covariates are taken out of both parts jointly, r* = e − WZ(ZᵀWZ)⁻¹Zᵀe with
/// W the expected information, a 2 × 2 block for each subject. Each part is then rescaled to its own observed norm.
/// </summary>
/// <remarks>Vectors have 2n rows, ordered as in <see cref="ZeroInflatedLaw"/>, and each part is in units that make its mean variance 1.</remarks>
internal sealed class TwoPartDraws
{
    private readonly double[] _units,
        _inflation;

    /// <summary>Each subject's block of W as LLᵀ.</summary>
    private readonly (double Rate, double Cross, double Susceptible)[] _roots;

    /// <summary>B, which spans Z with BᵀWB = I, and C = WB.</summary>
    private readonly double[][] _basis,
        _weightedBasis;

    public TwoPartDraws(ZeroInflatedFit fit, long seed, long keptBytes)
    {
        if (fit.Design.IsWeighted)
            throw new GlmaspuException(
                "Calibrated p-values draw outcomes from the fit, which does not describe a weighted sample. Use zip-vc with asymptotic p-values, or if the weights are frequencies, repeat the rows."
            );
        _units =
        [
            .. Parts.Both.Select(part => 1 / Math.Sqrt(fit.Laws.Average(law => law.ExpectedInformation(part, part)))),
        ];
        _roots = [.. fit.Laws.Select(Root)];
        _basis =
        [
            .. Parts.Both.SelectMany(part => fit.Design.Spans[part].Columns.Select(column => Embed(column, part))),
        ];
        var factor = new CholeskyFactor(_basis.Length);
        if (!factor.TryFactor(Gram.Of([.. _basis.Select(Whiten)]).ToArray()))
            throw new GlmaspuException(
                "The data cannot tell the rate from the susceptible part, so there are no calibrated draws. Give the susceptible part fewer covariates."
            );
        factor.WhitenColumns(_basis);
        _weightedBasis = [.. _basis.Select(Weigh)];

        var law = new ZeroInflatedLaw(fit.Laws, _units);
        double[] ones = [.. fit.Laws.Select(_ => 1.0)],
            norms =

            [
                .. Parts.Both.Select(part =>
                    TensorPrimitives.SumOfSquares<double>(fit.Derivatives.Scores[part]) * _units[part] * _units[part]
                ),
            ];
        _inflation = [.. norms.Select(norm => Math.Sqrt(norm / fit.Design.N))];
        Draws =
        [
            .. Parts.Both.Select(part => new NullDraws(
                law,
                new ResidualNorm(Embed(ones, part), _basis, _weightedBasis, null),
                norms[part],
                seed,
                keptBytes / 2
            )),
        ];
    }

    /// <summary>The same e for both parts, each with its own scale.</summary>
    public NullDraws[] Draws { get; }

    /// <summary>x̃, for which x̃ᵀe is the product of x with one part of r*.</summary>
    public double[] Adjust(double[] x, int part)
    {
        double[] adjusted = Embed(x, part);
        for (int k = 0; k < _basis.Length; k++)
            TensorPrimitives.MultiplyAdd<double>(
                _basis[k],
                -TensorPrimitives.Dot<double>(_weightedBasis[k], adjusted),
                adjusted,
                adjusted
            );
        TensorPrimitives.Divide(adjusted, _units[part], adjusted);
        return adjusted;
    }

    /// <summary>A column whose inner products with others are about the covariances of the drawn scores.</summary>
    public double[] Deviations(double[] x, int part)
    {
        double[] deviations = Whiten(Adjust(x, part));
        TensorPrimitives.Multiply(deviations, _inflation[part], deviations);
        return deviations;
    }

    public double Variance(double[] x, int part) => TensorPrimitives.SumOfSquares<double>(Deviations(x, part));

    private (double, double, double) Root(ZeroInflatedCount law)
    {
        double Information(int part, int other) => law.ExpectedInformation(part, other) * _units[part] * _units[other];
        double rate = Math.Sqrt(Math.Max(Information(Parts.Rate, Parts.Rate), 0)),
            cross = rate > 0 ? Information(Parts.Rate, Parts.Susceptible) / rate : 0;
        return (
            rate,
            cross,
            Math.Sqrt(Math.Max(Information(Parts.Susceptible, Parts.Susceptible) - (cross * cross), 0))
        );
    }

    private static double[] Embed(double[] x, int part)
    {
        var rows = new double[2 * x.Length];
        for (int i = 0; i < x.Length; i++)
            rows[(2 * i) + part] = x[i];
        return rows;
    }

    /// <summary>Lᵀv.</summary>
    private double[] Whiten(double[] v)
    {
        var result = new double[v.Length];
        for (int i = 0; i < _roots.Length; i++)
            (result[2 * i], result[(2 * i) + 1]) = (
                (_roots[i].Rate * v[2 * i]) + (_roots[i].Cross * v[(2 * i) + 1]),
                _roots[i].Susceptible * v[(2 * i) + 1]
            );
        return result;
    }

    /// <summary>Wv.</summary>
    private double[] Weigh(double[] v)
    {
        double[] result = Whiten(v);
        for (int i = 0; i < _roots.Length; i++)
            (result[2 * i], result[(2 * i) + 1]) = (
                _roots[i].Rate * result[2 * i],
                (_roots[i].Cross * result[2 * i]) + (_roots[i].Susceptible * result[(2 * i) + 1])
            );
        return result;
    }
}
