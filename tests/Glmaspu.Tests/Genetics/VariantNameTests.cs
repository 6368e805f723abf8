using Glmaspu.Data;
using static Glmaspu.Tests.Genetics.Study;

namespace Glmaspu.Tests.Genetics;

public sealed class VariantNameTests : IDisposable
{
    private static readonly string[] Sites =
    [
        "chr1 100 rs1;rs2 A G",
        "chr1 200 del AT A",
        "chr1 300 forward C T",
        "chr1 300 mirror T C",
        "chr1 400 1:400 C G",
        "chr1 400 beside C A",
        "chr1 500 padded CAA TAA",
        "chr1 600 large C <DEL>",
        "chrX 700 onX G T",
    ];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("rs2", "rs1;rs2")]
    [InlineData("rs1;rs2", "rs1;rs2")]
    [InlineData("1:100", "rs1;rs2")]
    [InlineData("1:100:A:G", "rs1;rs2")]
    [InlineData("1:100:g:a", "rs1;rs2")]
    [InlineData("chr1_100_A_G_b38", "rs1;rs2")]
    [InlineData("1-100-A-G", "rs1;rs2")]
    [InlineData("1:100_A/G", "rs1;rs2")]
    [InlineData("1:100A>G", "rs1;rs2")]
    [InlineData("1:100:A:C", "")]
    [InlineData("1:100:T:C", "")]
    [InlineData("2:100:A:G", "")]
    [InlineData("1:200:AT:A", "del")]
    [InlineData("1:200:A:AT", "")]
    [InlineData("1:300:T:C", "mirror")]
    [InlineData("1:300", "forward mirror")]
    [InlineData("1:400", "1:400")]
    [InlineData("1:500:C:T", "padded")]
    [InlineData("1:600:C:<DEL>", "large")]
    [InlineData("23:700:G:T", "onX")]
    public void ANameMeansTheSameInSetsListsAndWeights(string name, string meant)
    {
        string[] expected = meant.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string path = _folder.Write("names.vcf", Vcf([.. Sites.Select(site => site + " GT 0/1 0/0 0/0")]));
        using Genotypes plain = Genotypes.Open(path);
        using Genotypes excluding = Genotypes.Open(path, new() { ExcludeVariants = new HashSet<string> { name } });
        IColumnSource all = Open(AllOf(plain));
        var weights = Weights.Read(_folder.Write("weights.txt", $"variant\tweight\n{name}\t3\n"));

        Assert.Equal(expected, Open(plain.Variants(name)).Names);
        Assert.Equal(expected, all.Names.Except(Open(AllOf(excluding)).Names));
        Assert.Equal(expected, all.Names.Where((_, column) => weights.Of(all, column, [], 0) == 3));
    }

    [Fact]
    public void TheMirrorOfAnIndelIsPointedOut()
    {
        using Genotypes genotypes = Genotypes.Open(_folder.Write("indel.vcf", Vcf("1 200 . AT A GT 0/1 0/0 0/0")));

        Assert.Contains("the other way round", Assert.Single(Open(genotypes.Variants("1:200:A:AT")).Warnings));
    }
}
