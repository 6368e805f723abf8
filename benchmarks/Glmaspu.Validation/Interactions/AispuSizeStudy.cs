using Glmaspu.Simulation;

namespace Glmaspu.Validation;

/// <summary>aiSPU's size after a cross-validated TLP fit, by the calibrated method and the bootstrap, in nulls that break one assumption each.</summary>
internal sealed class AispuSizeStudy : InteractionStudy
{
    private const int DataSets = 3000;

    private static readonly (string Name, InteractionDesign Design)[] Designs =
    [
        ("E correlated with G", new(400, 40, 6, 4) { Exposed = 0.25, FrequencyRatio = 2 }),
        (
            "rare variants with main effects, continuous",
            new(400, 40, 10)
            {
                Exposed = 0.2,
                Frequencies = (0.005, 0.02),
                MainEffect = 1,
                ExposedDeviation = 1,
            }
        ),
        ("variance depends on E, continuous", new(400, 40) { Exposed = 0.25, ExposedDeviation = 2 }),
        ("20 main effects", new(400, 40, 10, 10)),
        ("LD (ρ = 0.9)", new(400, 40, 3, 3) { Correlation = 0.9 }),
        ("2 main effects", new(400, 40)),
        (
            "LD, E correlated with G, 20 weak main effects of one sign",
            new(400, 40, 20)
            {
                Correlation = 0.7,
                Exposed = 0.25,
                FrequencyRatio = 2,
                MainEffect = 0.1,
            }
        ),
        (
            "2% cases, rare variants with main effects",
            new(2000, 20, 10)
            {
                CaseShare = 0.02,
                Frequencies = (0.0005, 0.012),
                MainEffect = 1.5,
            }
        ),
        (
            "20 main effects among 40 rare variants",
            new(400, 40, 20)
            {
                CaseShare = 0.3,
                Frequencies = (0.002, 0.02),
                MainEffect = 1,
            }
        ),
    ];

    private static readonly (string Name, Func<InteractionSample, TestResult> Test)[] Methods =
    [
        ("calibrated", sample => sample.Test(sample.Tlp, draws: 1999)),
        ("bootstrap", sample => sample.Bootstrap(1499)),
    ];

    public override string Name => "aispu-size";

    public override void Run(StudySettings settings)
    {
        Header("design", "method", "α = 0.05", "α = 0.01");
        foreach ((int seed, (string name, InteractionDesign design)) in Designs.Index())
        {
            foreach (var method in Methods.Where(method => settings.Includes($"{name}: {method.Name}")))
            {
                double[] pValues = Simulate(design, seed, DataSets, settings, sample => method.Test(sample).PValue);
                string Size(double alpha) => SizeRatio(pValues.Count(p => p <= alpha), pValues.Length, alpha);
                Row(name, method.Name, Size(0.05), Size(0.01));
            }
        }
    }
}
