using Glmaspu.Numerics;

namespace Glmaspu.Validation;

/// <summary>aSPU's true size over its nominal size, with the null refitted for every simulated data set.</summary>
internal sealed class SizeStudy : Study
{
    private const int Copies = 4;
    private const int AsymptoticDataSets = 800;

    private static readonly (double Alpha, int DataSets)[] Levels = [(0.05, 4000), (1e-3, 100_000), (1e-4, 400_000)];

    public override string Name => "size";

    public override void Run(StudySettings settings)
    {
        Header("design", "method", "α = 0.05", "α = 1e-3", "α = 1e-4");
        foreach (
            (string name, Func<int, NullDesign> make) in NullDesigns.All.Where(design => settings.Includes(design.Name))
        )
        {
            int[] calibrated = new int[Levels.Length],
                asymptotic = new int[Levels.Length];
            int[] counts = [.. Levels.Select(level => settings.Scaled(level.DataSets / Copies))];
            var pValues = new double[settings.Scaled(AsymptoticDataSets / Copies)];
            for (int copy = 0; copy < Copies; copy++)
            {
                NullDesign design = make(copy);
                var screening = new Screening(design, copy, counts.Max(), settings.Workers);
                settings.Workers.For(pValues.Length, k =>
                    pValues[k] = PValue(design, copy, k, new() { PValue = PValueMethod.Asymptotic, Draws = 256 })
                );
                for (int level = 0; level < Levels.Length; level++)
                {
                    calibrated[level] += Rejections(
                        design,
                        copy,
                        screening.MostExtremeFirst(counts[level]),
                        Levels[level].Alpha,
                        settings.Workers
                    );
                    asymptotic[level] += pValues.Count(p => p <= Levels[level].Alpha);
                }
            }
            Row([
                name,
                "calibrated",
                .. Levels.Select((level, k) => SizeRatio(calibrated[k], Copies * counts[k], level.Alpha)),
            ]);
            Row([
                "",
                "asymptotic",
                .. Levels.Select((level, k) => SizeRatio(asymptotic[k], Copies * pValues.Length, level.Alpha)),
            ]);
        }
    }

    private static int Rejections(NullDesign design, long seed, int[] order, double alpha, Workers workers)
    {
        // A looser precision at small α saves time; its extra noise can only raise the size, by about 2%.
        var options = new TestOptions { Precision = alpha < 0.01 ? 0.2 : null };
        return Screening.Rejections(order, alpha, workers, dataSet => PValue(design, seed, dataSet, options) <= alpha);
    }

    private static double PValue(NullDesign design, long seed, int dataSet, TestOptions options) =>
        design.Fit(seed, dataSet).Aspu(design.Set, options with { Seed = (seed << 32) + dataSet, Threads = 1 }).PValue;
}
