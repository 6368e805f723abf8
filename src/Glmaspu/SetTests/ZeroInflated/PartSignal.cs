using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>Which part of a zero-inflated model carries a set's signal, and through which variables.</summary>
internal static class PartSignal
{
    private const int MostColumnsAdjusted = 500;

    private static readonly double LogLevel = Math.Log(0.05);

    public static IReadOnlyList<string> Meanings { get; } =
    ["how high the count is among the affected", "who is affected"];

    /// <summary>The part with the smaller p-value.</summary>
    public static int Stronger(double logRate, double logSusceptible) =>
        logRate <= logSusceptible ? Parts.Rate : Parts.Susceptible;

    /// <summary>For p-values that are each adjusted for the other part, or of which at most one is significant.</summary>
    public static string Sentence(double logRate, double logSusceptible)
    {
        (string stronger, string weaker) = Describe(logRate, logSusceptible);
        return Math.Max(logRate, logSusceptible) < LogLevel ? $"Both parts carry the signal: {stronger} and {weaker}."
            : Math.Min(logRate, logSusceptible) < LogLevel
                ? $"The signal is in {stronger}. There is no evidence of one in {weaker}, which may be for lack of power."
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
            double logP =>
                $"The signal is in {stronger}. It also shows in {weaker}, but not once the first is allowed for (p = {Summary.PValue(logP / LogProbability.Ln10)}).",
        };
    }

    public static string ScoresNote(int part) => $"The variables' scores are those of the {Parts.Names[part]} part.";

    private static (string Stronger, string Weaker) Describe(params double[] logP)
    {
        string Of(int part) =>
            $"the {Parts.Names[part]} part ({Meanings[part]}; p = {Summary.PValue(logP[part] / LogProbability.Ln10)})";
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
        double[] eigenvalues = GaussianScores.EigenvaluesOf([
            .. columns.Select(column => influence.Of(column, 1 - part)),
        ]);
        return WeightedChiSquare.LogTail(
            eigenvalues,
            TensorPrimitives.SumOfSquares<double>(VarianceComponentTest.Scores(refit, columns)[1 - part])
        );
    }
}
