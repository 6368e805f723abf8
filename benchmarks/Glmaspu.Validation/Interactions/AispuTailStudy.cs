using Glmaspu.Numerics;

namespace Glmaspu.Validation;

/// <summary>aiSPU's size far out, with rare variants and few cases. Every data set has an outcome of its own, and only the most extreme are tested.</summary>
internal sealed class AispuTailStudy : Study
{
    private const int Copies = 400;

    /// <summary>For each expected rejection, the fewest and the most data sets that are tested.</summary>
    private const int FewestTested = 100;
    private const int MostTested = 400;

    private static readonly (double Alpha, int DataSets)[] Levels = [(1e-4, 400_000), (2.5e-6, 8_000_000)];

    private static readonly (string Name, Family Family, double MainEffect)[] Designs =
    [
        ("2% cases, no main effects", Family.Binomial, 0),
        ("2% cases, half of the variants with an odds ratio of 4.5", Family.Binomial, 1.5),
        ("counts, half of the variants with a rate ratio of 2.7", Family.Poisson, 1),
    ];

    public override string Name => "aispu-tails";

    public override void Run(StudySettings settings)
    {
        Header(["design", .. Levels.Select(level => $"α = {level.Alpha:0.#e0}")]);
        foreach (
            (string name, Family family, double mainEffect) in Designs.Where(design => settings.Includes(design.Name))
        )
        {
            RareInteractionDesign[] copies =
            [
                .. Enumerable.Range(0, Copies).Select(copy => new RareInteractionDesign(copy, family, mainEffect)),
            ];
            Row([
                name,
                .. Levels.Select(level =>
                    Size(copies, level.Alpha, settings.Scaled(level.DataSets / Copies), settings.Workers)
                ),
            ]);
        }
    }

    private static string Size(RareInteractionDesign[] copies, double alpha, int each, Workers workers)
    {
        int expected = (int)Math.Ceiling(alpha * each * Copies);
        var depths = new double[Copies][];
        workers.For(Copies, copy => depths[copy] = [.. copies[copy].Depths(each)]);
        (int Copy, int Number)[] order =
        [
            .. Enumerable
                .Range(0, Copies * each)
                .OrderByDescending(k => depths[k / each][k % each])
                .Take(MostTested * expected)
                .Select(k => Math.DivRem(k, each)),
        ];
        int rejections = Screening.InOrder(
            order,
            FewestTested * expected / 2,
            one => copies[one.Copy].Rejects(one.Number, alpha),
            alpha,
            workers
        );
        return SizeRatio(rejections, Copies * each, alpha);
    }
}
