using Glmaspu.Data;
using Glmaspu.Genetics;
using static Glmaspu.Tests.Genetics.Study;

namespace Glmaspu.Tests.Genetics;

/// <summary>What counts as a variant, and which allele. The counts of the awkward fixtures are plink2's and bcftools'.</summary>
public sealed class AlleleTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Formats =>
        ["awkward.vcf", "awkward.bcf", "awkward.pgen", "awkward.bed", "awkward.bgen"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public void CountsAreThoseOfPlinkAndBcftools(string name)
    {
        Dictionary<string, string[]> plink = Rows("awkward.acount").ToDictionary(row => row[0], row => row[2..]);
        Dictionary<string, string[]> bcftools = Rows("awkward.bcftools.txt")
            .ToDictionary(row => row[0], row => row[1..]);
        using Genotypes genotypes = Genotypes.Open(Fixture(name));
        GenotypeFile file = genotypes.Parts[0];
        SampleSelection everyone = file.Select([.. Enumerable.Range(0, 60)]);

        bool isBiallelic = name is "awkward.bed" or "awkward.bgen";
        Assert.Equal(isBiallelic ? 16 : 44, file.Variants.Count);
        for (int number = 0; number < file.Variants.Count; number++)
        {
            Variant variant = file.Variants[number];
            var counts = AlleleCounts.Of(file.Read(variant, everyone));
            string id = file.Variants.IdentityOf(number).Ids[0];
            Assert.All([plink[id], bcftools[id]], row =>
                Assert.Equal(
                    (id, Number(row[0].Split(',')[variant.Allele - 1]), Number(row[1])),
                    (id, counts.Alternate, counts.Total)
                )
            );
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void AStarIsNoVariantButASymbolicDeletionIs(string name)
    {
        using Genotypes genotypes = Genotypes.Open(Fixture(name));

        IColumnSource source = genotypes.Region("1:100-103").Open(genotypes.Cover(First(60)));

        Assert.Equal(["v1", "v2", "v4"], source.Names);
        Assert.Equal("v3", Assert.Single(source.Dropped).Name);
    }

    [Theory]
    [InlineData("calls")]
    [InlineData("dosages")]
    [InlineData("multiallelic")]
    [InlineData("awkward")]
    public void BcfHoldsWhatItsVcfDoes(string name) =>
        Assert.All([CountAlternate, new GenotypeOptions { HardCalls = true }], options =>
            Assert.Equal(
                ReadAll(Fixture(name + ".vcf"), First(256), options),
                ReadAll(Fixture(name + ".bcf"), First(256), options)
            )
        );

    [Theory]
    [InlineData("calls.bed")]
    [InlineData("calls.pgen")]
    [InlineData("calls.bgen")]
    [InlineData("calls.bcf")]
    public void AnySubjectsInAnyOrderGetTheirOwnCalls(string name)
    {
        string[][] records = [.. Rows("calls.vcf").Where(row => row[0] == "1")];
        using Genotypes genotypes = Genotypes.Open(Fixture(name));
        GenotypeFile file = genotypes.Parts[0];
        var random = new Random(1);
        foreach (int count in new[] { 1, 3, 32, 33, 150, 299, 301 })
        {
            int[] shuffled = [.. Enumerable.Range(0, 301).OrderBy(_ => random.Next()).Take(count)];
            Assert.All([shuffled, [.. shuffled.Order()]], (int[] samples) =>
            {
                var values = new double[count];
                foreach ((int number, string[] record) in records.Index())
                {
                    file.Read(file.Variants[number], file.Select(samples)).Column.Read(values);
                    IEnumerable<string> calls = samples.Select(sample => record[9 + sample]);
                    Assert.Equal(
                        calls.Select(call => call == "./." ? double.NaN : call.Count(allele => allele == '1')),
                        values
                    );
                }
            });
        }
    }

    [Theory]
    [InlineData("*")]
    [InlineData("<*>")]
    [InlineData("<NON_REF>")]
    public void APlaceholderBesideAnAlleleIsLeftOut(string placeholder) =>
        Assert.Equal(
            [
                [1, 0, 0],
            ],
            Read(new(), $"1 100 . A G,{placeholder} GT 0/1 0/2 0/0")
        );

    [Fact]
    public void EachAlleleButTheMajorOneCountsOnce()
    {
        // C is major, so the variants are the reference A and G.
        double[][] expected =
        [
            [0, 1, 0],
            [0, 0, 1],
        ];

        Assert.Equal(expected, Read(new(), "1 100 . A C,G GT 1/1 0/1 1/2"));
        Assert.Equal(expected, Read(new(), "1 100 . A C GT 1/1 0/1 0/1", "1 100 . A G GT 0/0 0/0 0/1"));
        Assert.Equal(
            [
                [2, 1, 1],
                [0, 0, 1],
            ],
            Read(CountAlternate, "1 100 . A C,G GT 1/1 0/1 1/2")
        );
    }

    [Theory]
    [InlineData(null, double.NaN, 1)]
    [InlineData(HalfCalls.Missing, double.NaN, 0)]
    [InlineData(HalfCalls.Haploid, 2, 0)]
    [InlineData(HalfCalls.Reference, 1, 0)]
    public void AHalfCallIsReadAsAskedOrWithAWarning(HalfCalls? rule, double dosage, int warnings)
    {
        string path = _folder.Write("half.vcf", Vcf("X 100 . A G GT 1/. 0/1 0/0"));
        using Genotypes genotypes = Genotypes.Open(path, CountAlternate with { HalfCalls = rule });

        IColumnSource source = Open(genotypes.Region("X"));

        Assert.Equal(
            [
                [dosage, 1, 0],
            ],
            Values(source, 3)
        );
        Assert.Equal(warnings, source.Warnings.Count(warning => warning.Contains("--half-calls haploid")));
    }

    [Theory]
    [InlineData("X 100 . A G DS 1 0.5 0", 1)]
    [InlineData("X 100 . A G GT:DS 1:1 0/1:0.5 0:0", 0)]
    [InlineData("1 100 . A G DS 1 0.5 0", 0)]
    public void DosagesThatDoNotSayWhoIsHaploidAreWarnedOf(string record, int warnings)
    {
        using Genotypes genotypes = Genotypes.Open(_folder.Write("dosages.vcf", Vcf(record)));

        Assert.Equal(warnings, Open(AllOf(genotypes)).Warnings.Count(warning => warning.Contains("DS without GT")));
    }

    [Fact]
    public void FemalesDoNotCountOnYAndANegativePositionIsSkipped()
    {
        // The males a, b and c have G, G and A. The five females are written as A/A, which would make G the minor allele.
        _folder.Write("y.fam", string.Concat("abcdefgh".Select((id, k) => $"{id} {id} 0 0 {(k < 3 ? 1 : 2)} -9\n")));
        _folder.Write("y.bim", "Y gone 0 -50 T C\nY y1 0 100 G A\n");
        File.WriteAllBytes(_folder.PathOf("y.bed"), [0x6C, 0x1B, 1, 0b10101010, 0, 0b11110000, 0xFF]);
        using Genotypes genotypes = Genotypes.Open(_folder.PathOf("y"), new() { CallRate = 1 });

        IColumnSource source = genotypes.Region("Y").Open(genotypes.Cover(WithIds("abcdefgh".Select(id => $"{id}"))));

        Assert.Equal(["y1"], source.Names);
        Assert.Equal(("A", 1, 3), (source.LocusOf(0).CountedAllele, source.LocusOf(0).Count, source.LocusOf(0).Total));
        Assert.Contains("1 variant with a negative position", Assert.Single(source.Warnings));
    }

    [Fact]
    public void BgenWithTheReferenceLastCountsTheAlternateWhenToldSo()
    {
        // plink2 wrote this one without ref-first.
        Assert.Equal(
            ReadAll(Fixture("calls.vcf"), First(301), CountAlternate),
            ReadAll(Fixture("calls-zstd.bgen"), First(301), CountAlternate with { RefLast = true })
        );
        Expect.Refused(() => Genotypes.Open(Fixture("calls.vcf"), new() { RefLast = true }), "is for BGEN files");
    }

    private double[][] Read(GenotypeOptions options, params string[] records) =>
        ReadAll(_folder.Write("alleles.vcf", Vcf(records)), WithIds("a", "b", "c"), options);
}
