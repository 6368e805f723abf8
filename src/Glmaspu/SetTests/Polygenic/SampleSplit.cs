using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>One random division of the subjects, with the null model fitted to each half. It does not depend on the set.</summary>
/// <param name="Training">Null if the split could not be fitted.</param>
/// <param name="Testing">Likewise.</param>
/// <param name="Failure">Why it could not be fitted.</param>
internal sealed record SampleSplit(Subsample? Training, Subsample? Testing, string? Failure = null)
{
    private const long MostSharedBytes = 256 << 20;

    public static int TrainingCount(int subjects, TestOptions options) =>
        (int)(((options.TrainingShare ?? 0.5) * subjects) + 1e-9);

    /// <summary>The split of this number. A scan keeps as many as fit in memory, for all its sets.</summary>
    public static SampleSplit Of(TestContext context, GlmFit fit, int index)
    {
        // Two halves of a fit, and the testing half's draws.
        long bytes = 8L * fit.N * ((7 * fit.Design.Count) + 16);
        return (index + 1) * bytes <= Math.Min(context.KeptBytes, MostSharedBytes)
            ? context.Shared((fit, index), () => Make(context, fit, index))
            : Make(context, fit, index);
    }

    private static SampleSplit Make(TestContext context, GlmFit fit, int index)
    {
        var random = new RandomStream(context.Options.Seed, Purpose.Splits, index);
        int[] order = [.. Enumerable.Range(0, fit.N)];
        random.Shuffle<int>(order);
        ILookup<bool, int> strata = order.ToLookup(i => fit.Distribution.IsBinary && fit.Y[i] == 1);
        // Rounding at random gives the cases and the controls the same share on average.
        int count = TrainingCount(fit.N, context.Options),
            cases = (int)(((double)count * strata[true].Count() / fit.N) + random.NextUniform());
        int[] training = [.. strata[true].Take(cases).Concat(strata[false].Take(count - cases)).Order()];
        int[] testing = [.. strata[true].Skip(cases).Concat(strata[false].Skip(count - cases)).Order()];
        string outcome = string.Join(", ", context.Model.OutcomeColumns);
        long seed = random.NextSeed();
        try
        {
            return new(Subsample.Of(fit, training, outcome, seed), Subsample.Of(fit, testing, outcome, seed));
        }
        catch (GlmaspuException unfit)
        {
            return new(null, null, unfit.Message);
        }
    }
}
