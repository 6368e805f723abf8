using System.Diagnostics;
using System.Text.Json;

namespace Glmaspu.Tests.Scans;

public sealed class StoredScanTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _genes,
        _whole,
        _out;

    public StoredScanTests()
    {
        (_genes, _whole, _out) = (
            ExampleData.SomeGenes(_folder),
            _folder.PathOf("whole.tsv"),
            _folder.PathOf("out.tsv")
        );
        Assert.Equal(0, Scan(_whole).Exit);
    }

    [Fact]
    public void TheTableAndItsRecordKeepToTheContract()
    {
        string[][] rows = [.. File.ReadLines(_whole).Select(line => line.Split('\t'))];
        Assert.Equal(
            "set chr start end variables n p log10p method status p_bonferroni p_holm p_bh p_1 p_2 p_3 p_4 p_5 p_6 p_inf relative_error is_bound best top_variable warnings "
                + "burden_measure burden_effect burden_lower burden_upper burden_se carriers case_carriers control_carriers allele_count top_variables",
            string.Join(' ', rows[0])
        );
        Assert.Equal(File.ReadLines(_genes), rows.Skip(1).Select(row => string.Join('\t', row[..4])));
        Assert.Equal(["0", "379", "NA", "NA", "NA"], rows.First(row => row[9] == "no variants")[4..9]);
        JsonElement record = JsonDocument.Parse(File.ReadAllText(_whole + ".json")).RootElement;
        Assert.Equal(
            (2, "1"),
            (
                record.GetProperty("formatVersion").GetInt32(),
                record.GetProperty("settings").GetProperty("seed").GetString()
            )
        );
        Assert.Contains(
            Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(ExampleData.Bed))),
            record.GetProperty("inputs").EnumerateArray().Select(input => input.GetProperty("sha256").GetString())
        );
    }

    /// <summary>A kill or a full disk leaves some prefix of the resume file.</summary>
    [Fact]
    public void AResumeFileCutAnywhereEndsInTheSameFiles()
    {
        byte[] saved = Interrupted();
        foreach (int length in new[] { 0, 5, 400, saved.Length / 2, saved.Length - 30, saved.Length - 1, saved.Length })
        {
            File.Delete(_out);
            File.WriteAllBytes(_out + ".resume", saved[..length]);
            Assert.Equal(0, Scan(_out).Exit);
            SameAsWhole();
        }
    }

    [Fact]
    public void SavedRowsAreNotTestedAgain()
    {
        Interrupted();
        long first = -1;
        Library(new ProgressCallback(report => first = first < 0 ? report.Done : first), default);
        Assert.Equal(40, first);
    }

    [Fact]
    public void AKilledProcessResumes()
    {
        string[] slow = ["--draws", "200000", "--threads", "1"];
        using (
            Process process = Shell.Start("dotnet", [Shell.CliAssembly, .. ExampleData.ScanCommand(_genes, _out, slow)])
        )
        {
            while (!process.HasExited && !(new FileInfo(_out + ".resume") is { Exists: true, Length: > 3500 }))
                Thread.Sleep(2);
            process.Kill();
            process.WaitForExit();
        }
        Assert.False(File.Exists(_out));
        Assert.Equal((0, 0), (Scan(_out, slow).Exit, Scan(_whole, [.. slow, "--force"]).Exit));
        SameAsWhole();
    }

    [Fact]
    public void OtherOutputIsNeverResumedOrReplacedWithoutForce()
    {
        byte[] saved = Interrupted();
        string table = File.ReadAllText(_whole),
            notes = _folder.Write("notes.tsv", "precious");
        Refused(Scan(_out, "--seed", "2"), "'seed'", "--force");
        Refused(Scan(_whole, "--maf", "0.2"), "'maf'");
        Refused(Scan(_whole, "--window", "1000"), "'sets'");
        Refused(Scan(notes), "not the output of a scan");
        Refused(Shell.Glmaspu("report", _whole, "--out", _whole), "not a report");
        Assert.Equal(saved, File.ReadAllBytes(_out + ".resume"));
        Assert.Equal((table, "precious"), (File.ReadAllText(_whole), File.ReadAllText(notes)));

        Assert.Equal(0, Scan(_whole, "--threads", "1").Exit);
        Assert.Equal(0, Scan(_whole, "--seed", "2", "--force").Exit);
        Assert.NotEqual(table, File.ReadAllText(_whole));
    }

    [Fact]
    public void MergedShardsEqualTheUnshardedFiles()
    {
        string[] shards = Shards(3);
        Assert.Equal(0, Shell.Glmaspu(["merge", shards[2], shards[0], shards[1], "--out", _out]).Exit);
        SameAsWhole();
        int[] work = [.. shards.Select(path => ScanResult.Read(path).Rows.Sum(row => row.Variables))];
        Assert.InRange(work.Max(), 1, 1.3 * work.Average());
    }

    [Fact]
    public void ShardsThatDoNotMakeAWholeAreRefused()
    {
        string[] shards = Shards(3);
        CommandResult Merge(params string[] paths) => Shell.Glmaspu(["merge", .. paths, "--out", _out]);
        Refused(Merge(shards[0], shards[2]), "missing: '2/3'");
        Refused(Merge([.. shards, shards[1]]), "2/3 is given twice");
        Refused(Merge(shards[0], _whole), "not a shard");
        Scan(shards[1], "--shard", "2/3", "--seed", "9", "--force");
        Refused(Merge(shards), "'seed'");
        File.WriteAllLines(shards[0], File.ReadAllLines(shards[0])[..^1]);
        Refused(Merge(shards), "changed or cut short");
        Assert.False(File.Exists(_out));
    }

    [Fact]
    public void SetNamesCannotActAsFormulas()
    {
        string[] names = ["=1+1", "+x", "-x", "@SUM(A1)", "'a", "NA", "plain"];
        NullModel
            .Fit(Reference.Data, "y ~ 1")
            .Scan(
                Sets.Read(_folder.Write("odd.gmt", string.Concat(names.Select(name => $"{name}\t.\tx1\n")))),
                new() { Out = _out }
            );
        Assert.Equal(
            ["'=1+1", "'+x", "'-x", "'@SUM(A1)", "''a", "'NA", "plain"],
            File.ReadLines(_out).Skip(1).Select(line => line.Split('\t')[0])
        );
        Assert.Equal(names, ScanResult.Read(_out).Rows.Select(row => row.Set));
    }

    [NeedsProgramFact("snakemake")]
    public void TheWorkflowGivesTheUnshardedTable()
    {
        string config = _folder.Write(
            "config.json",
            JsonSerializer.Serialize(
                new
                {
                    glmaspu = new[] { "dotnet", Shell.CliAssembly },
                    scan = new Dictionary<string, string>
                    {
                        ["data"] = ExampleData.Traits,
                        ["formula"] = "noise ~ age + sex",
                        ["genotypes"] = ExampleData.Bed,
                        ["genes"] = _genes,
                    },
                    shards = 3,
                    @out = "results/noise",
                }
            )
        );
        CommandResult run = Shell.Spawn(
            "snakemake",
            "--snakefile",
            "workflow/Snakefile",
            "--configfile",
            config,
            "--directory",
            _folder.Root,
            "--cores",
            "2"
        );
        Assert.True(run.Exit == 0, run.Error);
        Assert.Equal(File.ReadAllText(_whole), File.ReadAllText(_folder.PathOf("results/noise.tsv")));
        Assert.Contains("Search for a set", File.ReadAllText(_folder.PathOf("results/noise.html")));
    }

    public void Dispose() => _folder.Dispose();

    private static void Refused(CommandResult run, params string[] fragments)
    {
        Assert.Equal(2, run.Exit);
        Assert.All(fragments, fragment => Assert.Contains(fragment, run.Error));
    }

    private CommandResult Scan(string output, params string[] more) =>
        Shell.Glmaspu(ExampleData.ScanCommand(_genes, output, more));

    private string[] Shards(int count) =>
        [
            .. Enumerable
                .Range(1, count)
                .Select(index =>
                {
                    Assert.Equal(0, Scan(_folder.PathOf($"{index}.tsv"), "--shard", $"{index}/{count}").Exit);
                    return _folder.PathOf($"{index}.tsv");
                }),
        ];

    private void Library(IProgress<WorkProgress> progress, CancellationToken cancellation)
    {
        using var genotypes = Genotypes.Open(ExampleData.Bed);
        ExampleData
            .Model("noise")
            .Scan(
                genotypes,
                Sets.Genes(_genes),
                new()
                {
                    Out = _out,
                    TestOptions = new() { Threads = 1 },
                },
                progress,
                cancellation
            );
    }

    /// <summary>Cancels a scan after 40 sets, and gives its resume file.</summary>
    private byte[] Interrupted()
    {
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Library(
                new ProgressCallback(report =>
                {
                    if (report.Done == 40)
                        stop.Cancel();
                }),
                stop.Token
            )
        );
        Assert.False(File.Exists(_out));
        return File.ReadAllBytes(_out + ".resume");
    }

    private void SameAsWhole()
    {
        Assert.Equal(File.ReadAllText(_whole), File.ReadAllText(_out));
        Assert.Equal(File.ReadAllText(_whole + ".json"), File.ReadAllText(_out + ".json"));
        Assert.False(File.Exists(_out + ".resume"));
    }
}
