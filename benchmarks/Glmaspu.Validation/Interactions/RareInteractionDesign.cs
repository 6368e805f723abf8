using Glmaspu.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Validation;

/// <summary>2,000 subjects with a normal environment, 20 variants with 1 to 50 carriers, and about 2% cases or 0.05 events each.</summary>
internal sealed class RareInteractionDesign
{
    private const int Subjects = 2000;
    private const double Near = 5;

    private static readonly PenaltyOptions SelectsNothing = new() { Penalty = Penalty.Lasso, Lambda = 10 };

    private readonly int _copy;
    private readonly Family _family;
    private readonly double[][] _set;
    private readonly int[][] _carriers;
    private readonly double[] _environment;
    private readonly double[] _eta;
    private readonly double[] _chanceOfZero;

    /// <summary>The carriers come first, so that a screen can stop after them.</summary>
    private readonly int[] _order;
    private readonly int _carrierCount;

    /// <param name="copy">Picks the genotypes and the environment.</param>
    /// <param name="family">Binomial or Poisson.</param>
    /// <param name="mainEffect">Of every second variant.</param>
    public RareInteractionDesign(int copy, Family family, double mainEffect)
    {
        var random = new RandomStream(-2, Purpose.Simulation, copy);
        (_copy, _family, _environment) = (copy, family, random.NextNormals(Subjects));
        _set = AwkwardGenes.Rare(Subjects, 20, 50, ref random);
        int[] everyone = [.. Enumerable.Range(0, Subjects)];
        _carriers = Array.ConvertAll(_set, column => Array.FindAll(everyone, i => column[i] > 0));
        int[] carriers = [.. _carriers.SelectMany(members => members).Distinct()];
        (_order, _carrierCount) = ([.. carriers.Union(everyone)], carriers.Length);

        double intercept = family == Family.Binomial ? -4 : -3;
        _eta = Array.ConvertAll(_environment, value => intercept + (0.5 * value));
        foreach (int i in _carriers.Where((_, variant) => variant % 2 == 1).SelectMany(members => members))
            _eta[i] += mainEffect;
        _chanceOfZero = Array.ConvertAll(_eta, eta =>
            family == Family.Binomial ? SpecialFunctions.Logistic(-eta) : Math.Exp(-Math.Exp(eta))
        );
    }

    /// <summary>The depth of each of so many data sets, from its carriers alone.</summary>
    public IEnumerable<double> Depths(int dataSets)
    {
        var screen = new CarrierScreen(_carriers, _environment, _eta);
        var y = new double[Subjects];
        return Enumerable.Range(0, dataSets).Select(dataSet => screen.Depth(Draw(dataSet, _carrierCount, y)));
    }

    /// <summary>Cross-validation is most of a test's cost, so a data set gets it only if it comes near the level without.</summary>
    public bool Rejects(int dataSet, double alpha)
    {
        var options = new TestOptions
        {
            Environment = "e",
            Seed = ((long)_copy << 32) + dataSet,
            Threads = 1,
            Level = alpha,
            Precision = 0.25,
        };
        (NullModel model, Matrix<double> set) = (Fit(dataSet), AwkwardGenes.AsMatrix(_set));
        return model.Test(set, options: options with { Penalty = SelectsNothing }).PValue <= Near * alpha
            && model.Test(set, options: options).PValue <= alpha;
    }

    private NullModel Fit(int dataSet) =>
        NullModel.Fit(
            new DataFrame(
                new DoubleDataFrameColumn("y", Draw(dataSet, Subjects, new double[Subjects])),
                new DoubleDataFrameColumn("e", _environment)
            ),
            "y ~ e",
            _family
        );

    private double[] Draw(int dataSet, int subjects, double[] y)
    {
        var random = new RandomStream(_copy, Purpose.Simulation, dataSet);
        foreach (int i in _order.AsSpan(0, subjects))
        {
            y[i] =
                _family == Family.Poisson ? random.NextPoisson(Math.Exp(_eta[i]), _chanceOfZero[i])
                : random.NextUniform() < _chanceOfZero[i] ? 0
                : 1;
        }
        return y;
    }
}
