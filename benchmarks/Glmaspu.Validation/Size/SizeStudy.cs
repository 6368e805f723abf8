namespace Glmaspu.Validation;

/// <summary>aSPU's true size over its nominal size, down to the level of a gene-based scan.</summary>
internal sealed class SizeStudy : Study
{
    private const int AtFivePercent = 2048;

    private static readonly (double Alpha, int DataSets)[] Levels = [(1e-4, 320_000), (2.5e-6, 8_000_000)];

    public override string Name => "size";

    public override void Run(StudySettings settings)
    {
        Header("design", "α = 0.05", "α = 1e-4", "α = 2.5e-6");
        foreach (
            (string name, Func<int, NullDesign> make) in NullDesigns.All.Where(design => settings.Includes(design.Name))
        )
        {
            // The awkward designs get twice the data sets of the usual ones.
            StudySettings own = NullDesigns.Usual.Any(usual => usual.Name == name)
                ? settings with
                {
                    Scale = settings.Scale / 2,
                }
                : settings;
            var screening = new Screening(
                make,
                own.Scaled(Levels[^1].DataSets),
                Levels[^1].Alpha,
                settings.Workers,
                largest: Levels[0].Alpha
            );
            int all = own.Scaled(AtFivePercent);
            int rejections = Pairing.Rejections(
                Screening.All(screening.Firsts, all),
                "aspu",
                new(),
                0.05,
                settings.Workers
            );
            string Screened((double Alpha, int DataSets) level)
            {
                int dataSets = own.Scaled(level.DataSets);
                return SizeRatio(
                    screening.Rejections(dataSets, level.Alpha, dataSet => dataSet.Rejects("aspu", new(), level.Alpha)),
                    dataSets,
                    level.Alpha
                );
            }
            Row([name, SizeRatio(rejections, all, 0.05), .. Levels.Select(Screened)]);
        }
    }
}
