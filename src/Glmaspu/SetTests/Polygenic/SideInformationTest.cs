using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>T₁ and the T_γ on the whole sample, with the user's weights in place of trained ones (Zhao and Sun 2022).</summary>
internal sealed class SideInformationTest : PolygenicTest
{
    public override string Name => "side-information";

    public override string Title => "Side-information test";

    public override string Citation => "the adaptive polygenic test with side information (Zhao and Sun 2022)";

    public override void CheckOptions(TestOptions options, IReadOnlyList<SetTest> chosen) =>
        OptionRules.Require(
            options.Weights is not null || !chosen.Contains(this),
            $"The test 'side-information' needs weights that do not come from this outcome, such as another study's effects. Give weights, or use double-cauchy, which learns them."
        );

    protected override Finding Test(TestContext context, PreparedSet set, Workers workers)
    {
        TestOptions options = context.Options;
        Subsample everyone = context.Shared((nameof(SideInformationTest), set.Fit), () =>
            Subsample.Whole(set.Fit, options.Seed)
        );
        everyone.RequireRoomFor(set.Count);
        double[] weights =
        [
            .. WeightSizes(set, options).Zip(set.Variables, (size, variable) => Math.CopySign(size, variable.Factor)),
        ];
        // The set has the weights in its columns already, and here they must count once.
        WeightedVariable[] variables = [.. weights.Select((weight, j) => new WeightedVariable(j, weight, 1 / weight))];
        var scored = new ScoredSample(set, everyone, variables, PolygenicScores.Gammas);
        PolygenicScores scores = IsCalibrated(options)
            ? scored.Calibrated(options, workers)
            : scored.Asymptotic(options, workers);
        return new(set, MethodFor(context.Options), scores.Tails, scores.Statistics)
        {
            Notes = context.Options.Rothman
                ?
                [
                    FormattableString.Invariant(
                        $"The correlations are Rothman's estimate, cross-validated with seed {context.Options.Seed}."
                    ),
                ]
                : [],
        };
    }
}
