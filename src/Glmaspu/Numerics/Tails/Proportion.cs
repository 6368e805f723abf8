using MathNet.Numerics.Distributions;

namespace Glmaspu.Numerics;

internal static class Proportion
{
    /// <summary>The exact (Clopper-Pearson) 95% interval.</summary>
    public static (double Lower, double Upper) Interval(int successes, int trials) =>
        (
            successes == 0 ? 0 : Beta.InvCDF(successes, trials - successes + 1, 0.025),
            successes == trials ? 1 : Beta.InvCDF(successes + 1, trials - successes, 0.975)
        );
}
