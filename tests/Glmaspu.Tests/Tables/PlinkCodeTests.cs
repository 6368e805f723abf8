using Glmaspu.Tests.Genetics;
using Microsoft.Data.Analysis;
using static Glmaspu.Tests.Genetics.SimulatedStudy;

namespace Glmaspu.Tests.Tables;

/// <summary>PLINK's codes for missing are read as such where a file's type says so, and warned of elsewhere.</summary>
public sealed class PlinkCodeTests : IDisposable
{
    private readonly SimulatedStudy _study = new();

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData("a.fam", "f a 0 0 1 2\nf b 0 0 2 1\nf c 0 0 0 0\nf d 0 0 0 -9\n")]
    [InlineData("a.psam", "#IID\tSEX\tPHENO1\na\t1\t2\nb\t2\t1\nc\t0\t0\nd\tNA\t-9\n")]
    public void ZeroIsMissingInAPedigree(string name, string text)
    {
        DataFrame data = Table.Read(_study.Folder.Write(name, text));

        Assert.Equal([1, 2, null, null], data["SEX"].Cast<double?>());
        Assert.Equal([2, 1, null, null], data["PHENO1"].Cast<double?>());
    }

    [Fact]
    public void APedigreeOfMalesHasUnknownsButItsMeasurementsKeepTheirZeros()
    {
        DataFrame data = Table.Read(_study.Folder.Write("a.psam", "#IID SEX ldl site\na 1 0 north\nb 0 2.5 NONE\n"));

        Assert.Equal([1, null], data["SEX"].Cast<double?>());
        Assert.Equal([0, 2.5], data["ldl"].Cast<double?>());
        Assert.Equal(["north", null], data["site"].Cast<string>());
    }

    [Theory]
    [InlineData("a.fam", "f a 0 0 1 0\nf b 0 0 2 1\n", "they mean missing and control")]
    [InlineData("a.tsv", "IID\tsex\na\t1\nb\t2\nc\t0\n", "If 0 means unknown")]
    public void ACodeInDoubtIsWarnedOf(string name, string text, string warning) =>
        Assert.Contains(warning, Assert.Single(Table.Load(_study.Folder.Write(name, text)).Warnings));

    [Fact]
    public void AnOxfordFilesRowOfTypesIsNoSubject()
    {
        string path = _study.Folder.Write(
            "a.sample",
            Lines("ID_1 ID_2 missing sex age y ill\n0 0 0 D C P B", i =>
                $"s{i} s{i} 0 {i % 3} {_study.Age[i]} {_study.Y[i]} {i % 2}"
            )
        );

        _study.ExpectBurden(_study.Test("--data a.sample --region 1"), [1, 2, 3, 4]);
        Assert.Equal([null, 1, 2], Table.Read(path)["sex"].Cast<double?>().Take(3));
        Assert.Equal([0, 1, 0], Table.Read(path)["ill"].Cast<double?>().Take(3));
    }

    [Fact]
    public void AnOutcomeOfZeroOneAndTwoNamesTheOptionThatReadsItAsPlinkDoes()
    {
        // 20 subjects are missing, 20 are controls and 40 are cases.
        string path = _study.Folder.Write("cc.tsv", Lines("IID\tcc", i => $"s{i}\t{Math.Min(i % 4, 2)}"));
        string[] fit = ["fit", "--data", path, "--formula", "cc ~ 1", "--format", "json"];

        System.Text.Json.JsonElement coded = Shell.Glmaspu([.. fit, "--zero-is-missing"]).Json;

        Assert.Contains("--zero-is-missing", WarningsOf(Shell.Glmaspu(fit).Json));
        Assert.Equal(("binomial", 60), (coded.GetProperty("family").GetString(), coded.GetProperty("n").GetInt32()));
        Expect.Close(Math.Log(2), coded.GetProperty("coefficients")[0].GetProperty("estimate").GetDouble());
    }
}
