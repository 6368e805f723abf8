using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Validation;

/// <summary>aSPU's size from a GWAS whose z-scores have a population's LD, when the panel is a sample of that population or of another.</summary>
/// <remarks>A simulated person is a mosaic of the example data's real genotypes. Another population draws on few of them, and so has drifted.</remarks>
internal sealed class GwasSizeStudy : Study
{
    private const int Genes = 40;
    private const int PopulationSize = 10_000;
    private const int ReferenceDraws = 100_000;

    /// <summary>aSPU's p-value is about three times its best statistic's tail, so a larger tail than this times α never rejects.</summary>
    private const double Margin = 1.5;

    private const double UsualSwitching = 0.02;

    private static readonly (double Alpha, int DataSets)[] Levels = [(0.05, 8000), (1e-3, 200_000), (1e-4, 2_000_000)];

    /// <summary>The share is of the data sets, since a design that rejects often needs fewer.</summary>
    private static readonly (
        string Name,
        int Samples,
        int? Donors,
        double Switching,
        double? Shrinkage,
        double Share
    )[] Designs =
    [
        ("500 of the same population", 500, null, UsualSwitching, null, 1),
        ("500 of the same population, not shrunk", 500, null, UsualSwitching, 0, 0.5),
        ("100 of the same population", 100, null, UsualSwitching, null, 0.25),
        ("500 of a near population", 500, 50, UsualSwitching, null, 0.25),
        ("500 of a distant population", 500, 10, 0.1, null, 0.025),
    ];

    public override string Name => "gwas";

    public override void Run(StudySettings settings)
    {
        SetCollection located = Sets.Genes("data/genes.loc");
        double[][][] genes =
        [
            .. ExampleGenotypes
                .Read(genotypes =>
                    located.Where(gene => genotypes.CountVariants(gene) is >= 10 and <= 100).Select(genotypes.Select)
                )
                .Where((_, k) => k % 7 == 0)
                .Take(Genes),
        ];
        Header("panel", "Fst", "α = 0.05", "α = 1e-3", "α = 1e-4", "of those at 1e-4, warned of");
        foreach (var design in Designs.Where(design => settings.Includes(design.Name)))
        {
            int[] counts =
            [
                .. Levels.Select(level => settings.Scaled((int)(design.Share * level.DataSets / genes.Length))),
            ];
            var found = new (int[] Rejections, int Warned, double Fst)[genes.Length];
            settings.Workers.For(genes.Length, gene =>
            {
                var random = new RandomStream(gene, Purpose.Simulation, -1);
                double[][] population = Mosaics(genes[gene], PopulationSize, null, UsualSwitching, ref random);
                double[][] panel = Mosaics(genes[gene], design.Samples, design.Donors, design.Switching, ref random);
                found[gene] = Simulate(population, panel, design.Shrinkage, counts, gene);
            });
            int[] rejections = [.. Levels.Select((_, level) => found.Sum(gene => gene.Rejections[level]))];
            Row([
                design.Name,
                $"{Math.Max(0, found.Average(gene => gene.Fst) - (0.25 / design.Samples)):0.000}",
                .. Levels.Select((level, k) => SizeRatio(rejections[k], genes.Length * counts[k], level.Alpha)),
                $"{found.Sum(gene => gene.Warned)} of {rejections[^1]}",
            ]);
        }
    }

