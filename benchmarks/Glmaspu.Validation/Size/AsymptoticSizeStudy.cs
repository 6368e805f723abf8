namespace Glmaspu.Validation;

/// <summary>The size of the paper's asymptotic aSPU, which fails so badly that a few data sets show it.</summary>
internal sealed class AsymptoticSizeStudy : Study
{
    private const int Copies = 4;
    private const int DataSets = 800;

    private static readonly double[] Alphas = [0.05, 1e-3, 1e-4];

    public override string Name => "asymptotic-size";

    public override void Run(StudySettings settings)
    {
        Header("design", "α = 0.05", "α = 1e-3", "α = 1e-4");
        foreach (
            (string name, Func<int, NullDesign> make) in NullDesigns.Usual.Where(design =>
                settings.Includes(design.Name)
            )
        )
        {
            NullDesign[] copies = [.. Enumerable.Range(0, Copies).Select(make)];
            var pValues = new double[settings.Scaled(DataSets)];
            settings.Workers.For(pValues.Length, k =>
            {
                (int dataSet, int copy) = Math.DivRem(k, Copies);
                var options = new TestOptions
                {
                    PValue = PValueMethod.Asymptotic,
                    Draws = 256,
                    Seed = ((long)copy << 32) + dataSet,
                    Threads = 1,
                };
                pValues[k] = copies[copy].Fit(copy, dataSet).Aspu(copies[copy].Set, options).PValue;
            });
            Row([name, .. Alphas.Select(alpha => SizeRatio(pValues.Count(p => p <= alpha), pValues.Length, alpha))]);
        }
    }
}
