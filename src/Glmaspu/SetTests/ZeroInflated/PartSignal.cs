using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>Which part of a zero-inflated model carries a set's signal, and through which variables.</summary>
internal static class PartSignal
{
    public const string RateMeaning = "how high the count is among the affected", SusceptibleMeaning = "who is affected";

    /// <summary>The part with the smaller p-value.</summary>
    public static int Stronger(double logRate, double logSusceptible) => logRate <= logSusceptible ? Parts.Rate : Parts.Susceptible;

    public static string Sentence(double logRate, double logSusceptible)
    {
        string rate = $"the rate part ({RateMeaning}; p = {Summary.PValue(logRate / LogProbability.Ln10)})";
        string susceptible = $"the susceptible part ({SusceptibleMeaning}; p = {Summary.PValue(logSusceptible / LogProbability.Ln10)})";
        (string stronger, string weaker) = Stronger(logRate, logSusceptible) == Parts.Rate ? (rate, susceptible) : (susceptible, rate);
        return Math.Max(logRate, logSusceptible) < Math.Log(0.05) ? $"Both parts carry the signal: {stronger} and {weaker}."
            : Math.Min(logRate, logSusceptible) < Math.Log(0.05) ? $"The signal is in {stronger}. There is no evidence of one in {weaker}, which may be for lack of power."
            : $"The signal shows only when the parts are taken together: neither {stronger} nor {weaker} is significant alone.";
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
}
