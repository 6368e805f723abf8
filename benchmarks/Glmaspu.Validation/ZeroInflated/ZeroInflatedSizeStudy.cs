using Glmaspu.Numerics;
using Glmaspu.SetTests;
using Glmaspu.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.Validation;

/// <summary>
/// The true size of zip-vc's headline, and of aSPU, over the nominal size. Each simulated outcome is fitted once and tested against
/// many fresh sets, as in a scan.
/// </summary>
internal sealed class ZeroInflatedSizeStudy : Study
{
    private const int Outcomes = 30,
        SetsPerOutcome = 500,
        RareVariants = 10;

    private static readonly double[] Levels = [0.05, 1e-3];

    private delegate double[][] SetDesign(PlaqueDesign design, ref RandomStream random);

    public override string Name => "zero-inflated-size";

    public override void Run(StudySettings settings)
    {
        (double[][] moderate, double[][] strong) = (LdBlock.Moderate, LdBlock.Strong);
        SetDesign eight = (design, ref random) => Panel.Resample(moderate, design.Subjects, ref random),
            twentyTwo = (design, ref random) => Panel.Resample(strong, design.Subjects, ref random);
        (string Name, SetDesign Set, double Overdispersion, Family Family)[] rows =
        [
            ("8 SNPs", eight, 0, Family.Zip),
            ("22 SNPs", twentyTwo, 0, Family.Zip),
            ("rare", Rare, 0, Family.Zip),
            ("8 SNPs, overdispersed", eight, 0.3, Family.Zip),
            ("rare, overdispersed", Rare, 0.3, Family.Zinb),
        ];
        int outcomes = settings.Scaled(Outcomes);
        Console.WriteLine(
            $"{outcomes:N0} simulated outcomes × {SetsPerOutcome} sets a row, n = 1,000. The intervals treat the tests as independent.\n"
        );
        Header("set", "family", "test", "α = 0.05", "α = 1e-3");
        foreach (
            (int row, var setting) in rows.Index().Where(row => settings.Includes($"{row.Item.Name} {row.Item.Family}"))
        )
        {
            var pValues = new double[outcomes][][];
            settings.Workers.For(outcomes, k =>
                pValues[k] = PValues(
                    new() { Overdispersion = setting.Overdispersion },
                    setting.Family,
                    setting.Set,
                    new(1000 + row, Purpose.Simulation, k)
                )
            );
            foreach (
                (string test, double[] p) in new[] { "zip-vc, calibrated", "zip-vc, asymptotic", "aspu" }.Zip(
                    Gram.Transpose([.. pValues.SelectMany(sets => sets)])
                )
            )
                Row([
                    setting.Name,
                    Data.OptionNames.Of(setting.Family),
                    test,
                    .. Levels.Select(alpha => SizeRatio(p.Count(value => value <= alpha), p.Length, alpha)),
                ]);
        }
    }

    /// <summary>Independent variants with frequencies log-uniform from 0.1% to 1%, so 2 to 20 carriers are expected.</summary>
    private static double[][] Rare(PlaqueDesign design, ref RandomStream random)
    {
        double[][] columns = [.. Enumerable.Range(0, RareVariants).Select(_ => new double[design.Subjects])];
        foreach (double[] column in columns)
        {
            double frequency = Math.Pow(10, -2 - random.NextUniform());
            for (int i = 0; i < column.Length; i++)
                column[i] = PlaqueDesign.Alleles(frequency, ref random);
        }
        return columns;
    }

    private static double[][] PValues(PlaqueDesign design, Family family, SetDesign sets, RandomStream random)
    {
        var model = (ZeroInflatedModel)NullModel.Fit(design.Draw([], ref random), design.Formula, family);
        var workers = new Workers(1, default);
        // A looser precision saves time. Its noise can only raise the size, by a few per cent at 1e-3.
        var context = new TestContext(
            model,
            new()
            {
                Seed = random.NextSeed(),
                Precision = 0.3,
                Level = Levels[^1],
            },
            keptBytes: 1 << 29
        );
        var aspu = new ZeroInflatedAspuTest();
        var pValues = new double[SetsPerOutcome][];
        for (int k = 0; k < pValues.Length; k++)
        {
            var source = ((VariableSet)Matrix<double>.Build.DenseOfColumnArrays(sets(design, ref random))).Open(
                model.Subjects
            );
            pValues[k] = [.. Headlines.Of(context, source), context.Run(aspu, source, workers).PValue];
        }
        return pValues;
    }
}
