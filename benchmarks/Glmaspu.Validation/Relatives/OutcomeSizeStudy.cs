using Glmaspu.Numerics;
using Glmaspu.SetTests;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Glmaspu.Validation;

/// <summary>True size over nominal size for siblings, survival, negative binomial counts and grades.</summary>
/// <remarks>Each outcome is fitted once, and meets many shuffles of a gene.</remarks>
internal sealed class OutcomeSizeStudy : Study
{
    private const int UsualDataSets = 600;
    private const int FarDataSets = 400_000;
    private const double Usual = 0.05;
    private const double Far = 1e-4;

    /// <summary>A rare variant's size differs much between outcomes, by their most extreme families. So it takes many outcomes, and few tests of each.</summary>
    private static readonly Plan ForRare = new(Outcomes: 80, Stride: 40);
    private static readonly Plan ForCommon = new(Outcomes: 10, Stride: 10);

    private static readonly string[] Variants = ["rare", "common"];

    public override string Name => "outcome-size";

    public override void Run(StudySettings settings)
    {
        Header("outcome", "variants", "test", "α = 0.05", "α = 1e-4", "ignoring relatives, α = 0.05");
        IEnumerable<(int Index, string Variants, string Test)> rows =
        [
            .. from index in Enumerable.Range(0, OutcomeDesign.All.Length)
            from variants in Variants
            select (index, variants, "aspu"),
            .. from index in Enumerable.Range(0, OutcomeDesign.All.Length)
            where OutcomeDesign.All[index].Sibship > 1
            select (index, Variants[0], "skat-o"),
        ];
        foreach ((int index, string variants, string test) in rows)
        {
            if (settings.Includes($"{OutcomeDesign.All[index].Name}, {variants}, {test}"))
                Run(index, variants, test, settings);
        }
    }

    private static void Run(int index, string variants, string name, StudySettings settings)
    {
        (OutcomeDesign design, bool isRare) = (OutcomeDesign.All[index], variants == Variants[0]);
        Plan plan = isRare ? ForRare : ForCommon;
        (int outcomes, int atUsual) = (
            settings.Scaled(plan.Outcomes),
            (UsualDataSets + plan.Outcomes - 1) / plan.Outcomes
        );
        (int usual, int ignoring) = (0, 0);
        List<double> far = [];
        for (int outcome = 0; outcome < outcomes; outcome++)
        {
            var random = new RandomStream(index, Purpose.Simulation, outcome);
            (NullModel model, Lazy<NullModel> plain) = design.Fit(ref random);
            var gene = new ShuffledGene(design, design.Gene(isRare, ref random), outcome);
            TestContext ContextOf(NullModel against, double alpha) =>
                new(
                    against,
                    new()
                    {
                        Seed = outcome,
                        Level = alpha,
                        Precision = alpha < Usual ? 0.25 : null,
                    },
                    keptBytes: 256 << 20
                );
            Func<int, bool> Rejects(TestContext context)
            {
                SetTest test = TestRegistry.Choose(name, context.Model, context.Options)[0];
                return dataSet =>
                    test.Run(context, gene.Columns(dataSet), settings.Workers).Tails.Overall.LogP
                    <= Math.Log(context.Options.Level!.Value);
            }
            int AtUsual(NullModel against) => Enumerable.Range(0, atUsual).Count(Rejects(ContextOf(against, Usual)));
            usual += AtUsual(model);
            ignoring += design.Sibship > 1 ? AtUsual(plain.Value) : 0;

            TestContext deep = ContextOf(model, Far);
            int[] order = gene.MostExtremeFirst(
                deep.Draws(PValueMethod.Calibrated).Model!,
                FarDataSets,
                kept: 50 * plan.Stride * plan.Expected
            );
            int first = outcome * Math.Max(1, plan.Stride / outcomes) % plan.Stride;
            int[] sampled = [.. order.Where((_, rank) => rank % plan.Stride == first)];
            Func<int[], int, Func<int, bool>, int> count = isRare ? FromTheTop : AboutTheEdge;
            far.Add((double)count(sampled, plan.Expected, Rejects(deep)) / plan.Expected);
        }
        Row(
            design.Name,
            variants,
            name,
            SizeRatio(usual, outcomes * atUsual, Usual),
            MeanWithInterval(far),
            design.Sibship > 1 ? SizeRatio(ignoring, outcomes * atUsual, Usual) : ""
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

    /// <summary>A rare variant's p-value depends on its carriers' risks as well as on its rank. So this tests to three times the last rank that rejected.</summary>
    private static int FromTheTop(int[] order, int expected, Func<int, bool> rejects)
    {
        (int count, int reached) = (0, expected + 1);
        for (int rank = 0; rank < Math.Min(order.Length, 3 * reached); rank++)
        {
            if (rejects(order[rank]))
                (count, reached) = (count + 1, Math.Max(reached, rank + 1));
        }
        return count;
    }

    /// <summary>Common variants' p-values follow their rank. So this tests each way from the expected edge, until a run of results agrees.</summary>
    private static int AboutTheEdge(int[] order, int expected, Func<int, bool> rejects)
    {
        const int Run = 2;
        int count = expected;
        for (int rank = expected - 1, agreed = 0; rank >= 0 && agreed < Run; rank--)
            (count, agreed) = rejects(order[rank]) ? (count, agreed + 1) : (count - 1, 0);
        for (int rank = expected, agreed = 0; rank < order.Length && agreed < Run; rank++)
            (count, agreed) = rejects(order[rank]) ? (count + 1, 0) : (count, agreed + 1);
        return count;
    }

    /// <param name="Outcomes">How many are fitted.</param>
    /// <param name="Stride">Every so many of an outcome's ranked data sets is tested. Their rank says most of whether they reject, so little is lost.</param>
    private sealed record Plan(int Outcomes, int Stride)
    {
        /// <summary>How many of those should reject.</summary>
        public int Expected => (int)Math.Round(Far * FarDataSets / Stride);
    }
}
