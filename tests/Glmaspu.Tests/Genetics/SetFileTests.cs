using System.Text;
using Glmaspu.Genetics;
using Glmaspu.Tests.Tables;
using static Glmaspu.Tests.Genetics.Study;

namespace Glmaspu.Tests.Genetics;

public sealed class SetFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("g.loc", "A 1 101 200\nB X 5 1e+05\n")]
    [InlineData("g.loc", "A\tchr1\t101\t200\t+\tALPHA\r\n\r\nB\tX\t5\t100000\t-\tBETA")]
    [InlineData("g.bed", "chr1\t100\t200\tA\nchrX\t4\t100000\tB\t0\t+\n")]
    [InlineData("g.txt", "track name=genes\nchr1\t100\t200\tA\nchrX\t4\t100000\tB\n")]
    [InlineData("g.txt", "#chrom\tchromStart\tchromEnd\tname\nchr1\t100\t200\tA\nchrX\t4\t100000\tB\n")]
    [InlineData("glist", "1 101 200 A\nX 5 100000 B\n")]
    [InlineData(
        "g.csv",
        "Gene start (bp),Gene end (bp),Gene name,Chromosome/scaffold name\n101,200,A,1\n5,\"100,000\",B,X\n"
    )]
    public void GeneLayoutsReadTheSame(string name, string text) =>
        Assert.Equal(
            [("A", "1", 91, 210), ("B", "X", 1, 100_010)],
            Sets.Genes(_folder.Write(name, text), window: 10)
                .Select(gene => (gene.Name, gene.Chromosome, (int)gene.Start, (int)gene.End))
        );

    [Theory]
    [InlineData("A 1 100 200\nB 1 300 250\n", "line 2: the end, 250, is before")]
    [InlineData("A 1 100 200\nB 1 300\nC 1 5 6\n", "line 2: there is no end")]
    [InlineData("A 1 1x0 200\nB 1 300 400\nC 1 5 6\n", "line 1: the start '1x0'")]
    [InlineData("chr1 NA 200 A\nchr1 300 400 B\n", "line 1: the start 'NA'")]
    [InlineData("just words\n", "no gene locations")]
    public void GeneFaultsAreNamed(string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<GlmaspuException>(() => Sets.Genes(_folder.Write("g.loc", text))).Message
        );

    [Fact]
    public void GenesAreFoundByNameOrSymbol()
    {
        SetCollection genes = Sets.Genes(_folder.Write("g.loc", "1 19 100 200 - A1BG\n351 21 300 400 - APP\n"));

        Assert.Equal(("21", "351"), (genes["351"].Chromosome, genes["app"].Name));
        Assert.Contains("Did you mean 'A1BG'?", Assert.Throws<GlmaspuException>(() => genes["A1GB"]).Message);
    }

    [Fact]
    public void TheExampleGenesHoldTheVariantsWithinThem()
    {
        using Genotypes genotypes = Genotypes.Open(Repository.PathOf("data/eur.bed"));
        SetCollection genes = Sets.Genes(Repository.PathOf("data/genes.loc"));
        ILookup<string, double> positions = File.ReadLines(Repository.PathOf("data/eur.bim"))
            .Select(line => line.Split('\t'))
            .ToLookup(row => row[0], row => Number(row[3]));

        Assert.Equal(
            File.ReadLines(Repository.PathOf("data/genes.loc"))
                .Select(line => line.Split('\t'))
                .Select(row => (row, Start: Number(row[2]), End: Number(row[3])))
                .Select(gene => (gene.row[0], positions[gene.row[1]].Count(at => at >= gene.Start && at <= gene.End))),
            genes.Select(gene => (gene.Name, genotypes.CountVariants(gene)))
        );
        Assert.Equal(150, Sets.Pathways(Repository.PathOf("data/pathways.gmt"), genes).Count);
    }

    [Fact]
    public void AVariantInTwoGenesOfAPathwayCountsOnce()
    {
        using Genotypes genotypes = Genotypes.Open(Fixture("calls.bed"));
        SetCollection genes = Sets.Genes(_folder.Write("g.loc", "A 1 400 600\nB 1 500 700\nC 23 2900 2900\n"));

        SetCollection pathways = Sets.Pathways(
            _folder.Write("p.gmt", "P\tsome words, here\tC\tB\tA\tB\tLOST\nEMPTY\t\tLOST\n"),
            genes
        );

        Assert.Equal(["v4", "v5", "v6", "v7", "v29"], genotypes.Select(pathways["P"]).Open(First(301)).Names);
        Assert.Equal([5, 0], pathways.Select(genotypes.CountVariants));
        Assert.Contains("'LOST'", Assert.Single(pathways.Warnings));
    }

    [Theory]
    [InlineData("s.txt", "S v1\nT v3\nS v2\nS v1\n")]
    [InlineData("s.csv", "set,variant\nS,v1\nS,v2\nT,v3\n")]
    [InlineData("s.csv", "set,variant,note\nS,v1,x\nS,v2,\nT,v3,y\n")]
    [InlineData("s.tsv", "SNP\tGene\nv1\tS\nv2\tS\nv3\tT\n")]
    [InlineData("s.setlist", "S 1 100 v1,v2\nT 1 300 v3\n")]
    [InlineData("s.setlist", "S 1 100 v1,v2\nT 1 300 v3,v3\n")]
    [InlineData("s.setlist", "S\t1\t100\tv1,v2\nT\t1\t300\tv3,\n")]
    [InlineData("s.gmt", "S\tna\tv1\tv2\tv1\t\t\nT\t\tv3\n")]
    public void ListLayoutsReadTheSame(string name, string text) =>
        Assert.Equal(
            ["S: v1 v2", "T: v3"],
            Sets.Read(_folder.Write(name, text)).Select(set => $"{set.Name}: {string.Join(' ', set.Members)}")
        );

    [Fact]
    public void ANameALineIsOneSet() =>
        Assert.Equal(["v1", "v2"], Sets.Read(_folder.Write("hits.txt", "v1\nv2\n"))["hits"].Members);

    [Theory]
    [InlineData("s.txt", "S v1\nS v2 v3\nT v4\n", "line 2")]
    [InlineData("s.gmt", "S\tna\tv1\nS\tna\tv2\n", "already on line 1")]
    [InlineData("s.txt", "A 1 100 200\nB 1 300 400\n", "give it as the genes")]
    public void ListFaultsAreNamed(string name, string text, string message) =>
        Assert.Contains(message, Assert.Throws<GlmaspuException>(() => Sets.Read(_folder.Write(name, text))).Message);

    [Theory]
    [InlineData("a 0.5\nb -2\n")]
    [InlineData("weight\tprobe\n0.5\ta\n-2\tb\n")]
    [InlineData("snp;beta\na;0,5\nb;-2\n")]
    [InlineData("chr,variant,weight\n1,a,5e-1\n1,b,-2\n1,b,-2\n")]
    public void WeightLayoutsReadTheSame(string text) =>
        Assert.Equal(
            new Dictionary<string, double> { ["a"] = 0.5, ["b"] = -2 },
            WeightFile.Read(_folder.Write("w.txt", text))
        );

    [Theory]
    [InlineData("a NA\nb 1\n", "line 1: the weight of 'a' is 'NA'")]
    [InlineData("a 1\na 2\n", "line 2: 'a' already has")]
    [InlineData("a 1 2\nb 1 2\n", "add a header")]
    public void WeightFaultsAreNamed(string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<GlmaspuException>(() => WeightFile.Read(_folder.Write("w.txt", text))).Message
        );

    [Theory]
    [InlineData("A 1 100 200\nB X 300 400\n")]
    [InlineData("S 1 100 v1,v2\nT 1 300 v3\n")]
    [InlineData("name,weight\na,1\nb,2\n")]
    public void MutatedListsAreReadOrRefused(string text)
    {
        string path = _folder.PathOf("list.txt");

        Assert.All<Action>([() => Sets.Genes(path), () => Sets.Read(path), () => WeightFile.Read(path)], read =>
            Assert.Empty(Mutations.Escapes(Encoding.UTF8.GetBytes(text), path, read))
        );
    }
}
