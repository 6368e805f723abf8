using Glmaspu.Numerics;
using Glmaspu.Simulation;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Validation;

/// <summary>Appendix 3 of Goodman, Chibnik and Cai (2019): rejection rates at 5%, with real LD blocks in place of its two genes.</summary>
internal sealed class ZeroInflatedPaperStudy : Study
{
    private const int DataSets = 200;

    public override string Name => "zero-inflated";

    public override void Run(StudySettings settings)
    {
        int dataSets = settings.Scaled(DataSets);
        Console.WriteLine(
            $"{dataSets:N0} simulated data sets a row. A rate is among those where the test ran; the last column counts the others.\n"
        );
        Header(
            "block",
            "setting",
            "VC π",
            "ZIP Wald π",
            "ZINB Wald π",
            "VC λ",
            "ZIP Wald λ",
            "ZINB Wald λ",
            "VC min-p",
            "VC Fisher",
            "VC std.",
            "Huber-White",
            "ZIP Wald",
            "ZINB Wald",
            "refused (VC, ZIP, ZINB)"
        );
        foreach ((int b, LdBlock block) in new[] { LdBlock.Moderate, LdBlock.Strong }.Index())
        {
            foreach (
                (int s, (string name, PlaqueDesign design)) in Settings(block.Effect)
                    .Index()
                    .Where(setting => settings.Includes($"{block.Name} {setting.Item.Name}"))
            )
            {
                var outcomes = new double[dataSets][];
                settings.Workers.For(dataSets, k =>
                    outcomes[k] = PValues(block, design, new((100 * b) + s, Purpose.Simulation, k))
                );
                double[][] byTest = Gram.Transpose(outcomes);
                Row([
                    block.Name,
                    name,
                    .. byTest.Select(p =>
                        $"{(double)p.Count(value => value <= 0.05) / p.Count(double.IsFinite):0.000}"
                    ),
                    string.Join(", ", byTest[..3].Select(p => p.Count(double.IsNaN))),
                ]);
            }
        }
    }

    private static (string Name, PlaqueDesign Design)[] Settings(double effect) =>
        [
            ("1a covariates", new()),
            ("1b no covariates", new() { HasCovariates = false }),
            ("2b n = 2,000, ρ = 0.5", new() { Confounding = 0.5, Subjects = 2000 }),
            ("2c n = 4,000, ρ = 0.5", new() { Confounding = 0.5, Subjects = 4000 }),
            ("3a ρ = 0.25", new() { Confounding = 0.25 }),
            ("2a, 3b ρ = 0.5", new() { Confounding = 0.5 }),
            ("3c ρ = 1", new() { Confounding = 1 }),
            ("4a overdispersed, ρ = 0.25", new() { Confounding = 0.25, Overdispersion = 0.3 }),
            ("4b overdispersed, ρ = 0.5", new() { Confounding = 0.5, Overdispersion = 0.3 }),
            ("4c overdispersed, ρ = 1", new() { Confounding = 1, Overdispersion = 0.3 }),
            ("5a power, π and λ", new() { SusceptibleEffect = effect, RateEffect = effect }),
            ("5b power, π", new() { SusceptibleEffect = effect }),
            ("5c power, λ", new() { RateEffect = effect }),
        ];

    private static double[] PValues(LdBlock block, PlaqueDesign design, RandomStream random)
    {
        double[][] snps = Panel.Resample(block.Panel, design.Subjects, ref random);
        DataFrame data = design.Draw([.. block.Causal.Select(j => snps[j])], ref random);
        var options = new TestOptions { Seed = random.NextSeed(), Threads = 1 };
        Matrix<double> set = Matrix<double>.Build.DenseOfColumnArrays(snps);
        NullModel? zip = Attempt(() => NullModel.Fit(data, design.Formula, Family.Zip)),
            zinb = Attempt(() => NullModel.Fit(data, design.Formula, Family.Zinb));
        TestResult? vc = Attempt(() =>
                zip?.Test(set, "zip-vc", options with { PValue = PValueMethod.Asymptotic, Draws = 499 })
            ),
            zipWald = Attempt(() => zip?.Test(set, "wald", options)),
            zinbWald = Attempt(() => zinb?.Test(set, "wald", options));
        TestResult?[] three = [vc, zipWald, zinbWald];
        double?[] pValues =
        [
            .. three.Select(result => result?["susceptible"].PValue),
            .. three.Select(result => result?["rate"].PValue),
            vc?["min-p"].PValue,
            vc?["fisher"].PValue,
            vc?.PValue,
            zipWald?["huber-white"].PValue,
            zipWald?.PValue,
            zinbWald?.PValue,
        ];
        return [.. pValues.Select(p => p ?? double.NaN)];
    }

    private static T? Attempt<T>(Func<T?> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (GlmaspuException)
        {
            return null;
        }
    }
}