    private static (int[] Rejections, int Warned, double Fst) Simulate(
        double[][] population,
        double[][] panel,
        double? shrinkage,
        int[] counts,
        int gene
    )
    {
        // Both count the panel's minor allele, as the test will. A variant that either lacks is not tested.
        int[] kept =
        [
            .. Enumerable
                .Range(0, panel.Length)
                .Where(j => panel[j].Distinct().Count() > 1 && population[j].Distinct().Count() > 1),
        ];
        double[][] Coded(double[][] calls) =>
            Array.ConvertAll(kept, j =>
                panel[j].Average() > 1 ? Array.ConvertAll(calls[j], call => 2 - call) : calls[j]
            );
        (population, panel) = (Coded(population), Coded(panel));
        double[] ones = [.. kept.Select(_ => 1.0)];
        Action<int, double[]> truth = Normals(population, gene);
        var simulated = new SpuTable(counts.Max(), ones, truth);
        var assumed = new SpuTable(ReferenceDraws, ones, Normals(panel, ~gene));

        using var files = new ScratchFiles();
        using Genotypes genotypes = files.Plink("panel", panel);
        double[] frequencies = Array.ConvertAll(population, calls => calls.Average() / 2);
        TestResult Test(int dataSet)
        {
            var z = new double[kept.Length];
            truth(dataSet, z);
            File.WriteAllLines(
                files.PathOf("gwas.tsv"),
                ["SNP\tA1\tA2\tEAF\tZ", .. z.Select((value, j) => $"v{j}\tC\tA\t{frequencies[j]}\t{value}")]
            );
            return Gwas.Read(files.PathOf("gwas.tsv"), genotypes, new() { Shrinkage = shrinkage })
                .Aspu(
                    genotypes.Region("1"),
                    new()
                    {
                        Seed = dataSet,
                        Threads = 1,
                        Precision = 0.2,
                    }
                );
        }
        TestResult[][] rejected =
        [
            .. Levels.Select(
                (level, k) =>
                    simulated
                        .Beyond(assumed, Margin * level.Alpha, counts[k])
                        .Select(Test)
                        .Where(result => result.PValue <= level.Alpha)
                        .ToArray()
            ),
        ];
        (double Study, double Panel)[] pairs = [.. frequencies.Zip(panel.Select(calls => calls.Average() / 2))];
        double fst =
            pairs.Sum(pair => Math.Pow(pair.Study - pair.Panel, 2))
            / pairs.Sum(pair => pair.Study + pair.Panel - (2 * pair.Study * pair.Panel));
        return (
            [.. rejected.Select(results => results.Length)],
            rejected[^1].Count(result => result.Warnings.Count > 0),
            fst
        );
    }

    /// <summary>Each person copies a donor, and changes to another at each variant with this chance.</summary>
    private static double[][] Mosaics(
        double[][] real,
        int people,
        int? donors,
        double switching,
        ref RandomStream random
    )
    {
        int[] pool = [.. Enumerable.Range(0, real[0].Length)];
        random.Shuffle(pool.AsSpan());
        double[][] calls = [.. real.Select(_ => new double[people])];
        for (int person = 0, donor = 0; person < people; person++)
        {
            for (int j = 0; j < real.Length; j++)
            {
                if (j == 0 || random.NextUniform() < switching)
                    donor = pool[random.NextIndex(donors ?? pool.Length)];
                calls[j][person] = double.IsNaN(real[j][donor]) ? 0 : real[j][donor];
            }
        }
        return calls;
    }

    /// <summary>Numbered draws of normal scores with the correlations of these calls.</summary>
    private static Action<int, double[]> Normals(double[][] calls, long seed)
    {
        double[][] standardized = Array.ConvertAll(calls, variant =>
        {
            double mean = variant.Average();
            double norm = Math.Sqrt(variant.Sum(call => Math.Pow(call - mean, 2)));
            return Array.ConvertAll(variant, call => (call - mean) / norm);
        });
        double[][] factor =
        [
            .. PivotedCholesky.Columns([.. calls.Select(_ => 1.0)], j =>
                Array.ConvertAll(standardized, other => TensorPrimitives.Dot<double>(standardized[j], other))
            ),
        ];
        return (draw, z) =>
        {
            var random = new RandomStream(seed, Purpose.Simulation, draw);
            Array.Clear(z);
            foreach (double[] column in factor)
                TensorPrimitives.MultiplyAdd<double>(column, random.NextNormal(), z, z);
        };
    }
}
