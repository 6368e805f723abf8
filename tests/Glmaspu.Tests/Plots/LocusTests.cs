using Glmaspu.Genetics;
using Glmaspu.Plots;
using Glmaspu.Tests.Scans;

namespace Glmaspu.Tests.Plots;

public class LocusTests
{
    [Fact]
    public void ALocusHasItsFlanksAndTheLdOfR()
    {
        using var genotypes = Genotypes.Open(ExampleData.Bed);
        TestResult result = ExampleData
            .Model("disease")
            .Aspu(genotypes.Select(Sets.Genes(ExampleData.GeneFile)["APP"]), new() { Draws = 100 });
        var locus = LocusPoints.Of(result);
        Assert.Equal("rs380417", locus.Points[0].Name);
        Assert.Equal(result.Variables, locus.Points.Count(point => point.IsInSet));
        Assert.Equal((27_152_862, 27_643_138), (locus.Shown.Start, locus.Shown.End));

        // Reference/README.md gives the command.
        Dictionary<string, double> expected = Table
            .Read(Repository.PathOf("tests/Glmaspu.Tests/Reference/app-ld.tsv"))
            .Rows.ToDictionary(row => (string)row[0], row => (double)row[1]);
        Assert.Equal(expected.Keys.Order(), locus.Points.Select(point => point.Name).Order());
        Assert.All(locus.Points, point => Assert.Equal(expected[point.Name], point.R2.Value, 1e-5));
        Assert.Contains(@"\u003ci>APP", ChartHtml.FigureJson(result.Plot("locus")));
    }

    [Fact]
    public void ARareVariantIsDrawnAtItsCalibratedPValue()
    {
        using var study = new Exome.ExomeStudy();
        NullModel model = study.Model("illness");
        TestResult result = model.Aspu(study.Genotypes.Region("1"), Exome.ExomeStudy.Quick);
        VariableScore top = result.Scores.Where(score => score.Locus.Count <= 3).MaxBy(score => score.Z);
        double drawn = LocusPoints.Of(result).Points.Single(point => point.Name == top.Name).Log10P;
        double normal = Math.Log10(2 * MathNet.Numerics.Distributions.Normal.CDF(0, 1, -top.Z));
        Assert.Equal(model.Test(study.Genotypes.Variants(top.Name), "burden").Log10P, drawn, 0.3);
        Assert.True(drawn > normal + 1, $"{drawn} against {normal}");
    }

    [Theory]
    [InlineData(
        "g.gtf",
        "1\ta\tgene\t101\t900\t.\t-\t.\tgene_id \"E1\"; gene_name \"G\";\n1\ta\texon\t101\t200\t.\t-\t.\tgene_id \"E1\";\n1\ta\texon\t801\t900\t.\t-\t.\tgene_id \"E1\";\n"
    )]
    [InlineData(
        "g.gff3",
        "1\ta\tgene\t101\t900\t.\t-\t.\tID=gene:E1;Name=G;gene_id=E1\n1\ta\tmRNA\t101\t900\t.\t-\t.\tID=t1;Parent=gene:E1\n1\ta\texon\t101\t200\t.\t-\t.\tParent=t1\n1\ta\texon\t801\t900\t.\t-\t.\tParent=t1\n"
    )]
    [InlineData("g.bed", "chr1\t100\t900\tG\t0\t-\t100\t900\t0\t2\t100,100,\t0,700,\n")]
    [InlineData("refFlat.txt", "G\tNM_1\tchr1\t-\t100\t900\t100\t900\t2\t100,800,\t200,900,\n")]
    public void GenesKeepTheirStrandAndExonsButNotTheirWindow(string name, string text)
    {
        using var folder = new ScratchFolder();
        GeneMap genes = Sets.Genes(folder.Write(name, text), window: 50).Origin.Genes;
        GeneShape gene = Assert.Single(genes.Within(new("1", 1, 1000), new Chromosomes(22)));
        Assert.Equal(("G", new Region("1", 101, 900), '-'), (gene.Name, gene.Span, gene.Strand.Value));
        Assert.Equal([(101L, 200L), (801L, 900L)], gene.Exons.Select(exon => (exon.Start, exon.End)));
    }
}
