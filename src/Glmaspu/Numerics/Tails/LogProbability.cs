using MathNet.Numerics;

namespace Glmaspu.Numerics;

/// <summary>Arithmetic on natural logarithms of probabilities, with relative accuracy at any depth.</summary>
internal static class LogProbability
{
    public static readonly double Ln2 = Math.Log(2);
    public static readonly double Ln10 = Math.Log(10);

    /// <summary>The p-value that is reported for a logarithm: never below 1e-300 or above 1.</summary>
    public static double ToPValue(double logP) => Math.Clamp(Math.Exp(logP), 1e-300, 1);

    /// <summary>ln P(Z ≥ z) for a standard normal Z.</summary>
    public static double NormalTail(double z)
    {
        if (z < 30)
            return Math.Log(0.5 * SpecialFunctions.Erfc(z / Constants.Sqrt2));
        // Mills's ratio; the first term left out is below 2e-12.
        double v = 1 / (z * z);
        return (-0.5 * z * z)
            - Math.Log(z * Constants.Sqrt2Pi)
            + Math.Log(1 - (v * (1 - (3 * v * (1 - (5 * v * (1 - (7 * v))))))));
    }

    /// <summary>ln P(|Z| ≥ |z|).</summary>
    public static double TwoSidedNormalTail(double z) => Math.Min(0, Ln2 + NormalTail(Math.Abs(z)));

    /// <summary>ln(1 − exp(−x)) for x = exp(<paramref name="logX"/>).</summary>
    public static double OneMinusExpMinus(double logX) =>
        logX < -30 ? logX : Math.Log(-SpecialFunctions.Expm1(-Math.Exp(logX)));

    /// <summary>ln(1 − (1 − p)^k): the chance that the least of k independent p-values is at most p.</summary>
    public static double LeastOf(int k, double logP) =>
        logP < -20 ? logP + Math.Log(k) : Math.Log(1 - Math.Pow(1 - Math.Exp(logP), k));
}
