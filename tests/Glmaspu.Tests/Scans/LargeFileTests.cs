using Glmaspu.Scans;

namespace Glmaspu.Tests.Scans;

/// <summary>A large genotype file is known by samples, and by the blocks that the rows were made from.</summary>
public sealed class LargeFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _bed;

    public LargeFileTests()
    {
        LargeStudy.Write(_folder);
        _bed = _folder.PathOf("large.bed");
    }

    [Fact]
    public void AShardChecksumsOnlyTheBlocksOfItsOwnSets()
    {
        Scan("1.tsv", "--shard", "1/2");
        ScanInput bed = Assert.Single(ScanResult.Read(_folder.PathOf("1.tsv")).Record.SampledInputs());
        Assert.Null(bed.Sha256);
        int BlockOf(int variant) => variant * LargeStudy.BytesPerVariant / (256 << 10);
        Assert.Equal([BlockOf(LargeStudy.Genes[0]), BlockOf(LargeStudy.Genes[2])], FileBlocks.Parse(bed.Blocks).Keys);
    }

    /// <summary>The check value of CRC-32C in the catalogues of CRCs.</summary>
    [Fact]
    public void ABlocksChecksumIsCrc32C()
    {
        using var blocks = new FileBlocks(_folder.Write("check", "123456789"));
        Assert.Equal(0xE3069283, blocks.ChecksumOf(0));
    }

    [Fact]
    public void OneChangedCallStopsAResumeAndARerun()
    {
        Scan("whole.tsv");
        Interrupt("out.tsv");
        LargeStudy.ChangeOneCall(_bed, LargeStudy.Genes[1]);
        Refused(Scan("out.tsv"), "'genotypes'", "has changed between bytes 2,621,440 and");
        Refused(Scan("whole.tsv"), "'genotypes'");
    }

    [Fact]
    public void AChangeThatNoSavedRowSawGivesTheNewDatasTable()
    {
        Interrupt("out.tsv");
        LargeStudy.ChangeOneCall(_bed, LargeStudy.Genes[3]);
        File.SetLastWriteTimeUtc(_bed, DateTime.UtcNow.AddDays(1));
        Assert.Equal((0, 0), (Scan("out.tsv").Exit, Scan("whole.tsv").Exit));
        SameFiles("whole.tsv", "out.tsv");
    }

    [Fact]
    public void OneChangedCallBetweenShardsStopsAMerge()
    {
        Scan("1.tsv", "--shard", "1/2");
        LargeStudy.ChangeOneCall(_bed, LargeStudy.Genes[0]);
        Scan("2.tsv", "--shard", "2/2");
        Refused(Merge(), "1.tsv", "'genotypes'");
    }

    [Fact]
    public void ShardsOfATouchedFileMergeAndWithoutTheFileTheySayWhatIsUnproven()
    {
        Scan("1.tsv", "--shard", "1/2");
        File.SetLastWriteTimeUtc(_bed, DateTime.UtcNow.AddDays(1));
        Scan("2.tsv", "--shard", "2/2");
        Scan("whole.tsv");
        Assert.Equal(0, Merge().Exit);
        SameFiles("whole.tsv", "merged.tsv");

        File.Delete(_bed);
        ScanResult merged = ScanResult.Merge(_folder.PathOf("1.tsv"), _folder.PathOf("2.tsv"));
        Assert.Contains("different dates", Assert.Single(merged.Warnings));
    }

    [Fact]
    public void AChangeOfSamplesStopsAResume()
    {
        Interrupt("out.tsv");
        string[] samples = File.ReadAllLines(_folder.PathOf("large.fam"));
        (samples[3], samples[4]) = (samples[4], samples[3]);
        File.WriteAllLines(_folder.PathOf("large.fam"), samples);
        Refused(Scan("out.tsv"), "'genotypes'");
    }

    public void Dispose() => _folder.Dispose();

    private static void Refused(CommandResult run, params string[] fragments)
    {
        Assert.Equal(2, run.Exit);
        Assert.All(fragments, fragment => Assert.Contains(fragment, run.Error));
    }

    private CommandResult Scan(string output, params string[] more) =>
        Shell.Glmaspu(LargeStudy.ScanCommand(_folder, output, more));

    private CommandResult Merge() =>
        Shell.Glmaspu("merge", _folder.PathOf("1.tsv"), _folder.PathOf("2.tsv"), "--out", _folder.PathOf("merged.tsv"));

    private void SameFiles(string expected, string actual)
    {
        foreach (string ending in new[] { "", ".json" })
            Assert.Equal(
                File.ReadAllText(_folder.PathOf(expected + ending)),
                File.ReadAllText(_folder.PathOf(actual + ending))
            );
    }

    /// <summary>Leaves a resume file with the first two genes.</summary>
    private void Interrupt(string output)
    {
        using var stop = new CancellationTokenSource();
        using var genotypes = Genotypes.Open(_bed, new() { Maf = 0.01, CallRate = 0.9 });
        NullModel model = NullModel.Fit(Table.Read(_folder.PathOf("large.txt")), "y ~ 1");
        var options = new ScanOptions
        {
            Out = _folder.PathOf(output),
            MinVariables = 2,
            TestOptions = new() { Threads = 1 },
        };
        var progress = new ProgressCallback(report =>
        {
            if (report.Done == 2)
                stop.Cancel();
        });
        Assert.ThrowsAny<OperationCanceledException>(() =>
            model.Scan(genotypes, Sets.Genes(_folder.PathOf("large.loc")), options, progress, stop.Token)
        );
    }
}
