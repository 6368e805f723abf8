namespace Glmaspu.Tests.Genetics;

/// <summary>The gene and set files of other programs.</summary>
public sealed class ForeignSetFileTests : IDisposable
{
    private const string Exons = "\t201\t250\t2\t100,250,\t150,300,\n";

    private readonly SimulatedStudy _study = new();

    public void Dispose() => _study.Dispose();

    /// <summary>Each has a gene G from 101 to 300, counted from 1, so that an error of one base takes in v1 or loses v3.</summary>
    [Theory]
    [InlineData(
        "gencode.gtf",
        "##format: gtf\nchr1\tX\tgene\t101\t300\t.\t+\t.\tgene_id \"ENSG01.2\"; gene_name \"G\";\nchr1\tX\texon\t101\t150\t.\t+\t.\tgene_id \"ENSG01.2\"; gene_name \"G\";\n"
    )]
    [InlineData(
        "exons.gtf",
        "1\tX\texon\t101\t150\t.\t-\t.\tgene_id \"G\"; transcript_id \"t\";\n1\tX\texon\t250\t300\t.\t-\t.\tgene_id \"G\"; transcript_id \"t\";\n"
    )]
    [InlineData(
        "ensembl.gff3",
        "##gff-version 3\n1\tX\tchromosome\t1\t9000\t.\t.\t.\tID=chromosome:1\n1\tX\tncRNA_gene\t101\t300\t.\t+\t.\tID=gene:ENSG01;Name=G\n###\n##FASTA\n>1\nACGT\n"
    )]
    [InlineData("refseq.txt", "NC_000001.11\tX\tgene\t101\t300\t.\t+\t.\tID=gene-G;Name=G;description=a%3Bb\n")]
    [InlineData("refFlat.txt", "G\tNM_1\tchr1\t+\t100\t220" + Exons + "G\tNM_2\tchr1\t+\t150\t300" + Exons)]
    [InlineData("refGene.txt", "585\tNM_1\tchr1\t+\t100\t300\t201\t250\t1\t100,\t300,\t0\tG\tcmpl\tcmpl\t0,\n")]
    [InlineData("ucsc.txt", "#geneName\tname\tchrom\tstrand\ttxStart\ttxEnd\nG\tNM_1\tchr1\t+\t100\t300\n")]
    [InlineData(
        "mart_export.txt",
        "Gene stable ID,Gene start (bp),Gene end (bp),Chromosome/scaffold name,Gene name\nENSG01,101,300,1,G\nENSG02,1,9000,1,\nENSG03,1,9000,HG1_PATCH,G\n"
    )]
    [InlineData(
        "biomaRt.tsv",
        "ensembl_gene_id\thgnc_symbol\tchromosome_name\tstart_position\tend_position\nENSG01\tG\t1\t101\t300\n"
    )]
    public void AGeneHasTheSameVariantsInEveryLayout(string name, string text)
    {
        _study.Folder.Write(name, text);

        _study.ExpectBurden(_study.Test($"--genes {name} --set G"), [2, 3]);
    }

    [Theory]
    [InlineData("P A C\nQ B C D\n")]
    [InlineData("P\tA\tC\nQ\tB\tD\n")]
    [InlineData("P\tA C\nQ\tB C D\n")]
    [InlineData("P A C\n")]
    [InlineData("P\thttps://example.org/P\tA\tC\nQ\thttps://example.org/Q\tB\n")]
    public void MagmasSetsKeepTheirFirstGene(string text)
    {
        _study.Folder.Write("sets.txt", text);

        _study.ExpectBurden(_study.Test("--genes genes.loc --pathways sets.txt --set P"), [1, 2, 5, 6]);
    }

    [Theory]
    [InlineData("# window_up = 0\n# window_down = 0\nG\t1:50:350\tv1\tv3\nH\t2:1:9\tNA\n")]
    [InlineData("G 1 100 v1,v3\nH 2 100 v5,v6,v7\n")]
    [InlineData("G\t1\t100\t1:100:A:G,1:300:A:G\nH\t2\t100\t2:100:A:G\n")]
    [InlineData("G var 1:100:A:G 1:300:A:G\nG anno lof missense\nH var 2:100:A:G\nH anno lof\n")]
    [InlineData("G\t1:100_A/G\t1:300_A/G\nH\t2:100_A/G\t2:200_A/G\n")]
    public void ListsOfMagmaRegenieAndSaigeReadTheSame(string text)
    {
        _study.Folder.Write("sets.txt", text);

        _study.ExpectBurden(_study.Test("--sets sets.txt --set G"), [1, 3]);
    }

    [Fact]
    public void ATitleAboveMagmasSetsIsWarnedOf() =>
        Assert.Contains(
            "line 1: 'My sets' was read as a set without members",
            Assert.Single(Sets.Pathways(_study.Folder.Write("sets.txt", "My sets\nP\tA\tC\nQ\tB\tC\tD\n")).Warnings)
        );

    [Fact]
    public void ASaigeGroupFileGivesWeights()
    {
        _study.Folder.Write("groups.txt", "G var v1 v3\nG anno lof lof\nG weight 2 1\n");

        CommandResult run = _study.Test("--sets groups.txt --set G --weights groups.txt");

        Expect.Close(_study.Burden([1, 1, 3]), run.Json.GetProperty("pValue").GetDouble());
    }
}
