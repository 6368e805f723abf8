using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>What the training half learns: which variables to test, and each one's marginal effect.</summary>
internal static class Screen
{
    public static int MostKept(int variables, int testingSubjects, TestOptions options) =>
        options.Screening == Screening.None ? variables : Math.Min(variables, options.Keep ?? testingSubjects);

    /// <summary>Whether any variable can be left out.</summary>
    public static bool Selects(int variables, int testingSubjects, TestOptions options) => MostKept(variables, testingSubjects, options) < variables;

    /// <summary>The kept variables in the set's order. An effect is X̃ⱼᵀr / X̃ⱼᵀWX̃ⱼ: least squares, or one Newton step from the null.</summary>
    public static (int Variable, double Effect)[] Run(PreparedSet set, SampleSplit split, TestOptions options, CancellationToken cancellation)
    {
        Subsample training = split.Training!;
        int keep = MostKept(set.Count, split.Testing!.Rows.Length, options);
        DistanceCorrelation? distance = keep < set.Count && (options.Screening is null or Screening.DcSis) ? new(training.Fit.ScaledResiduals()) : null;
        double[] whole = new double[set.Fit.N], x = new double[training.Rows.Length], effects = new double[set.Count], merits = new double[set.Count];
        for (int j = 0; j < set.Count; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            double variance = training.Read(set, j, whole, x), score = training.Score(x);
            (effects[j], merits[j]) = variance == 0 ? (0, -1) : (score / variance, distance?.With(x) ?? (Math.Abs(score) / Math.Sqrt(variance * training.Fit.Dispersion)));
        }
        // Merits that differ by rounding alone are ties, which go to the earlier variable whatever the units of the data.
        return [.. Enumerable.Range(0, set.Count).OrderByDescending(j => Math.Round(merits[j], 9)).Take(keep).Order().Select(j => (j, effects[j]))];
    }
}
