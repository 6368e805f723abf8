using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>What the training half learns: which variables to test, and each one's marginal effect.</summary>
internal static class Screen
{
    private const int MostFolds = 10;

    public static int MostKept(int variables, int testingSubjects, TestOptions options) =>
        options.Screening == Screening.None ? variables : Math.Min(variables, options.Keep ?? testingSubjects);

    /// <summary>Whether any variable can be left out.</summary>
    public static bool Selects(int variables, int testingSubjects, TestOptions options) =>
        options.Screening == Screening.ElasticNet || MostKept(variables, testingSubjects, options) < variables;

    /// <summary>The kept variables in the set's order. An effect is X̃ⱼᵀr / X̃ⱼᵀWX̃ⱼ: least squares, or one Newton step from the null.</summary>
    /// <exception cref="GlmaspuException">The elastic net cannot be fitted.</exception>
    public static (int Variable, double Effect)[] Run(
        PreparedSet set,
        SampleSplit split,
        TestOptions options,
        CancellationToken cancellation
    )
    {
        Subsample training = split.Training!;
        int keep = MostKept(set.Count, split.Testing!.Rows.Length, options);
        DistanceCorrelation? distance =
            keep < set.Count && (options.Screening is null or Screening.DcSis)
                ? new(training.Fit.ScaledResiduals())
                : null;
        List<CenteredColumn>? candidates = options.Screening == Screening.ElasticNet ? [] : null;
        double[] whole = new double[set.Fit.N],
            x = new double[training.Rows.Length],
            effects = new double[set.Count],
            merits = new double[set.Count];
        for (int j = 0; j < set.Count; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            double variance = training.Read(set, j, whole, x),
                score = training.Score(x);
            (effects[j], merits[j]) =
                variance == 0
                    ? (0, -1)
                    : (
                        score / variance,
                        distance?.With(x) ?? (Math.Abs(score) / Math.Sqrt(variance * training.Fit.Dispersion))
                    );
            if (variance > 0)
                candidates?.Add(new(set.Variables[j].Name, j, 0, [.. x]));
        }
        // Merits that differ by rounding alone are ties, which go to the earlier variable whatever the units of the data.
        IEnumerable<int> ranked = Enumerable.Range(0, set.Count).OrderByDescending(j => Math.Round(merits[j], 9));
        // A net that selects nothing still gives its split a variable: dropping such splits would favour the lucky ones.
        if (candidates is not null)
            ranked = ElasticNet(candidates, training, cancellation).DefaultIfEmpty(ranked.First());
        return [.. ranked.Take(keep).Order().Select(j => (j, effects[j]))];
    }

    /// <summary>The variables that a cross-validated elastic net selects, the largest standardised coefficient first.</summary>
    private static IEnumerable<int> ElasticNet(
        List<CenteredColumn> candidates,
        Subsample training,
        CancellationToken cancellation
    )
    {
        GlmFit plain = training.Fit;
        // An outcome of unit variance keeps the balance between the two penalties whatever its units.
        if (plain.Family == Family.Gaussian)
            plain = GlmFit.Of(plain.Family, plain.ScaledResiduals(), plain.Design, new double[plain.N], "the outcome");
        var options = new PenaltyOptions
        {
            Penalty = Penalty.ElasticNet,
            Standardize = true,
            Folds = Math.Clamp(plain.N / 2, 2, MostFolds),
            Seed = training.Seed,
        };
        var fit = new PenalizedFit(plain, candidates, options, new(1, cancellation));
        return fit
            .Columns.Zip(fit.Estimates)
            .Where(one => one.Second != 0)
            .OrderByDescending(one => Math.Abs(one.Second) * TensorPrimitives.Norm<double>(one.First.Values))
            .Select(one => one.First.Index);
    }
}
