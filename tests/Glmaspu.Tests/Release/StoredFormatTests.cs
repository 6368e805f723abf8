namespace Glmaspu.Tests.Release;

/// <summary>
/// Fixtures/v1 holds files that Glmaspu 0.1.0 wrote, by the command in <see cref="Scan"/>: a whole scan, its two shards, and a resume file
/// with two rows. They are never made again: a later version must open them as they are.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public StoredFormatTests()
    {
        foreach (string file in Directory.GetFiles(Repository.PathOf("tests/Glmaspu.Tests/Release/Fixtures/v1")))
            File.Copy(file, _folder.PathOf(Path.GetFileName(file)));
    }

    [Fact]
    public void AVersionOneScanOpensWhole()
    {
        ScanResult scan = ScanResult.Read(_folder.PathOf("scan.tsv"));
        string[][] lines = [.. File.ReadLines(_folder.PathOf("scan.tsv")).Select(line => line.Split('\t'))];
        Assert.Equal(["first", "=second", "absent", "last"], scan.Rows.Select(row => row.Set));
        Assert.Equal(
            lines
                .Skip(1)
                .Select(cells =>
                    cells[6] == "NA"
                        ? null
                        : (double?)double.Parse(cells[6], System.Globalization.CultureInfo.InvariantCulture)
                ),
            scan.Rows.Select(row => row.PValue)
        );
        Assert.Empty(lines[0].Except(scan.ToDataFrame().Columns.Select(column => column.Name)));
        Assert.Contains("Glmaspu 0.1.0 with seed 7", scan.MethodsParagraph());
        Assert.Equal(0, Scan("scan.tsv").Exit);
    }

    [Fact]
    public void VersionOneShardsMerge() =>
        Assert.Equal(
            ScanResult.Read(_folder.PathOf("scan.tsv")).ToDataFrame().ToMarkdown(),
            ScanResult.Merge(_folder.PathOf("shard1.tsv"), _folder.PathOf("shard2.tsv")).ToDataFrame().ToMarkdown()
        );

    [Fact]
    public void AVersionOneResumeFileIsResumed()
    {
        long saved = -1;
        NullModel
            .Fit(Table.Read(_folder.PathOf("table.csv")), "y ~ z1")
            .Scan(
                Sets.Read(_folder.PathOf("sets.gmt")),
                new()
                {
                    Out = _folder.PathOf("unfinished.tsv"),
                    Test = "aspu,skat",
                    TestOptions = new()
                    {
                        Seed = 7,
                        Powers = [1, 2],
                        Standardize = true,
                        Threads = 1,
                    },
                },
                new ProgressCallback(report => saved = saved < 0 ? report.Done : saved)
            );
        Assert.Equal(2, saved);
        Assert.Equal(
            ScanResult.Read(_folder.PathOf("scan.tsv")).Rows.Take(3).Select(row => row.PValue),
            ScanResult.Read(_folder.PathOf("unfinished.tsv")).Rows.Take(3).Select(row => row.PValue)
        );
    }

    [Fact]
    public void ALaterFormatAsksForAnUpgrade()
    {
        _folder.Write(
            "scan.tsv.json",
            File.ReadAllText(_folder.PathOf("scan.tsv.json")).Replace("\"formatVersion\": 1", "\"formatVersion\": 99")
        );
        Expect.Refused(() => ScanResult.Read(_folder.PathOf("scan.tsv")), "format 99", "Upgrade");
    }

    public void Dispose() => _folder.Dispose();

    private CommandResult Scan(string output) =>
        Shell.Glmaspu(
            "scan",
            "--data",
            _folder.PathOf("table.csv"),
            "--formula",
            "y ~ z1",
            "--sets",
            _folder.PathOf("sets.gmt"),
            "--test",
            "aspu,skat",
            "--seed",
            "7",
            "--powers",
            "1,2",
            "--standardize",
            "--out",
            _folder.PathOf(output)
        );
}
