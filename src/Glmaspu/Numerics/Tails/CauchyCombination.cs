namespace Glmaspu.Numerics;

/// <summary>Combines dependent p-values by the standard Cauchy tail of the weighted mean of cot(πp). It works from and to logarithms.</summary>
internal static class CauchyCombination
{
    /// <summary>The most that an input counts as: a p-value of 1 has a cotangent of −∞, which would silence all the others.</summary>
    public const double Cap = 0.999;

    /// <summary>Below this ln p, cot(πp) is 1 / (πp) to double precision.</summary>
    private const double LogSmall = -20;

    /// <summary>ln of the combined p-value.</summary>
    /// <param name="logPs">ln p of each input.</param>
    /// <param name="weights">Positive, on any scale; empty weighs the inputs alike.</param>
    public static double LogP(ReadOnlySpan<double> logPs, ReadOnlySpan<double> weights = default)
    {
        double logLeast = 0,
            sum = 0,
            total = 0;
        foreach (double logP in logPs)
            logLeast = Math.Min(logLeast, logP);
        // The sum is held as a multiple of 1 / (the least p), so it cannot overflow.
        for (int k = 0; k < logPs.Length; k++)
        {
            double weight = weights.IsEmpty ? 1 : weights[k];
            sum +=
                weight
                * (
                    logPs[k] < LogSmall
                        ? Math.Exp(logLeast - logPs[k]) / Math.PI
                        : Math.Exp(logLeast) * Transform(logPs[k])
                );
            total += weight;
        }
        double logMean = Math.Log(Math.Abs(sum) / total) - logLeast;
        return sum > 0 && logMean > -LogSmall
            ? -logMean - Math.Log(Math.PI)
            : LogTail(Math.CopySign(Math.Exp(logMean), sum));
    }

    /// <summary>cot(πp), for a p-value that is capped at 0.999 and floored at 1e-300.</summary>
    public static double Transform(double logP) => 1 / Math.Tan(Math.PI * Math.Min(LogProbability.ToPValue(logP), Cap));

    /// <summary>ln P(C ≥ t) for a standard Cauchy C.</summary>
    public static double LogTail(double t) => Math.Log(Math.Atan2(1, t) / Math.PI);
}
