using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>What burden, SKAT, SKAT-O and ACAT-V share: each has a large-sample law, and is a statistic of the scores that can be drawn.</summary>
internal abstract class SkatFamilyTest : SetTest
{
    public override IReadOnlyList<PValueMethod> Methods { get; } =
    [PValueMethod.Calibrated, PValueMethod.Asymptotic, PValueMethod.Bootstrap, PValueMethod.Permutation];

    public override IReadOnlyList<PValueMethod> SummaryMethods => [PValueMethod.Calibrated, PValueMethod.Asymptotic];

    public override bool SharesDraws(TestOptions options) => MethodFor(options) != PValueMethod.Asymptotic;

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => [Name];

    public override Finding Run(TestContext context, IColumnSource source, Workers workers)
    {
        PValueMethod method = MethodFor(context.Options);
        Finding finding = Test(context, context.Prepare(source, method, workers), method, workers);
        return method == PValueMethod.Asymptotic
            ? SkewedScores.Warn(finding, "Use the calibrated method for a p-value to report.")
            : finding;
    }

    /// <summary>Xⱼᵀr / √φ̂, whose covariance is X̃ᵀWX̃.</summary>
    protected static double[] ScaledScores(PreparedSet set) =>
        [.. set.Variables.Select(variable => set.N * variable.Score / Math.Sqrt(set.Dispersion))];

    protected static TailEstimate Resample(
        TestContext context,
        PreparedSet set,
        Combination[] variables,
        PValueMethod method,
        Workers workers,
        Func<double[], ScoreStatistic> fromInverseDeviations
    )
    {
        var matrix = new ScoreMatrix(set.Summary, context.Draws(method), new(variables));
        return context.Resample(
            matrix.Problem(fromInverseDeviations(matrix.InverseModelDeviations())),
            method,
            workers
        );
    }

    protected abstract Finding Test(TestContext context, PreparedSet set, PValueMethod method, Workers workers);
}
