using Glmaspu.Numerics;
using Glmaspu.Simulation;
using MathNet.Numerics.Statistics;

namespace Glmaspu.Benchmarks;

/// <summary>Whole scans of siblings against as many unrelated subjects, and of a survival time against its status alone.</summary>
internal class RelativesSuite : Suite
{
    private const int Sibship = 4;

    /// <summary>The correlation of siblings' noise.</summary>
    private const double Shared = 0.3;

    public override string Name => "relatives";

    protected virtual int Genes => 150;

    public override void Run()
    {
        const int Subjects = 100_000;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("glmaspu-relatives-");
        var unrelated = Cohort.Write(Path.Combine(folder.FullName, "unrelated"), Subjects, Genes);
        var siblings = Cohort.Write(Path.Combine(folder.FullName, "siblings"), Subjects, Genes, Sibship);
        AddTraits(unrelated, Subjects, shared: 0);
        AddTraits(siblings, Subjects, Shared);
        string kinship = Path.Combine(siblings.Folder, "kinship.kin0");
        IEnumerable<string> pairs = Enumerable
            .Range(0, Subjects)
            .SelectMany(i => Enumerable.Range(i - (i % Sibship), i % Sibship).Select(j => $"s{i}\ts{j}\t0.25"));
        File.WriteAllLines(kinship, pairs.Prepend("#IID1\tIID2\tKINSHIP"));

        double most = 0;
        foreach (string fileset in new[] { Cohort.Exome, Cohort.Array })
        {
            foreach ((string trait, string kind) in new[] { ("affected", "5% cases"), ("skewed", "skewed") })
            {
                WholeProcess mixed = WholeProcess.Scan(siblings, fileset, trait, threads: 1, "--kinship", kinship);
                double plain = WholeProcess.Scan(unrelated, fileset, trait).Seconds;
                AtMost($"{Genes} genes in siblings: {fileset}, {kind}", mixed.Seconds, "unrelated subjects", plain, 2);
                most = Math.Max(most, mixed.Megabytes);
            }
            AtMost(
                $"{Genes} genes: {fileset}, survival with 2% events",
                WholeProcess.Scan(unrelated, fileset, "Surv(time, event)").Seconds,
                "the events as a binary outcome",
                WholeProcess.Scan(unrelated, fileset, "event").Seconds,
                2
            );
        }
        Memory("the most of the siblings' scans", most, 1000);
        folder.Delete(recursive: true);
    }

    /// <summary>No gene affects them.</summary>
    private static void AddTraits(Cohort cohort, int subjects, double shared)
    {
        var random = new RandomStream(2, Purpose.Simulation, 0);
        (double[] own, double[] ofFamily) = (random.NextNormals(subjects), random.NextNormals(subjects / Sibship));
        double[] noise =
        [
            .. own.Select((z, i) => (Math.Sqrt(1 - shared) * z) + (Math.Sqrt(shared) * ofFamily[i / Sibship])),
        ];
        double cut = noise.Quantile(0.95);
        (double[] times, double[] events) = Signal.Survival(new double[subjects], 0.02, ref random);
        string Cells(int i) => $"{(noise[i] > cut ? 1 : 0)}\t{Math.Exp(0.4 * noise[i]):g5}\t{times[i]:g4}\t{events[i]}";
        File.WriteAllLines(
            cohort.Traits,
            [
                .. File.ReadLines(cohort.Traits)
                    .Select((line, k) => $"{line}\t{(k == 0 ? "affected\tskewed\ttime\tevent" : Cells(k - 1))}"),
            ]
        );
    }
}

/// <summary>The same with few genes, for trying it out. The fit then weighs more.</summary>
internal sealed class SmallRelativesSuite : RelativesSuite
{
    public override string Name => "relatives-small";

    protected override int Genes => 20;
}
