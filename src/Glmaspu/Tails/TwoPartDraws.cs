using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>
/// The calibrated draws of a zero-inflated fit. The covariates are taken out of both parts jointly, r* = e − WZ(ZᵀWZ)⁻¹Zᵀe with
/// W the expected information, a 2 × 2 block for each subject. Each part is then rescaled to a norm of its own.
/// </summary>
/// <remarks>Vectors have 2n rows, ordered as in <see cref="ZeroInflatedLaw"/>, and each part is in units that make its mean variance 1.</remarks>
internal sealed class TwoPartDraws
{
    /// <summary>Each subject's block of W as LLᵀ.</summary>
    private readonly (double Rate, double Cross, double Susceptible)[] _roots;

    public TwoPartDraws(ZeroInflatedFit fit, long seed, long keptBytes)
    {
        if (fit.Design.IsWeighted)
            throw new GlmaspuException(
                "Calibrated p-values draw outcomes from the fit, which does not describe a weighted sample. Use zip-vc with asymptotic p-values, or if the weights are frequencies, repeat the rows."
            );
        Units =
        [
            .. Parts.Both.Select(part => 1 / Math.Sqrt(fit.Laws.Average(law => law.ExpectedInformation(part, part)))),
        ];
        _roots = [.. fit.Laws.Select(Root)];
        double[][] basis =
        [
            .. Parts.Both.SelectMany(part => fit.Design.Spans[part].Columns.Select(column => Embed(column, part))),
        ];
        var factor = new CholeskyFactor(basis.Length);
        if (!factor.TryFactor(Gram.Of([.. basis.Select(Whiten)]).ToArray()))
            throw new GlmaspuException(
                "The data cannot tell the rate from the susceptible part, so there are no calibrated draws. Give the susceptible part fewer covariates."
            );
        factor.WhitenColumns(basis);

        var law = new ZeroInflatedLaw(fit.Laws, Units);
        double[] residuals = new double[law.Subjects];
        double[][] covariances = [new double[law.Subjects], new double[law.Subjects]];
        for (int row = 0; row < residuals.Length; row++)
        {
            (int subject, int part) = Math.DivRem(row, 2);
            residuals[row] = fit.Derivatives.Scores[part][subject] * Units[part];
            foreach (int other in Parts.Both)
                covariances[other][row] =
                    fit.Laws[subject].ExpectedInformation(part, other) * Units[part] * Units[other];
        }
        Model = new(residuals, basis, [.. basis.Select(Weigh)], covariances)
        {
            Shape = FittedLaw.ShapeOf(law, basis.Length),
        };
        Draws = [.. Parts.Both.Select(part => new NullDraws(law, Model, part, seed, keptBytes / 2))];
        Inflation = Array.ConvertAll(Draws, draws => Math.Sqrt(draws.Target / fit.Design.N));
    }

    /// <summary>The same e for both parts, each with its own scale.</summary>
    public NullDraws[] Draws { get; }

    public ScoreModel Model { get; }

    /// <summary>What each part's scores are multiplied by.</summary>
    public double[] Units { get; }

    /// <summary>Each part's target norm over its expected one, which is about what rescaling multiplies its scores by.</summary>
    public double[] Inflation { get; }

    private (double, double, double) Root(ZeroInflatedCount law)
    {
        double Information(int part, int other) => law.ExpectedInformation(part, other) * Units[part] * Units[other];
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
    public double[] Whiten(double[] v)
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
