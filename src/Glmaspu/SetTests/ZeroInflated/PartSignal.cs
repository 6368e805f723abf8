using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>Which part of a zero-inflated model carries a set's signal, and through which variables.</summary>
internal static class PartSignal
{
    private const int MostColumnsAdjusted = 500;

    private static readonly string[] Meanings = ["how high the count is among the affected", "who is affected"];
    private static readonly double LogLevel = Math.Log(0.05);

    /// <summary>The part with the smaller p-value.</summary>
    public static int Stronger(double logRate, double logSusceptible) => logRate <= logSusceptible ? Parts.Rate : Parts.Susceptible;

    /// <summary>For p-values that are each adjusted for the other part, or of which at most one is significant.</summary>
    public static string Sentence(double logRate, double logSusceptible)
    {
        (string stronger, string weaker) = Describe(logRate, logSusceptible);
        return Math.Max(logRate, logSusceptible) < LogLevel ? $"Both parts carry the signal: {stronger} and {weaker}."
            : Math.Min(logRate, logSusceptible) < LogLevel ? $"The signal is in {stronger}. There is no evidence of one in {weaker}, which may be for lack of power."
            : $"The signal shows only when the parts are taken together: neither {stronger} nor {weaker} is significant alone.";
    }

    /// <summary>
    /// For score tests. A higher rate also means fewer zeros, so an effect on one part shows in the other's scores too.
    /// Before both are named, the weaker is tested again with the stronger's signal in the model.
    /// </summary>
    public static string Sentence(double logRate, double logSusceptible, ZeroInflatedFit fit, PreparedSet basis)
    {
        if (Math.Max(logRate, logSusceptible) >= LogLevel)
            return Sentence(logRate, logSusceptible);
        (string stronger, string weaker) = Describe(logRate, logSusceptible);
        return Adjusted(fit, basis, Stronger(logRate, logSusceptible)) switch
        {
            null => $"The signal is strongest in {stronger}. It also shows in {weaker}, which may only be its echo.",
            double logP when logP < LogLevel => Sentence(logRate, logSusceptible),
            double logP => $"The signal is in {stronger}. It also shows in {weaker}, but not once the first is allowed for (p = {Summary.PValue(logP / LogProbability.Ln10)}).",
        };
    }

    /// <summary>Each variable's score in one part, with its share |U|^γ / Σ|U|^γ; at ∞ the largest z has it all.</summary>
    /// <param name="set">The set.</param>
    /// <param name="residuals">The subjects' scores in that part.</param>
    /// <param name="varianceOf">The null variance of a column's product with them.</param>
    /// <param name="power">γ.</param>
    public static VariableScore[] Scores(PreparedSet set, double[] residuals, Func<double[], double> varianceOf, double power = 2)
    {
        double[] x = new double[residuals.Length], sums = new double[set.Count], z = new double[set.Count];
        for (int j = 0; j < set.Count; j++)
        {
            set.Read(j, x, adjusted: false);
            sums[j] = TensorPrimitives.Dot<double>(x, residuals);
            z[j] = sums[j] / Math.Sqrt(varianceOf(x));
        }
        double[] sizes = double.IsInfinity(power) ? z : sums;
        double largest = sizes.Max(Math.Abs);
        double[] shares = [.. sizes.Select(size => Math.Abs(size) >= largest ? 1 : Math.Pow(Math.Abs(size) / largest, power))];
        double total = shares.Sum();
        return [.. set.Variables.Select((variable, j) => new VariableScore(variable.Name, sums[j] / x.Length, z[j], shares[j] / total, set.Source.LocusOf(variable.Column)))];
    }

    public static string ScoresNote(int part) => $"The variables' scores are those of the {Parts.Names[part]} part.";

    private static (string Stronger, string Weaker) Describe(params double[] logP)
    {
        string Of(int part) => $"the {Parts.Names[part]} part ({Meanings[part]}; p = {Summary.PValue(logP[part] / LogProbability.Ln10)})";
        int stronger = Stronger(logP[Parts.Rate], logP[Parts.Susceptible]);
        return (Of(stronger), Of(1 - stronger));
    }

    /// <summary>The other part's closed-form ln p, with ΨΨᵀr of this part among its covariates; null if the set is large or that fit fails.</summary>
    private static double? Adjusted(ZeroInflatedFit fit, PreparedSet basis, int part)
    {
        if (basis.Count > MostColumnsAdjusted || !VarianceComponentTest.Fits(basis))
            return null;
        double[][] columns = basis.ReadAll(adjusted: false);
        var direction = new double[fit.Design.N];
        foreach ((double[] column, double score) in columns.Zip(VarianceComponentTest.Scores(fit, columns)[part]))
            TensorPrimitives.MultiplyAdd<double>(column, score, direction, direction);
        WeightedBasis[] spans = fit.Design.With([direction]).Spans;
        spans[1 - part] = fit.Design.Spans[1 - part];
        ZeroInflatedFit refit = fit.Refit(fit.Design with { Spans = spans }, fit.Theta);
        if (refit.Status != FitStatus.Converged)
            return null;
        var influence = new InfluenceFunction(refit);
        double[] eigenvalues = GaussianScores.EigenvaluesOf([.. columns.Select(column => influence.Of(column, 1 - part))]);
        return WeightedChiSquare.LogTail(eigenvalues, TensorPrimitives.SumOfSquares<double>(VarianceComponentTest.Scores(refit, columns)[1 - part]));
    }
}
