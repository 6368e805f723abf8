using static Glmaspu.Tests.Genetics.SimulatedStudy;

namespace Glmaspu.Tests.Genetics;

/// <summary>Nothing that a set asks for is lost without a word.</summary>
public sealed class LossTests : IDisposable
{
    private const string Grch37Contig = "##contig=<ID=1,length=249250621>\n";

    private readonly SimulatedStudy _study = new();

    public void Dispose() => _study.Dispose();

    [Fact]
    public void APathwaySaysHowManyOfItsGenesWereTested()
    {
        _study.WriteVcf("one.vcf", [1, 2, 3, 4]);
        _study.Folder.Write("paths.gmt", "whole\tna\tA\tB\npart\tna\tB\tC\tUNKNOWN\n");

        (ScanResult scan, string warnings) = _study.Scan("--genotypes one.vcf --genes genes.loc --pathways paths.gmt");

        Assert.Null(scan.Rows[0]["warnings"]);
        Assert.Matches("1 of 3 genes were tested.*lacks: 'C'.*Without a location: 'UNKNOWN'", scan.Rows[1]["warnings"]);
        Assert.Contains("1 of 3 genes were tested", warnings);
        Expect.Close(_study.Burden([3, 4]), scan.Rows[1].PValue.Value);
    }

    [Fact]
    public void GenesOnOtherChromosomesAreNotBlamedOnTheBuild()
    {
        _study.Folder.Write("wide.loc", string.Concat(Enumerable.Range(2, 21).Select(k => $"G{k} {k} 50 450\n")));

        string warning = _study.Scan("--genes wide.loc").Warnings;

        Assert.StartsWith("20 genes of 21 lie on chromosomes that the genotypes lack", warning);
        Assert.DoesNotContain("build", warning);
        Assert.Contains("has no chromosome '3'", _study.Test("--genes wide.loc --set G3").Error);
    }

    [Fact]
    public void AbsentVariantsAndMissingWeightsAreNamed()
    {
        _study.Folder.Write("weights.txt", "v1 1\nv2 1\n");
        _study.Folder.Write("others.txt", "rs1 1\nrs2 1\n");

        CommandResult run = _study.Test("--set v1,v2,v3,rs9 --weights weights.txt");

        _study.ExpectBurden(run, [1, 2]);
        Assert.Matches("(?s)1 of 4 variants are not in.*'rs9'.*No weight was given for 'v3'", WarningsOf(run.Json));
        Assert.Contains("no weight given", _study.Test("--region 1 --weights others.txt").Error);
    }

    [Theory]
    [InlineData("g.vcf", Grch37Contig, "NCBI38.gene.loc", "", "GRCh38 by its name")]
    [InlineData(
        "g.vcf",
        "##reference=file:///refs/hs37d5.fa\n",
        "g.loc",
        "#!genome-build GRCh38.p14\n",
        "GRCh38 by its header"
    )]
    [InlineData("ukb_hg19.vcf", "", "g.loc", "E 17 83000000 83100000\n", "GRCh38 by positions past")]
    public void AnotherBuildIsWarnedOfOnceForTheScan(
        string vcf,
        string vcfHeader,
        string genes,
        string above,
        string sign
    )
    {
        _study.WriteVcf(vcf, [1, 2, 3, 4, 5, 6, 7, 8], header: vcfHeader);
        _study.Folder.Write(genes, above + Genes);

        (ScanResult scan, string warnings) = _study.Scan($"--genotypes {vcf} --genes {genes}");

        Assert.Contains(sign, warnings);
        Assert.All(scan.Rows, row => Assert.DoesNotContain("build", row["warnings"] ?? ""));
        Assert.Contains(sign, WarningsOf(_study.Test($"--genotypes {vcf} --genes {genes} --set A").Json));
    }

    [Fact]
    public void TheSameBuildIsNotWarnedOf()
    {
        _study.WriteVcf("g.vcf", [1, 2, 3, 4, 5, 6, 7, 8], header: Grch37Contig);
        _study.Folder.Write("NCBI37.3.gene.loc", Genes);

        Assert.DoesNotContain("build", _study.Scan("--genotypes g.vcf --genes NCBI37.3.gene.loc").Warnings);
    }
}
