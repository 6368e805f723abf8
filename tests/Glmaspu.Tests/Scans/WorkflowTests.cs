using Glmaspu.Tests.Genetics;

namespace Glmaspu.Tests.Scans;

public sealed class WorkflowTests : IDisposable
{
    private const string Timeout = "echo 'Socket timed out on send/recv operation' >&2; exit 1";
    private const string Forgotten = "echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [NeedsProgramFact("snakemake")]
    public void EveryOptionIsPassedOnAndEveryFileIsAnInput()
    {
        string[] files =
        [
            "chr1.bed",
            "chr1.bim",
            "chr1.fam",
            "chrX.bed",
            "chrX.bim.zst",
            "chrX.fam",
            "a.tsv",
            "b.tsv",
            "genes.loc",
            "weights.txt",
        ];
        foreach (string name in files.Append("chr1_old.bed"))
            _folder.Write(name, "");

        string plan = Snakemake(
            """
              data: [a.tsv, b.tsv]
              formula: y ~ age
              genotypes: chr{chr}
              genes: genes.loc
              weights: weights.txt
              minus-nine-is-missing: false
              standardize: true
              hard-calls: false
              powers: [1, 2]
            """,
            "--dry-run",
            "--printshellcmds"
        );

        Assert.Contains($"input: {string.Join(", ", files.Order(StringComparer.Ordinal))}\n", plan);
        Assert.Contains(
            "scan --data=a.tsv --data=b.tsv '--formula=y ~ age' '--genotypes=chr{chr}' --genes=genes.loc --weights=weights.txt --minus-nine-is-missing=false --standardize --powers=1,2 --shard 1/1",
            plan
        );
    }

    [NeedsProgramFact("snakemake")]
    public void AChangedWeightGivesANewTable()
    {
        using var study = new SimulatedStudy();
        string options = $"""
              data: {study.PathOf("traits.tsv")}
              formula: y ~ age
              genotypes: {study.PathOf("all")}
              genes: {study.PathOf("genes.loc")}
              weights: weights.txt
              test: burden
              pvalue: asymptotic
              minus-nine-is-missing: true
            """;
        double FirstGene(string weights)
        {
            _folder.Write("weights.txt", weights);
            Snakemake(options, "--cores", "1", "--until", "scan");
            return ScanResult.Read(_folder.PathOf("out.shards/1-of-1.tsv")).Rows[0].PValue.Value;
        }

        Expect.Close(study.Burden([1, 2]), FirstGene("v1 1\nv2 1\n"));
        Expect.Close(study.Burden([1, 2, 2]), FirstGene("v1 1\nv2 2\n"));
    }

    [Theory]
    [InlineData("echo RUNNING", Timeout, "running")]
    [InlineData("echo COMPLETED", Timeout, "success")]
    [InlineData("echo CANCELLED", Timeout, "failed")]
    [InlineData(Timeout, Timeout, "running")]
    [InlineData(Timeout, "echo COMPLETED", "success")]
    [InlineData(Forgotten, "echo OUT_OF_MEMORY", "failed")]
    [InlineData(Forgotten, Timeout, "running")]
    [InlineData(Forgotten, "echo 'Slurm accounting storage is disabled' >&2; exit 1", "failed")]
    public void AFailedQuerySaysNothingAboutAJob(string squeue, string sacct, string status)
    {
        string script = $"squeue() ( {squeue} ); sacct() ( {sacct} ); . workflow/slurm/job-status.sh";

        Assert.Equal(status, Shell.Spawn("sh", "-c", script, "job-status.sh", "17;cluster").Output.Trim());
    }

    private string Snakemake(string scan, params string[] more)
    {
        string config = _folder.Write(
            "config.yaml",
            $"glmaspu: [dotnet, {Shell.CliAssembly}]\nout: out\nshards: 1\nscan:\n{scan}\n"
        );
        CommandResult run = Shell.Spawn(
            "snakemake",
            ["--snakefile", "workflow/Snakefile", "--configfile", config, "--directory", _folder.Root, .. more]
        );
        Assert.True(run.Exit == 0, run.Output + run.Error);
        return run.Output + run.Error;
    }
}
