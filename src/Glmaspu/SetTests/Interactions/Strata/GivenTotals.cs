using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Tails;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Glmaspu.SetTests;

/// <summary>A binary outcome or a count at some linear predictors, given its total in each stratum. Whatever a stratum's members share drops out.</summary>
/// <remarks>The subjects outside the strata stay independent, with an intercept of their own.</remarks>
internal sealed class GivenTotals
{
    private const double Negligible = 1e-7;

    /// <summary>A mean this far out on the logit scale is 0 or 1.</summary>
    private const double CertainLogit = 40;

    private readonly double[] _y;
    private readonly bool _isBinary;
    private readonly Stratum[] _strata;

    public GivenTotals(GlmFit fit, double[] eta, IReadOnlyList<int[]> strata)
    {
        (_y, _isBinary, Eta) = (fit.Y, fit.Distribution.IsBinary, eta);
        (Mean, Weights) = (new double[fit.N], new double[fit.N]);
        Members = [.. strata.SelectMany(members => members)];
        _strata = [.. strata.Select(StratumOf)];
        Array.ForEach(_strata, stratum => Place(stratum.Members, stratum.Means()));
        int[] others = [.. Enumerable.Range(0, fit.N).Except(Members)];
        Place(others, _isBinary ? ShiftedMeans(others) : StratumOf(others).Means());
        Residuals = [.. _y.Zip(Mean, (y, mean) => y - mean)];
    }

    /// <summary>The subjects in the strata.</summary>
    public int[] Members { get; }

    public double[] Eta { get; }

    public double[] Mean { get; }

    public double[] Residuals { get; }

    /// <summary>They give the variance of a <see cref="Center">centred</see> variable's score, and are 0 where the totals settle the outcome.</summary>
    public double[] Weights { get; }

    public StratifiedLaw Law() => new(mean => _isBinary ? new BernoulliLaw(mean) : new PoissonLaw(mean), Mean, _strata);

    /// <summary>Takes each stratum's weighted mean out of a variable, and clears it in those that cannot vary.</summary>
    public void Center(Span<double> values)
    {
        double length = TensorPrimitives.Norm<double>(values);
        foreach (Stratum stratum in _strata)
        {
            (double sum, double weight) = (0, 0);
            foreach (int i in stratum.Members)
                (sum, weight) = (sum + (Weights[i] * values[i]), weight + Weights[i]);
            foreach (int i in stratum.Members)
                values[i] = weight > 0 ? values[i] - (sum / weight) : 0;
        }
        if (TensorPrimitives.Norm<double>(values) <= Negligible * length)
            values.Clear();
    }

    /// <summary>A basis of the centred covariates under the <see cref="Weights"/>.</summary>
    public WeightedBasis BasisOf(IEnumerable<DesignColumn> covariates)
    {
        double[][] columns = [.. covariates.Select(column => column.Values.ToArray())];
        Array.ForEach(columns, column => Center(column));
        return WeightedBasis.Of(columns, Weights);
    }

    private double[] EtaOf(int[] subjects) => Array.ConvertAll(subjects, i => Eta[i]);

    private int TotalOf(int[] subjects) => (int)Math.Round(subjects.Sum(i => _y[i]));

    private Stratum StratumOf(int[] subjects) =>
        _isBinary
            ? new FixedCases(subjects, EtaOf(subjects), TotalOf(subjects))
            : new FixedEvents(subjects, EtaOf(subjects), TotalOf(subjects));

    /// <summary>The weights are exact for counts, and for cases if all have the same odds.</summary>
    private void Place(int[] subjects, double[] means)
    {
        foreach ((int i, double mean) in subjects.Zip(means))
            (Mean[i], Weights[i]) = (mean, _isBinary ? mean * (1 - mean) * means.Length / (means.Length - 1) : mean);
    }

    /// <summary>The means after one shift of the log odds, which makes them add up to the cases.</summary>
    private double[] ShiftedMeans(int[] subjects)
    {
        (double[] logOdds, int cases) = (EtaOf(subjects), TotalOf(subjects));
        if (cases == 0 || cases == subjects.Length)
            return [.. Enumerable.Repeat(cases == 0 ? 0.0 : 1, subjects.Length)];
        var means = new double[subjects.Length];
        double Excess(double shift)
        {
            TensorPrimitives.Add(logOdds, shift, means);
            TensorPrimitives.Sigmoid<double>(means, means);
            return TensorPrimitives.Sum<double>(means) - cases;
        }

        (double least, double most) = (-logOdds.Max() - CertainLogit, -logOdds.Min() + CertainLogit);
        double root = Brent.FindRoot(Excess, least, most, accuracy: 1e-6, maxIterations: 200);
        return Array.ConvertAll(logOdds, eta => SpecialFunctions.Logistic(eta + root));
    }
}
