using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The Double Cauchy test (Zhao and Sun 2022): T₁ and the T_γ are combined within each random split, and then the splits are.</summary>
internal sealed class DoubleCauchyTest : SampleSplittingTest
{
    private const int DefaultSplits = 50;
    private const int MostSplits = 1000;

    /// <summary>The paper's bound for the Cauchy law to hold at 1e-4.</summary>
    private const int MostAccurateSplits = 56;

    public override string Name => "double-cauchy";

    public override string Title => "Double Cauchy";

    public override string Citation => "the Double Cauchy test (Zhao and Sun 2022)";

    protected override int[] Gammas => PolygenicScores.Gammas;

    public override void CheckOptions(TestOptions options, IReadOnlyList<SetTest> chosen)
    {
        base.CheckOptions(options, chosen);
        OptionRules.Require(
            options.Splits is null or (>= 1 and <= MostSplits),
            $"splits must be from 1 to {MostSplits:N0}, not {options.Splits}."
        );
        OptionRules.Require(
            options.Splits is null || chosen.Contains(this),
            $"splits applies only to the test double-cauchy. Leave it out, or choose that test."
        );
        OptionRules.Require(
            !options.Rothman || chosen.Any(test => test is DoubleCauchyTest or SideInformationTest),
            $"rothman applies only to the tests double-cauchy and side-information. Leave it out, or choose one of those."
        );
        OptionRules.Require(
            !options.Rothman || options.PValue != PValueMethod.Calibrated,
            $"Calibrated p-values need no estimate of the correlations. Leave rothman out, or use asymptotic p-values."
        );
    }

    protected override int SplitCount(TestOptions options) => options.Splits ?? DefaultSplits;

    protected override TailEstimate Combine(IReadOnlyList<PolygenicScores> splits) =>
        new(
            Over([.. splits.Select(split => split.Tails.Overall)]),
            [.. splits[0].LogPs.Select((_, k) => Over([.. splits.Select(split => split.Tails.Components[k])]))],
            splits.Sum(split => split.Tails.Draws),
            splits.Max(split => split.Tails.FarTail),
            [
                .. splits.MinBy(split => split.LogP)!.Tails.Warnings,
                .. splits.Count > MostAccurateSplits
                    ? new[]
                    {
                        $"With more than {MostAccurateSplits} splits the Cauchy law can make p-values near 1e-4 too small. Use {DefaultSplits} splits.",
                    }
                    : [],
            ]
        );

    /// <summary>The combination, with the jackknife's standard error of its logarithm: how much other splits would move it.</summary>
    private static Tail Over(Tail[] tails)
    {
        int m = tails.Length;
        if (m == 1)
            return tails[0];
        double[] logPs = [.. tails.Select(tail => tail.LogP)];
        double[] without =
        [
            .. Enumerable
                .Range(0, m)
                .Select(k => CauchyCombination.LogP([.. logPs.AsSpan(0, k), .. logPs.AsSpan(k + 1)])),
        ];
        double mean = without.Average();
        return PolygenicScores.Combine(tails) with
        {
            RelativeError = Math.Sqrt((m - 1) * without.Average(logP => (logP - mean) * (logP - mean))),
        };
    }
}
