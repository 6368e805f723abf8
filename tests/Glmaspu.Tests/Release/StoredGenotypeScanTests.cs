using Glmaspu.Scans;
using Glmaspu.Tests.Scans;

namespace Glmaspu.Tests.Release;

/// <summary>
/// Each format's fixtures hold a scan of <see cref="LargeStudy"/>, its two shards, and a resume file with two rows, written
/// by the build that brought in the format. They are never made again.
/// </summary>
public sealed class StoredGenotypeScanTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AScanOpensIsKnownAsFinishedAndEqualsItsMergedShards(int format)
    {
        Restore(format);
        ScanResult scan = Read("genes.tsv");
        Assert.Equal([format], scan.Record.Engines);
        Assert.Equal(0, Scan("genes.tsv").Exit);
        ScanResult merged = ScanResult.Merge(_folder.PathOf("genes1.tsv"), _folder.PathOf("genes2.tsv"));
        Assert.Equal(scan.ToDataFrame().ToMarkdown(), merged.ToDataFrame().ToMarkdown());
        Assert.Equal([format], merged.Record.Engines);
        Assert.Empty(merged.Warnings);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AResumedScanKeepsItsRowsAndNamesTheirEngine(int format)
    {
        Restore(format);
        Assert.Equal(0, Scan("genes-unfinished.tsv").Exit);
        ScanResult resumed = Read("genes-unfinished.tsv");
        Assert.Equal(
            Read("genes.tsv").Rows.Take(2).Select(row => row.PValue),
            resumed.Rows.Take(2).Select(row => row.PValue)
        );
        Assert.Equal(new[] { format, ScanRecord.CurrentEngine }.Distinct(), resumed.Record.Engines);
        Assert.Equal(format != ScanRecord.CurrentEngine, resumed.Warnings.Any(text => text.Contains("engines")));

        LargeStudy.ChangeOneCall(_folder.PathOf("large.bed"), LargeStudy.Genes[0]);
        Assert.Contains("'genotypes'", Scan("genes-unfinished.tsv").Error);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ChangedGenotypesStopAResume(int format)
    {
        Restore(format);
        LargeStudy.ChangeOneCall(_folder.PathOf("large.bed"), LargeStudy.Genes[0]);
        Assert.Contains("'genotypes'", Scan("genes-unfinished.tsv").Error);
    }

    [Fact]
    public void AReleasedShardMergesWithANewOneOfTheSameGenotypesOnly()
    {
        Restore(1);
        ScanResult Merge() => ScanResult.Merge(_folder.PathOf("genes1.tsv"), _folder.PathOf("new.tsv"));
        Scan("new.tsv", "--shard", "2/2");
        Assert.Contains(Merge().Warnings, text => text.Contains("engines 1 and 2"));

        LargeStudy.ChangeOneCall(_folder.PathOf("large.bed"), LargeStudy.Genes[0]);
        Expect.Refused(Merge, "'genotypes'");
    }

    /// <summary>The keys that Glmaspu 0.1.0 wrote.</summary>
    [Fact]
    public void ReleasedOptionsKeepTheirKeys()
    {
        const string Released =
            "min-variables max-variables min-genes max-genes p-value powers weights beta0 standardize draws precision "
            + "bandwidth seed splits training-share screening keep rothman environment interact-with penalty basis lambda "
            + "tau l1-ratio concavity support folds maf mac call-rate hwe prune id-column allele hard-calls autosomes";
        Type[] options = [typeof(ScanOptions), typeof(TestOptions), typeof(PenaltyOptions), typeof(GenotypeOptions)];
        IEnumerable<string> keys = options
            .SelectMany(type => type.GetProperties())
            .Select(option => SettingKeys.Of(option.Name));
        Assert.Empty(Released.Split(' ').Except(keys));
    }

    public void Dispose() => _folder.Dispose();

    private void Restore(int format)
    {
        LargeStudy.Write(_folder);
        foreach (
            string file in Directory.GetFiles(
                Repository.PathOf($"tests/Glmaspu.Tests/Release/Fixtures/v{format}"),
                "genes*"
            )
        )
            File.Copy(file, _folder.PathOf(Path.GetFileName(file)));
    }

    private ScanResult Read(string name) => ScanResult.Read(_folder.PathOf(name));

    private CommandResult Scan(string output, params string[] more) =>
        Shell.Glmaspu(LargeStudy.ScanCommand(_folder, output, more));
}
