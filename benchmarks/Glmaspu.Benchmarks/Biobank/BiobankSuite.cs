namespace Glmaspu.Benchmarks;

/// <summary>Whole scans of a simulated biobank, beside REGENIE.</summary>
internal sealed class BiobankSuite : Suite
{
    private const int Subjects = 100_000;
    private const int Genes = 500;

    private static readonly (string Fileset, string Trait, bool IsBinary, double Target)[] Scans =
    [
        (Cohort.Exome, "disease", true, 8),
        (Cohort.Exome, "level", false, 8),
        (Cohort.Array, "disease", true, 8),
        (Cohort.Exome, "lipid", false, 4),
        (Cohort.Array, "height", false, 4),
        (Cohort.Exome, "illness", true, 2),
        (Cohort.Array, "illness", true, 2),
    ];

    public override string Name => "biobank";

    public override void Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("glmaspu-biobank-");
        var cohort = Cohort.Write(Path.Combine(folder.FullName, "usual"), Subjects, Genes);
        Dictionary<(string, string), WholeProcess> ours = [];
        foreach ((string fileset, string trait, bool isBinary, double target) in Scans)
        {
            WholeProcess scan = ours[(fileset, trait)] = WholeProcess.Scan(cohort, fileset, trait);
            WholeProcess? theirs = WholeProcess.Regenie(cohort, fileset, trait, isBinary);
            Faster($"{fileset}, `{trait}`", scan.Seconds, "REGENIE", theirs?.Seconds, target);
        }
        Memory("the most of those seven", ours.Values.Max(scan => scan.Megabytes), 500);

        foreach (
            (string fileset, string trait) in new[]
            {
                (Cohort.Exome, "lipid"),
                (Cohort.Exome, "illness"),
                (Cohort.Array, "illness"),
            }
        )
        {
            double seconds = WholeProcess.Scan(cohort, fileset, trait, threads: 2).Seconds;
            Faster($"{fileset}, `{trait}`, 2 threads", seconds, "1 thread", ours[(fileset, trait)].Seconds, 1.8);
        }

        var tenth = Cohort.Write(Path.Combine(folder.FullName, "small"), Subjects / 10, Genes);
        foreach ((string fileset, string trait, _, _) in Scans.Take(5))
            AtMost(
                $"{fileset}, `{trait}`",
                ours[(fileset, trait)].Seconds,
                "10,000 subjects",
                WholeProcess.Scan(tenth, fileset, trait).Seconds,
                10
            );
        folder.Delete(recursive: true);
    }
}
