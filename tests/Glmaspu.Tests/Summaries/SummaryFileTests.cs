using System.Text;
using Glmaspu.SetTests;
using Glmaspu.Tests.Scans;

namespace Glmaspu.Tests.Summaries;

public sealed class SummaryFileTests(SplitExome study) : IClassFixture<SplitExome>, IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void ShardsGiveWhatTheirScanGives()
    {
        string[] files = study.Files("illness");
        string[] shards =
        [
            .. Enumerable
                .Range(1, 2)
                .Select(index =>
                    study.Save(study.Part("illness", 0), _folder.PathOf($"illness0.{index}.gsum"), shard: new(index, 2))
                ),
        ];
        static IEnumerable<string> Rows(params string[] paths)
        {
            Cohorts cohorts = Cohorts.Open(paths);
            return
            [
                .. cohorts.Names,
                .. cohorts
                    .Scan(cohorts.Sets, new() { TestOptions = new() { Draws = 200 } })
                    .Rows.Select(row => row.Line),
            ];
        }
        Assert.Equal(Rows(files), Rows(shards[1], files[1], shards[0], files[2]));
        Expect.Refused(() => Cohorts.Open([shards[0], files[1]]), "missing", "2/2");
    }

    /// <summary>
    /// Fixtures/summaries-v1 holds three genes of the example data: <c>disease ~ age</c> in women and in men, and a Gaussian
    /// <c>plaques ~ age</c>. They are never made again. The p-values are from the scores and variances of R's two fits, added.
    /// </summary>
    [Fact]
    public void FormatOneOpens()
    {
        string folder = Repository.PathOf("tests/Glmaspu.Tests/Release/Fixtures/summaries-v1");
        Cohorts cohorts = Cohorts.Open([Path.Combine(folder, "north.gsum"), Path.Combine(folder, "south.gsum")]);
        Assert.Equal(["north", "south"], cohorts.Names);
        Assert.Equal(379, cohorts.N);
        ScanResult scan = cohorts.Scan(
            cohorts.Sets,
            new()
            {
                Test = "burden",
                TestOptions = new() { PValue = PValueMethod.Asymptotic },
            }
        );
        double[] expected = [0.0007137227, 0.3375694, 0.8217899];
        Assert.All(expected.Zip(scan.Rows), pair => Expect.Close(pair.First, pair.Second.PValue!.Value, 2e-3));
        Assert.InRange(cohorts.Aspu(cohorts["APP"]).PValue, 1e-10, 1e-8);

        Cohorts skewed = Cohorts.Open([Path.Combine(folder, "skewed.gsum")]);
        Assert.NotEmpty(skewed.Members[0].Header.Residual);
        Assert.InRange(skewed.Aspu(skewed["APP"]).PValue, 0.18, 0.36);
    }

    [Fact]
    public void CohortsThatDoNotMixAreRefused()
    {
        string first = study.Files("illness")[0];
        File.Copy(first, _folder.PathOf("copy.gsum"));
        Expect.Refused(() => Cohorts.Open([first, _folder.PathOf("copy.gsum")]), "same subjects");
        NullModel other = study.Part("illness", 0);
        string refitted = study.Save(
            NullModel.Fit(other.Subjects.Data, "illness ~ pc"),
            _folder.PathOf("refitted.gsum")
        );
        Expect.Refused(() => Cohorts.Open([first, refitted]), "same subjects");
        string otherOutcome = study.Save(NullModel.Fit(other.Subjects.Data, "sex ~ pc"), _folder.PathOf("sex.gsum"));
        Expect.Refused(() => Cohorts.Open([first, otherOutcome]), "same subjects");
        Expect.Refused(() => Cohorts.Open([first, study.Files("level")[1]]), "binomial", "gaussian");
        Expect.Refused(() => Cohorts.Open([first], new() { Hwe = 1e-6 }), "need the genotypes");
        Expect.Refused(() => Cohorts.Open([study.Exome.Traits]), "not a file of summaries");
    }

    [Fact]
    public void AFileThatIsCutOffOrChangedAnywhereIsRefused()
    {
        byte[] whole = File.ReadAllBytes(study.Files("illness")[0]);
        string path = _folder.PathOf("damaged.gsum");
        void Refuses(byte[] bytes, string cause)
        {
            File.WriteAllBytes(path, bytes);
            Expect.Refused(() => Cohorts.Open([path]), cause);
        }
        long[] boundaries = [.. new SummaryFile(study.Files("illness")[0]).List().Select(set => set.Link.Offset)];
        foreach (
            int place in Enumerable
                .Range(0, 40)
                .Select(k => 12 + (k * (whole.Length - 13) / 39))
                .Concat(boundaries.Select(offset => (int)offset))
        )
        {
            Refuses(whole[..place], "cut off or damaged");
            Refuses([.. whole[..place], (byte)(whole[place] ^ 4), .. whole[(place + 1)..]], "cut off or damaged");
        }
        Refuses([], "cut off");
        Refuses([.. whole, .. whole], "joined");
        Refuses([.. whole[..8], 2, .. whole[9..]], "Upgrade");
    }

    [Fact]
    public void AFileNamesNoSubjectAndNoPath()
    {
        var file = new SummaryFile(study.Files("level")[0]);
        string header = System.Text.Json.JsonSerializer.Serialize(file.Header, CohortJson.Default.CohortHeader);
        string sets = string.Concat(
            file.List().Select(set => Encoding.Latin1.GetString(SetCodec.Encode(file.Load(set.Link))))
        );
        Assert.Contains("v10", sets);
        Assert.DoesNotMatch(@"s\d{3}|exome|glmaspu-test", header + sets);
        Assert.InRange(new FileInfo(file.Path).Length, 1000, 150 * study.Genotypes.VariantCount);
    }

    [Fact]
    public void SavingGoesOnWhereItStoppedAndNeverReplacesAnotherFile()
    {
        byte[] whole = File.ReadAllBytes(study.Files("illness")[0]);
        string path = _folder.PathOf("again.gsum");
        File.WriteAllBytes(path + ".resume", whole[..^500]);
        List<long> starts = [];
        var options = new ScanOptions { SaveSummaries = path, MaxVariables = 0 };
        study
            .Part("illness", 0)
            .Scan(
                study.Genotypes,
                study.Genes,
                options,
                new ProgressCallback(step => starts.AddRange(step.Stage == "summaries" ? [step.Done] : []))
            );
        Assert.Equal([3], starts);
        Assert.Equal(whole, File.ReadAllBytes(path));
        Assert.False(File.Exists(path + ".resume"));
        Expect.Refused(() => study.Save(study.Part("illness", 1), path), "another scan", "--force");
        Expect.Refused(
            () =>
                study
                    .Part("illness", 0)
                    .Scan(study.Genotypes, study.Genes, options with { SaveSummaries = study.Exome.Bed, Force = true }),
            "not a file of summaries"
        );
    }

    [Fact]
    public void EachOutcomeHasAFileAndAModelWithoutScoresHasNone()
    {
        string[] scan =
        [
            "scan",
            "--data",
            study.Exome.Traits,
            "--genotypes",
            study.Exome.Bed,
            "--sets",
            study.Exome.PathOf("exome.setlist"),
            "--max-variables",
            "0",
            "--save-summaries",
        ];
        string[] outcomes = ["--outcomes", "illness,level", "--formula", "~ age"];
        Assert.Contains("{outcome}", Shell.Glmaspu([.. scan, _folder.PathOf("all.gsum"), .. outcomes]).Error);
        Assert.Equal(0, Shell.Glmaspu([.. scan, _folder.PathOf("{outcome}.gsum"), .. outcomes]).Exit);
        Assert.Equal(Family.Gaussian, Cohorts.Open([_folder.PathOf("level.gsum")]).Family);
        CommandResult refused = Shell.Glmaspu([
            "scan",
            "--data",
            ExampleData.Traits,
            "--formula",
            "plaques ~ age",
            "--family",
            "zip",
            "--genotypes",
            ExampleData.Bed,
            "--by",
            "chromosome",
            "--save-summaries",
            _folder.PathOf("zip.gsum"),
        ]);
        Assert.Equal(2, refused.Exit);
        Assert.Contains("cannot be saved from a zero-inflated", refused.Error);
    }

    public void Dispose() => _folder.Dispose();
}
