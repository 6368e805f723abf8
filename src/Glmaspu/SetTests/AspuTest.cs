using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The adaptive sum of powered scores test (Wu, Xu and Pan 2019): the p-value of the smallest SPU(γ) p-value.</summary>
internal sealed class AspuTest : SetTest
{
    public override string Name => "aspu";

    public override string Title => "aSPU";

    public override string Citation => "the adaptive sum of powered scores test (aSPU; Wu, Xu and Pan 2019)";

    public override IReadOnlyList<PValueMethod> Methods { get; } =
    [
        PValueMethod.Calibrated,
        PValueMethod.Bootstrap,
        PValueMethod.Permutation,
        PValueMethod.Asymptotic,
        PValueMethod.Banded,
    ];

    public override IReadOnlyList<PValueMethod> SummaryMethods => [PValueMethod.Calibrated];

    public override bool UsesPowers => true;

    /// <summary>SPU(γ) = Σ Uⱼ^γ, for scores multiplied by a factor; SPU(∞) = max n Uⱼ² / sⱼⱼ.</summary>
    public static double Statistic(PreparedSet set, double power, double scoreFactor = 1) =>
        double.IsInfinity(power)
            ? set.Variables.Max(variable => set.N * variable.Score * variable.Score / variable.SampleVariance)
            : set.Variables.Sum(variable => Math.Pow(variable.Score * scoreFactor, power));

    public override bool UsesDraws(PValueMethod method) => method != PValueMethod.Banded;

    public override bool SharesDraws(TestOptions options) =>
        MethodFor(options) is not (PValueMethod.Asymptotic or PValueMethod.Banded);

    public override IReadOnlyList<string> ComponentNames(TestOptions options) =>
        [.. Powers.Of(options).Select(Powers.NameOf)];

    public override Finding Run(TestContext context, IColumnSource source, Workers workers)
    {
        PValueMethod method = MethodFor(context.Options);
        PreparedSet set = context.Prepare(source, method, workers);
        double[] powers = Powers.Of(context.Options);
        List<string> notes = [];
        TailEstimate tails = method switch
        {
            PValueMethod.Asymptotic => BootstrapMoments.Tails(
                set,
                powers,
                context.Draws(PValueMethod.Bootstrap),
                context.Options.Draws ?? BootstrapMoments.DefaultDraws,
                workers
            ),
            PValueMethod.Banded => Banded(set, powers, context.Options, notes, workers),
            _ => Resample(context, set, powers, method, workers),
        };
        double least = tails.Components.Min(tail => tail.LogP);
        int[] best = [.. Enumerable.Range(0, powers.Length).Where(k => tails.Components[k].LogP == least)];
        var finding = new Finding(set, method, tails, [.. powers.Select(power => Statistic(set, power))])
        {
            Best = best[^1],
            SharePower = powers[best[^1]],
            Pattern =
                set.Count == 1 || powers.Length == 1 ? null
                : best.Length == 1 ? Powers.Suggestion(powers[best[0]])
                : $"Powers {string.Join(", ", best.Select(k => Powers.NameOf(powers[k])))} are equally significant, so they do not say whether the signal is sparse or dense.",
            Notes = notes,
        };
        return method is PValueMethod.Asymptotic or PValueMethod.Banded ? finding.WarnIfSmall() : finding;
    }

    private static TailEstimate Resample(
        TestContext context,
        PreparedSet set,
        double[] powers,
        PValueMethod method,
        Workers workers
    )
    {
        var matrix = new ScoreMatrix(set, context.Draws(method));
        double[] inverseDeviations =
            method == PValueMethod.Calibrated
                ? matrix.InverseModelDeviations()
                :
                [
                    .. set.Variables.Select(variable =>
                        Math.Sqrt(set.Fit.N / variable.SampleVariance) / matrix.ScoreFactor
                    ),
                ];
        return context.Resample(matrix.Problem(new SpuStatistic(powers, inverseDeviations)), method, workers);
    }

    private static TailEstimate Banded(
        PreparedSet set,
        double[] powers,
        TestOptions options,
        List<string> notes,
        Workers workers
    )
    {
        int bandwidth = Math.Min(
            set.Count - 1,
            options.Bandwidth ?? BandedCovariance.CrossValidate(set, options.Seed, workers)
        );
        notes.Add($"Bandwidth {bandwidth}{(options.Bandwidth is null ? ", chosen by cross-validation" : "")}.");
        double[][] band = BandedCovariance.Of(set, bandwidth, workers);
        int[] finite = [.. powers.Where(double.IsFinite).Select(power => (int)power)];
        SpuMoments moments = BandedMoments.Of(band, set.Fit.N, finite, taper: false);
        return BandedMoments.AreValid(moments)
            ? new SpuLaw(set, powers, moments).Tails()
            : new SpuLaw(set, powers, BandedMoments.Of(band, set.Fit.N, finite, taper: true)).Tails() with
            {
                Warnings =
                [
                    "The banded covariance gave an impossible variance, as strong correlation can, so the band was tapered (Bartlett).",
                ],
            };
    }
}
