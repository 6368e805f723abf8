using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>Cox's (1972) partial likelihood of some columns' coefficients.</summary>
internal sealed class PartialLikelihood(RiskSets sets, double[][] columns, double[] offset) : Likelihood
{
    public override LikelihoodPoint At(double[] parameters)
    {
        var risks = new FittedRisks(sets, ScaledDesign.Predictor(columns, offset, parameters));
        double[][] means = Array.ConvertAll(columns, column => risks.MeansAtRisk(column));
        (double[] gradient, double[,] information) = (
            new double[columns.Length],
            new double[columns.Length, columns.Length]
        );
        var weighted = new double[offset.Length];
        foreach ((int j, double[] column) in columns.Index())
        {
            TensorPrimitives.Multiply<double>(column, risks.Hazards, weighted);
            gradient[j] =
                TensorPrimitives.Dot<double>(column, sets.Times.Events) - TensorPrimitives.Sum<double>(weighted);
            for (int k = 0; k <= j; k++)
                information[j, k] =
                    TensorPrimitives.Dot<double>(weighted, columns[k])
                    - TensorPrimitives.Dot<double>(means[j], means[k]);
        }
        return new(parameters, risks.LogLikelihood, gradient, information);
    }
}

/// <summary>The subjects' relative risks at some linear predictors, and what follows from them.</summary>
internal sealed class FittedRisks
{
    private readonly RiskSets _sets;
    private readonly double[] _risks;
    private readonly double[] _totals;

    public FittedRisks(RiskSets sets, double[] eta)
    {
        (_sets, _risks) = (sets, new double[eta.Length]);
        TensorPrimitives.Subtract(eta, eta.Average(), _risks);
        double ofEvents = TensorPrimitives.Dot<double>(_risks, sets.Times.Events);
        TensorPrimitives.Exp<double>(_risks, _risks);
        _totals = sets.Sums(_risks);
        Hazards = sets.Hazards(_risks, _totals);
        LogLikelihood = ofEvents - _totals.Sum(Math.Log);
    }

    /// <summary>Λ.</summary>
    public double[] Hazards { get; }

    public double LogLikelihood { get; }

    /// <summary>For each event, a variable's mean among those at risk, weighted by their risks.</summary>
    public double[] MeansAtRisk(ReadOnlySpan<double> values)
    {
        var weighted = new double[values.Length];
        TensorPrimitives.Multiply(values, _risks, weighted);
        double[] means = _sets.Sums(weighted);
        TensorPrimitives.Divide<double>(means, _totals, means);
        return means;
    }
}
