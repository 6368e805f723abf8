using Glmaspu.Numerics;

namespace Glmaspu.Validation;

/// <summary>aSPU's size in a meta-analysis of three cohorts, each of which fits its own model and saves a file for every data set.</summary>
internal sealed class MetaSizeStudy : Study
{
    private const int Genes = 8;

    private static readonly (double Alpha, int DataSets)[] Levels = [(0.05, 1600), (1e-3, 80_000), (1e-4, 1_200_000)];

    private static readonly Design[] Designs =
    [
        new("2% cases, 40 rare variants", 40, [5000, 5000, 5000], [0.02, 0.02, 0.02]),
        new("2% cases, 6 rare variants", 6, [5000, 5000, 5000], [0.02, 0.02, 0.02]),
        new("1%, 2% and 30% cases, 40 rare variants in LD, missing calls", 40, [5000, 3000, 500], [0.01, 0.02, 0.3])
        {
            HasLd = true,
        },
        new("lognormal errors, 40 rare variants", 40, [1500, 1500, 1500], [null, null, null]),
    ];

    public override string Name => "meta";

    public override void Run(StudySettings settings)
    {
        Header("design", "α = 0.05", "α = 1e-3", "α = 1e-4");
        foreach (Design design in Designs.Where(design => settings.Includes(design.Name)))
        {
            int[] counts = [.. Levels.Select(level => settings.Scaled(level.DataSets / Genes))];
            var rejections = new int[Genes][];
            settings.Workers.For(Genes, gene => rejections[gene] = Rejections(design, gene, counts));
            Row([
                design.Name,
                .. Levels.Select(
                    (level, k) => SizeRatio(rejections.Sum(ofGene => ofGene[k]), Genes * counts[k], level.Alpha)
                ),
            ]);
        }
    }

    private static int[] Rejections(Design design, int gene, int[] counts)
    {
        double[][] calls = design.Calls(gene);
        SimulatedCohort[] cohorts =
        [
            .. design.Sizes.Select(
                (size, k) =>
                {
                    int first = design.Sizes.Take(k).Sum();
                    return new SimulatedCohort(
                        $"{(char)('a' + k)}",
                        Array.ConvertAll(calls, variant => variant[first..(first + size)]),
                        design.CaseShares[k],
                        (3 * gene) + k
                    );
                }
            ),
        ];
        double[] deviations = [.. calls.Select((_, j) => Math.Sqrt(cohorts.Sum(cohort => cohort.Variances[j])))];
        var table = new SpuTable(counts.Max(), deviations, (dataSet, scores) =>
        {
            Array.Clear(scores);
            foreach (SimulatedCohort cohort in cohorts)
                cohort.AddRoughScores(dataSet, scores);
        });
        double PValue(int dataSet)
        {
            string[] files = Array.ConvertAll(cohorts, cohort => cohort.Summarize(dataSet));
            Cohorts pooled = Cohorts.Open(files);
            double pValue = pooled
                .Aspu(
                    pooled["1"],
                    new()
                    {
                        Seed = dataSet,
                        Threads = 1,
                        Precision = 0.2,
                    }
                )
                .PValue;
            Array.ForEach(files, File.Delete);
            return pValue;
        }
        int[] rejections =
        [
            .. Levels.Select(
                (level, k) => table.Rejections(counts[k], level.Alpha, dataSet => PValue(dataSet) <= level.Alpha)
            ),
        ];
        Array.ForEach(cohorts, cohort => cohort.Dispose());
        return rejections;
    }

    private sealed record Design(string Name, int Variants, int[] Sizes, double?[] CaseShares)
    {
        private const int MostCopies = 60;

        /// <summary>Whether every other variant takes most of its carriers from the one before, and 1% of calls are missing.</summary>
        public bool HasLd { get; init; }

        /// <summary>Allele counts are log-uniform, so that a quarter are singletons or doubletons.</summary>
        public double[][] Calls(int gene)
        {
            var random = new RandomStream(gene, Purpose.Simulation, -2);
            double[][] calls = [.. Enumerable.Range(0, Variants).Select(_ => new double[Sizes.Sum()])];
            List<int> before = [];
            foreach ((int j, double[] variant) in calls.Index())
            {
                List<int> carriers = [];
                for (int copy = 0, copies = (int)Math.Pow(MostCopies, random.NextUniform()); copy < copies; copy++)
                {
                    bool isShared = HasLd && j % 2 == 1 && copy < before.Count && random.NextUniform() < 0.7;
                    carriers.Add(isShared ? before[copy] : random.NextIndex(variant.Length));
                    variant[carriers[^1]] = Math.Min(2, variant[carriers[^1]] + 1);
                }
                for (int i = 0; i < variant.Length && HasLd; i++)
                    variant[i] = variant[i] == 0 && random.NextUniform() < 0.01 ? double.NaN : variant[i];
                before = carriers;
            }
            return calls;
        }
    }
}
