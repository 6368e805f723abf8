using static Glmaspu.Tests.Genetics.SimulatedStudy;

namespace Glmaspu.Tests.Genetics;

public sealed class SeveralFileTests : IDisposable
{
    private const string Pathway = "--genes genes.loc --pathways paths.gmt --set P";

    private readonly SimulatedStudy _study = new();

    public SeveralFileTests()
    {
        _study.WriteVcf("chr1.vcf", [1, 2, 3, 4]);
        _study.WriteVcf("chr2.vcf", [5, 6, 7, 8], [.. Everyone.Reverse()]);
        _study.Folder.Write("paths.gmt", "P\tna\tA\tD\n");
    }

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData("--genotypes chr{chr}.vcf")]
    [InlineData("--genotypes chr{chr}")]
    [InlineData("--genotypes chr2.vcf --genotypes chr1.vcf")]
    public void APathwaySpansFilesWhoseSamplesAreInAnyOrder(string files) =>
        _study.ExpectBurden(_study.Test($"{files} {Pathway}"), [1, 2, 7, 8]);

    [Fact]
    public void AScanOfSeveralFilesIsThatOfOne() =>
        Assert.Equal(
            _study.Scan("--genes genes.loc").Rows.Rows.Select(row => row.PValue),
            _study.Scan("--genotypes chr{chr}.vcf --genes genes.loc").Rows.Rows.Select(row => row.PValue)
        );

    [Fact]
    public void SubjectsThatOneFileLacksAreLeftOutWithAWarning()
    {
        _study.WriteVcf("chr2.vcf", [5, 6, 7, 8], Everyone[10..]);

        CommandResult run = _study.Test($"--genotypes chr{{chr}}.vcf {Pathway}");

        _study.ExpectBurden(run, [1, 2, 7, 8], Everyone[10..]);
        Assert.Contains("10 subjects are in some genotype files but not in all", WarningsOf(run.Json));
    }

    [Theory]
    [InlineData("--genotypes chr1.vcf --genotypes all.vcf", "would count twice")]
    [InlineData("--genotypes chr1.vcf --genotypes chr{chr}.vcf", "is given twice")]
    [InlineData("--genotypes other{chr}.vcf", "No file matches")]
    public void FilesThatDoNotMakeAStudyAreRefused(string files, string message)
    {
        CommandResult run = _study.Test($"{files} {Pathway}");

        Assert.Equal(2, run.Exit);
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("calls.bim", "calls.bed")]
    [InlineData("calls.fam", "calls.bed")]
    [InlineData("calls.pvar", "calls.pgen")]
    [InlineData("calls.psam", "calls.pgen")]
    [InlineData("multiallelic.pvar.zst", "multiallelic.pgen")]
    [InlineData("calls.sample", "calls.bgen")]
    [InlineData("indexed.bgen.bgi", "indexed.bgen")]
    [InlineData("indexed.vcf.gz.tbi", "indexed.vcf.gz")]
    public void AnyFileOfAFilesetOpensIt(string given, string opened)
    {
        using Genotypes genotypes = Genotypes.Open(Study.Fixture(given));

        Assert.Equal(Study.Fixture(opened), genotypes.Files[0]);
    }
}
