using System.Numerics.Tensors;
using Glmaspu.Numerics;
using MathNet.Numerics;

namespace Glmaspu.Models;

/// <summary>The likelihood of proportional odds, with its observed information. The thresholds come before the coefficients.</summary>
internal sealed class GradeLikelihood(double[] grades, double[][] columns, double[] offset) : Likelihood
{
    public override double ExpectedShare(double[] parameters)
    {
        var odds = new ProportionalOdds(parameters[..^columns.Length]);
        var at = Linearization.Of(odds, grades, ScaledDesign.Predictor(columns, offset, parameters));
        (double expected, double observed) = (0, 0);
        foreach ((int i, double x) in columns[^1].Index())
        {
            (double upTo, double below) = (
                odds.CumulativeChance(grades[i], at.Eta[i])!.Value,
                odds.CumulativeChance(grades[i] - 1, at.Eta[i])!.Value
            );
            expected += x * x * at.Weights[i];
            observed += x * x * ((upTo * (1 - upTo)) + (below * (1 - below)));
        }
        return expected / observed;
    }

    public override LikelihoodPoint At(double[] parameters)
    {
        int cuts = parameters.Length - columns.Length;
        double[] eta = ScaledDesign.Predictor(columns, offset, parameters);
        (double[] gradient, double[,] information) = (
            new double[parameters.Length],
            new double[parameters.Length, parameters.Length]
        );
        // Each subject's slope in η, and the logistic density at its upper and lower thresholds.
        (double[] slopes, double[] uppers, double[] lowers) = (
            new double[eta.Length],
            new double[eta.Length],
            new double[eta.Length]
        );
        double value = 0;
        for (int i = 0; i < eta.Length; i++)
        {
            int grade = (int)grades[i];
            double a = grade < cuts ? parameters[grade] - eta[i] : double.PositiveInfinity;
            double b = grade > 0 ? parameters[grade - 1] - eta[i] : double.NegativeInfinity;
            (double upTo, double beyond) = (SpecialFunctions.Logistic(a), SpecialFunctions.Logistic(-a));
            (double below, double above) = (SpecialFunctions.Logistic(b), SpecialFunctions.Logistic(-b));
            // The chance is F(a) F(−b) (1 − exp(b − a)), and only its last factor joins the two thresholds.
            double gap = 1 - Math.Exp(b - a);
            (double push, double joint) = ((1 - gap) / gap, (1 - gap) / (gap * gap));
            value += gap > 0 ? Math.Log(upTo * above * gap) : double.NaN;
            (slopes[i], uppers[i], lowers[i]) = (below - beyond, upTo * beyond, below * above);
            if (grade < cuts)
            {
                gradient[grade] += beyond + push;
                information[grade, grade] += uppers[i] + joint;
            }
            if (grade > 0)
            {
                gradient[grade - 1] -= below + push;
                information[grade - 1, grade - 1] += lowers[i] + joint;
            }
            if (grade > 0 && grade < cuts)
                information[grade, grade - 1] -= joint;
        }
        var weighted = new double[eta.Length];
        foreach ((int j, double[] column) in columns.Index())
        {
            gradient[cuts + j] = TensorPrimitives.Dot<double>(column, slopes);
            // With a place before the first threshold and after the last, whose densities are 0.
            var withCuts = new double[cuts + 2];
            for (int i = 0; i < column.Length; i++)
            {
                withCuts[(int)grades[i]] += column[i] * lowers[i];
                withCuts[(int)grades[i] + 1] += column[i] * uppers[i];
                weighted[i] = column[i] * (lowers[i] + uppers[i]);
            }
            for (int cut = 0; cut < cuts; cut++)
                information[cuts + j, cut] = -withCuts[cut + 1];
            for (int k = 0; k <= j; k++)
                information[cuts + j, cuts + k] = TensorPrimitives.Dot<double>(weighted, columns[k]);
        }
        return new(parameters, value, gradient, information);
    }
}
