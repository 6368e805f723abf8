using CsCheck;
using Microsoft.Data.Analysis;
using Microsoft.DotNet.Interactive.CSharp;
using static Glmaspu.Tests.Genetics.SimulatedStudy;

namespace Glmaspu.Tests.Genetics;

/// <summary>Choosing subjects and variants.</summary>
public sealed class SubsetTests : IDisposable
{
    private static readonly DataFrame People = new(
        new StringDataFrameColumn("id", ["a", "b", "c", "d"]),
        new DoubleDataFrameColumn("age", [40, 50, 60, null]),
        new StringDataFrameColumn("sex", ["F", "M", "F", "F"]),
        new StringDataFrameColumn("seen on", ["2019-12-31", "2020-06-01", null, "2021-01-01"]),
        new DoubleDataFrameColumn("smokes", [1, 0, 0, 1])
    );

    private readonly SimulatedStudy _study = new();

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData("sex == 'F' & age > 50", "c")]
    [InlineData("age>=50", "bc")]
    [InlineData("!(age > 50)", "ab")]
    [InlineData("age > 50 | smokes", "acd")]
    [InlineData("sex == \"M\" | age < 50 & smokes == 0", "b")]
    [InlineData("not smokes and sex != 'M'", "c")]
    [InlineData("is.na(age)", "d")]
    [InlineData("id %in% c('a', 'd')", "ad")]
    [InlineData("`seen on` >= '2020-01-01'", "bd")]
    [InlineData("-1e2 < age", "abc")]
    [InlineData("smokes == TRUE", "ad")]
    public void AConditionKeepsTheRowsWhereItIsTrue(string condition, string ids) =>
        Assert.Equal(ids, string.Concat(Table.Subset(People, condition)["id"].Cast<string>()));

    [Theory]
    [InlineData("exp(age) > 1", "its only function is is.na()")]
    [InlineData("age > 1; age", "needs '&' or '|'")]
    [InlineData("40 < age < 60", "needs '&' or '|'")]
    [InlineData("sex == F", "Put quotes around a value")]
    [InlineData("'age' > 50", "neither is a column")]
    [InlineData("age == NA", "is.na(column)")]
    [InlineData("sex == 'female'", "has only 'F', 'M'")]
    [InlineData("sex > 'F'", "needs numbers")]
    [InlineData("(age > 50", "needs ')'")]
    public void AFaultyConditionIsExplained(string condition, string message) =>
        Expect.Refused(() => Table.Subset(People, condition), message);

    [Fact]
    public void AnyTextIsAConditionOrAClearError()
    {
        string[] words =
        [
            "age",
            "sex",
            "'F'",
            "'5'",
            "50",
            "TRUE",
            "==",
            "<",
            "&",
            "|",
            "!",
            "(",
            ")",
            "%in%",
            ",",
            "is.na",
            "`",
            "'",
        ];

        Seeded.Check(Gen.Int[0, words.Length - 1].Array[0, 5], 3000, chosen =>
        {
            string text = string.Join(' ', chosen.Select(word => words[word]));
            Assert.True(Record.Exception(() => Table.Subset(People, text)) is null or GlmaspuException, text);
        });
    }

    [Theory]
    [InlineData("s3\ns5\n")]
    [InlineData("s3 s3\ns5 s5\n")]
    [InlineData("#FID\tIID\n0\ts3\n0\ts5\n")]
    [InlineData("reason,sample\nwithdrew,s3\nrelated,s5\n")]
    public void ListsOfSamplesReadTheSame(string text)
    {
        string list = _study.Folder.Write("list.txt", text);
        DataFrame traits = Table.Read(_study.PathOf("traits.tsv"));

        Assert.Equal(["s3", "s5"], Table.KeepSamples(traits, list)["IID"].Cast<string>());
        _study.ExpectBurden(
            _study.Test("--region 1 --exclude-samples list.txt"),
            [1, 2, 3, 4],
            [.. Everyone.Except([3, 5])]
        );
    }

    [Fact]
    public void ListedSamplesAndVariantsThatAreAbsentAreWarnedOf()
    {
        _study.Folder.Write("samples.txt", "s0\nS1\n");
        _study.Folder.Write("variants.txt", "v1\n1:200:G:A\nrs7\n");

        CommandResult run = _study.Test("--region 1 --exclude-samples samples.txt --variants variants.txt");

        _study.ExpectBurden(run, [1, 2], Everyone[1..]);
        Assert.Contains("1 of the 2 samples", WarningsOf(run.Json));
        Assert.Contains("1 of the 3 variants to keep", WarningsOf(run.Json));
    }

    [Fact]
    public async Task FrequenciesAreThoseOfTheAnalysedSubjectsInEveryInterface()
    {
        const string Condition = "sex == 'F' & age > 45";
        int[] subjects = [.. Everyone.Skip(4).Where(i => IsFemale(i) && _study.Age[i] > 45)];
        int[] Rare(int[] among) =>
            [.. Enumerable.Range(1, 8).Where(v => among.Average(i => _study.Calls[v - 1][i]) / 2 <= 0.25)];
        Assert.NotEqual(Rare(Everyone), Rare(subjects));
        string list = _study.Folder.Write("keep.txt", string.Join('\n', Everyone.Skip(4).Select(i => $"s{i}")));
        const string Options = "--set v1,v2,v3,v4,v5,v6,v7,v8 --samples keep.txt --max-maf 0.25";
        double expected = _study.Burden(Rare(subjects), subjects);

        _study.ExpectBurden(_study.Test(Options, "--subset", Condition), Rare(subjects), subjects);

        DataFrame data = Table.Subset(Table.KeepSamples(Table.Read(_study.PathOf("traits.tsv")), list), Condition);
        using Genotypes genotypes = Genotypes.Open(_study.PathOf("all.vcf"), new() { MaxMaf = 0.25 });
        Expect.Close(
            expected,
            NullModel
                .Fit(data, "y ~ age")
                .Test(Study.AllOf(genotypes), "burden", new() { PValue = PValueMethod.Asymptotic })
                .PValue
        );

        using var notebook = new KernelFixture();
        await notebook.Start();
        IEnumerable<string> words = _study
            .Command("test", Options, "--subset", Condition)
            .Where(word => word is not ("--format" or "json"));
        await notebook.Succeed(
            $"#!glmaspu {string.Join(' ', words.Select(word => word.Contains(' ') ? $"\"{word}\"" : word))} --name result"
        );
        Assert.True(
            notebook.Kernel.ChildKernels.OfType<CSharpKernel>().Single().TryGetValue("result", out TestResult result)
        );
        Expect.Close(expected, result.PValue);
    }
}
