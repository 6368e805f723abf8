using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>aSPU on a zero-inflated null: the p-value of the smallest SPU(γ) p-value, over the powers and over both parts' scores.</summary>
internal sealed class ZeroInflatedAspuTest : ZeroInflatedTest
{
    public override string Name => "aspu";

    public override string Title => "aSPU";

    public override string Citation =>
        "the adaptive sum of powered scores test (aSPU; Wu, Xu and Pan 2019) on the scores of both parts";

    public override IReadOnlyList<PValueMethod> Methods { get; } = [PValueMethod.Calibrated];

    public override bool UsesPowers => true;

    public override bool SharesDraws(TestOptions options) => true;

    public override IReadOnlyList<string> ComponentNames(TestOptions options) =>
        [.. Parts.Names.SelectMany(part => Powers.Of(options).Select(power => $"{part}-{Powers.NameOf(power)}"))];

    protected override Finding Run(TestContext context, ZeroInflatedModel model, PreparedSet set, Workers workers)
    {
        var both = new TwoPartSet(set, TwoPartSet.DrawsOf(context), workers);
        double[] powers = Powers.Of(context.Options);
        PartScores[] scores = both.Scores;
        double[] units = [.. scores.Select(part => 1 / part.Deviations.Max())];
        SpuStatistic[] statistics =
        [
            .. scores.Zip(units, (part, unit) =>
                new SpuStatistic(powers, [.. part.Deviations.Select(deviation => 1 / (unit * deviation))])
            ),
        ];
        ScorePart[] parts = [.. Parts.Both.Select(part => both.Part(part, units[part], statistics[part].Sums))];
        TailEstimate tails = context.Resample(
            new(parts, new JoinedStatistic([(statistics[0], 1), (statistics[1], 1)])),
            PValueMethod.Calibrated,
            workers
        );

        double least = tails.Components.Min(tail => tail.LogP);
        int[] best = [.. Enumerable.Range(0, tails.Components.Count).Where(k => tails.Components[k].LogP == least)];
        (int stronger, double power) = (best[^1] / powers.Length, powers[best[^1] % powers.Length]);
        return new(
            set,
            PValueMethod.Calibrated,
            TwoPartSet.WarnIfOverdispersed(tails, model),
            [.. scores.SelectMany(part => powers.Select(gamma => Statistic(part, gamma, model.N)))]
        )
        {
            Best = best[^1],
            SharePower = power,
            Scores = scores[stronger].ByVariable(power),
            ScoredBy = (both.Summary, stronger),
            Pattern =
                best[0] / powers.Length != stronger
                    ? "Both parts are equally significant, so they do not say which carries the signal."
                    : $"The signal is strongest in the {Parts.Names[stronger]} part ({PartSignal.Meanings[stronger]}).{(set.Count > 1 && powers.Length > 1 && best.Length == 1 ? $" {Powers.Suggestion(power)}" : "")}",
            Notes = [PartSignal.ScoresNote(stronger)],
        };
    }

    /// <summary>Σ Uⱼ^γ, or the largest z² for ∞.</summary>
    private static double Statistic(PartScores scores, double power, int subjects) =>
        double.IsInfinity(power)
            ? Math.Pow(TensorPrimitives.MaxMagnitude<double>(scores.Z), 2)
            : scores.Sums.Sum(sum => Math.Pow(sum / subjects, power));
}
