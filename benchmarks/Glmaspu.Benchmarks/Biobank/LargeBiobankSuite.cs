namespace Glmaspu.Benchmarks;

/// <summary>The memory of scans of 500,000 subjects, and of one far tail of 5,000 variants there.</summary>
internal sealed class LargeBiobankSuite : Suite
{
    private const int Genes = 50;

    public override string Name => "large-biobank";

    public override void Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("glmaspu-biobank-");
        var cohort = Cohort.Write(folder.FullName, 500_000, Genes);
        foreach (
            (string fileset, string trait) in new[]
            {
                (Cohort.Exome, "lipid"),
                (Cohort.Exome, "illness"),
                (Cohort.Array, "illness"),
            }
        )
        {
            WholeProcess scan = WholeProcess.Scan(cohort, fileset, trait);
            Memory(
                $"500,000 subjects × {Genes} genes: {fileset}, `{trait}`, in {scan.Seconds:0} s",
                scan.Megabytes,
                2000
            );
        }

        string whole = Path.Combine(cohort.Folder, "whole.loc");
        File.WriteAllLines(whole, [$"whole\t1\t1\t{1000 * Genes}"]);
        foreach (string trait in new[] { "lipid", "illness" })
        {
            WholeProcess scan = WholeProcess.Scan(cohort, Cohort.Exome, trait, threads: 2, "--genes", whole);
            ScanRow row = ScanResult.Read(Path.Combine(cohort.Folder, "scan.tsv")).Rows[0];
            Memory(
                $"{row.Variables:N0} rare variants as one set, `{trait}`: p = {row.ShownPValue} in {scan.Seconds:0} s on 2 threads",
                scan.Megabytes,
                2000
            );
        }
        folder.Delete(recursive: true);
    }
}
