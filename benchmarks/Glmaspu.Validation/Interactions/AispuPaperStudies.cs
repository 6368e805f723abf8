using Glmaspu.Simulation;

namespace Glmaspu.Validation;

/// <summary>Table 1 of Wu, Xu, Shen and Pan (2020): size at 5%, in percent, with n = 2,000 and two main effects. The paper's figure is in brackets.</summary>
internal sealed class AispuTable1Study : InteractionStudy
{
    private const int DataSets = 500;

    private static readonly (int Variants, double[] Paper)[] Rows =
    [
        (25, [6.1, 6.7, 7.1, 6.1]),
        (100, [5.3, 5.2, 8.5, 10.3]),
        (300, [4.2, 4.6, 55.1, 63.6]),
    ];

    public override string Name => "aispu-table1";

    public override void Run(StudySettings settings)
    {
        Header(
            "p",
            "data sets",
            "aiSPU(TLP), calibrated",
            "aiSPU(oracle), calibrated",
            "aiSPU(full), asymptotic",
            "GESAT"
        );
        foreach ((int variants, double[] paper) in Rows.Where(row => settings.Includes($"p={row.Variants}")))
        {
            var design = new InteractionDesign(2000, variants);
            double[][] pValues = Simulate(design, variants, DataSets, settings, double[] (sample) =>
                [
                    sample.Test(sample.Plain, draws: 1000).PValue,
                    sample.Test(sample.Plain, draws: 1000, penalty: new() { Support = design.Support }).PValue,
                    sample
                        .Test(
                            sample.Plain,
                            method: PValueMethod.Asymptotic,
                            draws: 64,
                            penalty: new() { Penalty = Penalty.None }
                        )
                        .PValue,
                    sample.Test(sample.Plain, "gesat").PValue,
                ]
            );
            Row([
                $"{variants}",
                $"{pValues.Length}",
                .. paper.Select((published, k) => $"{Percent(pValues.Select(p => p[k]))} ({published:0.0})"),
            ]);
        }
    }
}

/// <summary>Table 3 of the same paper: size and power at 5%, in percent, with n = 200, p = 1,000 and five interactions of strength c.</summary>
internal sealed class AispuTable3Study : InteractionStudy
{
    private static readonly string[] Paper =
    [
        "4.9 2.6 5.8 3.0 5.9 3.7 8.5 5.8",
        "5.9 6.8 8.5 14.9 17.0 21.8 26.8 20.7",
        "6.2 22.2 29.9 65.7 61.5 75.6 85.0 79.4",
        "6.4 43.5 52.2 89.7 82.8 94.9 97.6 95.4",
        "5.8 58.2 63.9 96.0 90.1 98.4 99.6 98.8",
        "5.8 64.2 70.3 98.2 92.3 99.2 100 99.8",
    ];

    private static readonly PValueMethod[] Methods = [PValueMethod.Bootstrap, PValueMethod.Calibrated];

    public override string Name => "aispu-table3";

    public override void Run(StudySettings settings)
    {
        Header("c", "method", "γ = 1", "2", "3", "4", "5", "6", "∞", "aiSPU");
        // The paper's powers fit interactions of centred genotypes. The last rows show what its printed model gives.
        (int Strength, bool Centered, int DataSets)[] rows =
        [
            (0, true, 200),
            (1, true, 100),
            (2, true, 100),
            (3, true, 40),
            (4, true, 40),
            (5, true, 40),
            (2, false, 50),
        ];
        foreach ((int c, bool centered, int dataSets) in rows.Where(row => settings.Includes($"c={row.Strength}")))
        {
            (PValueMethod Method, double[] PValues)[][] results = Simulate(
                new(200, 1000, 2, 2)
                {
                    Sparsity = 0.005,
                    Strength = c,
                    Centered = centered,
                },
                c,
                dataSets,
                settings,
                sample =>
                    Array.ConvertAll(Methods, method => Outcome(sample.Test(sample.Tlp, method: method, draws: 639)))
            );
            Row([
                $"{c}{(centered ? "" : ", G not centred")} ({results.Length} data sets)",
                "paper, bootstrap",
                .. Paper[c].Split(' '),
            ]);
            foreach ((int m, PValueMethod method) in Methods.Index())
            {
                int fallbacks = results.Count(each => each[m].Method != method);
                Row([
                    "",
                    Data.OptionNames.Of(method) + (fallbacks > 0 ? $" ({fallbacks} by bootstrap)" : ""),
                    .. Enumerable.Range(0, 8).Select(k => Percent(results.Select(each => each[m].PValues[k]))),
                ]);
            }
        }
    }

    private static (PValueMethod, double[]) Outcome(TestResult result) =>
        (result.Method, [.. result.Components.Select(component => component.PValue), result.PValue]);
}
