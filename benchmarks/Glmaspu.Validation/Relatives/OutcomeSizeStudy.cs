using Glmaspu.Numerics;
using Glmaspu.SetTests;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Glmaspu.Validation;

/// <summary>True size over nominal size for siblings, survival, negative binomial counts and grades.</summary>
/// <remarks>Each outcome is fitted once, and meets many shuffles of a gene.</remarks>
internal sealed class OutcomeSizeStudy : Study
{
    private const int Outcomes = 10;
    private const int UsualDataSets = 150;
    private const int FarDataSets = 400_000;
    private const double Usual = 0.05;
    private const double Far = 1e-4;

    /// <summary>Every so many of the ranked data sets is tested. Their rank says most of whether they reject, so little is lost.</summary>
    private const int Stride = 10;

    public override string Name => "outcome-size";

    public override void Run(StudySettings settings)
    {
        Header("outcome", "variants", "test", "α = 0.05", "α = 1e-4", "ignoring relatives, α = 0.05");
        foreach ((int index, OutcomeDesign design) in OutcomeDesign.All.Index())
        {
            foreach (
                string variants in new[] { "rare", "common" }.Where(kind => settings.Includes($"{design.Name}, {kind}"))
            )
                Run(design, index, variants, settings);
        }
    }

    private static void Run(OutcomeDesign design, int index, string variants, StudySettings settings)
    {
        string[] tests = design.Sibship > 1 && variants == "rare" ? ["aspu", "skat-o"] : ["aspu"];
        (int[] usual, int ignoring) = (new int[tests.Length], 0);
        List<double>[] far = [.. tests.Select(_ => new List<double>())];
        int outcomes = settings.Scaled(Outcomes);
        for (int outcome = 0; outcome < outcomes; outcome++)
        {
            var random = new RandomStream(index, Purpose.Simulation, outcome);
            (NullModel model, Lazy<NullModel> plain) = design.Fit(ref random);
            var gene = new ShuffledGene(design, design.Gene(variants == "rare", ref random), outcome);
            int[] order = gene.MostExtremeFirst(
                new TestContext(model, new()).Draws(PValueMethod.Calibrated).Model!,
                FarDataSets
            );
            Func<int, bool> Rejects(NullModel against, string name, double alpha)
            {
                var context = new TestContext(
                    against,
                    new()
                    {
                        Seed = outcome,
                        Level = alpha,
                        Precision = alpha < Usual ? 0.25 : null,
                    },
                    keptBytes: 64 << 20
                );
                SetTest test = TestRegistry.Choose(name, against, context.Options)[0];
                return dataSet =>
                    test.Run(context, gene.Columns(dataSet), settings.Workers).Tails.Overall.LogP <= Math.Log(alpha);
            }
            int AtUsual(NullModel against, string test) =>
                Enumerable.Range(0, UsualDataSets).Count(Rejects(against, test, Usual));
            foreach ((int k, string test) in tests.Index())
            {
                usual[k] += AtUsual(model, test);
                int[] sampled = [.. order.Where((_, rank) => rank % Stride == outcome % Stride)];
                far[k]
                    .Add(
                        Rejections(sampled, margin: variants == "rare" ? 3 : 2, Rejects(model, test, Far))
                            / (Far * sampled.Length)
                    );
            }
            ignoring += design.Sibship > 1 ? AtUsual(plain.Value, tests[0]) : 0;
        }
        foreach ((int k, string test) in tests.Index())
            Row(
                design.Name,
                variants,
                test,
                SizeRatio(usual[k], outcomes * UsualDataSets, Usual),
                MeanWithInterval(far[k]),
                k == 0 && design.Sibship > 1 ? SizeRatio(ignoring, outcomes * UsualDataSets, Usual) : ""
            );
    }

    /// <summary>The 95% interval is from the spread between the outcomes.</summary>
    private static string MeanWithInterval(List<double> ratios)
    {
        double margin =
            ratios.Count < 2
                ? double.NaN
                : StudentT.InvCDF(0, 1, ratios.Count - 1, 0.975) * ratios.StandardDeviation() / Math.Sqrt(ratios.Count);
        return $"{ratios.Average():0.00} ({ratios.Average() - margin:0.00}–{ratios.Average() + margin:0.00})";
    }

    /// <summary>Tests in order, to a margin times the last rank that rejected. A rare variant's rank says less, and needs a wider one.</summary>
    private static int Rejections(int[] order, int margin, Func<int, bool> rejects)
    {
        (int count, int reached) = (0, (int)(2 * Far * order.Length));
        for (int rank = 0; rank < Math.Min(order.Length, margin * reached); rank++)
        {
            if (rejects(order[rank]))
                (count, reached) = (count + 1, Math.Max(reached, rank + 1));
        }
        return count;
    }
}
