using Glmaspu.Data;
using Glmaspu.Tests.Tables;
using static Glmaspu.Tests.Genetics.Study;

namespace Glmaspu.Tests.Genetics;

/// <summary>Which samples and variants a set takes from a file.</summary>
public sealed class SelectionTests : IDisposable
{
    private static readonly string[] Unsorted =
    [
        "chrX 7 x G A GT 0/1 0/0 0/0",
        "chr10 5 ten G A GT 0/1 0/0 0/0",
        "chr2 30 twice G A GT 0/1 0/0 0/0",
        "chr2 10 . G A GT 1/1 0/1 0/0",
        "chr2 20 split G A,T GT 1/2 0/2 0/0",
        "chr2 40 twice G C GT 0/1 0/0 0/0",
        "chr2 10 . G A GT 0/1 0/0 0/0",
    ];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("2", "2:10:G:A 2:10:G:A#2 2:20:G:A 2:20:G:T 2:30:G:A 2:40:G:C")]
    [InlineData("chr2:20-30", "2:20:G:A 2:20:G:T 2:30:G:A")]
    [InlineData("2:21-29", "")]
    [InlineData("Chr10:1-1,000", "ten")]
    [InlineData("23:7", "x")]
    [InlineData("3", "")]
    public void RegionsIncludeBothEnds(string region, string names)
    {
        using Genotypes genotypes = OpenUnsorted();

        Assert.Equal(names, string.Join(' ', genotypes.Region(region).Open(WithIds("a", "b", "c")).Names));
    }

    [Fact]
    public void VariantsAreFoundByIdOrDescription()
    {
        using Genotypes genotypes = OpenUnsorted();

        IColumnSource source = genotypes
            .Variants("x", "twice", "chr2:20:T:G", "2:10:G:A#2", "x", "10:5", "rs0")
            .Open(WithIds("a", "b", "c"));

        Assert.Equal(["2:10:G:A#2", "2:20:G:T", "2:30:G:A", "2:40:G:C", "ten", "x"], source.Names);
        Assert.Equal(new Locus("2", 20, "T", "G,A"), PlaceOf(source, 1));
        Assert.Equal("rs0 (not in the genotype file)", Assert.Single(source.Dropped).ToString());
    }

    [Fact]
    public void ChromosomesComeInNaturalOrder()
    {
        using Genotypes genotypes = OpenUnsorted();

        Assert.Equal(
            [("2", 10, 40, 6), ("10", 5, 5, 1), ("X", 7, 7, 1)],
            Sets.Chromosomes(genotypes)
                .Select(set => (set.Name, (int)set.Start, (int)set.End, genotypes.CountVariants(set)))
        );
    }

    [Fact]
    public void OtherSpeciesKeepTheirAutosomes()
    {
        string vcf = _folder.Write(
            "x.vcf",
            Vcf("23 1 a G A GT 0/1 0/0 0/0", "25 1 b G A GT 0/1 0/0 0/0", "30 1 c G A GT 0/1 0/0 0/0")
        );
        using Genotypes cattle = Genotypes.Open(vcf, new GenotypeOptions { Autosomes = 29 });

        Assert.Equal(["23", "25", "X"], Sets.Chromosomes(cattle).Select(set => set.Name));
    }

    [Fact]
    public void TheMinorAlleleIsThatOfTheAnalyzedSamples()
    {
        using Genotypes genotypes = Genotypes.Open(_folder.Write("x.vcf", Vcf("1 1 v G A GT 1/1 0/1 0/0")));
        IColumnSource first = genotypes.Region("1").Open(WithIds("a", "b")),
            last = genotypes.Region("1").Open(WithIds("c", "b"));

        Assert.Equal(("G", "A"), (first.LocusOf(0).CountedAllele, last.LocusOf(0).CountedAllele));
        Assert.Equal(
            [
                [0, 1],
                [0, 1],
            ],
            [.. Values(first, 2), .. Values(last, 2)]
        );
    }

    [Fact]
    public void SamplesAreMatchedByIdInAnyOrder()
    {
        using Genotypes genotypes = Genotypes.Open(
            _folder.Write("x.vcf", Vcf("1 1 v G A GT 1/1 0/1 0/0")),
            CountAlternate
        );
        Subjects subjects = WithIds("c", "stranger", null, "a", "B");
        VariableSet set = genotypes.Region("1");

        Subjects covered = set.Cover(subjects);
        IColumnSource source = set.Open(covered);

        Assert.Equal([0, 3], covered.Rows);
        Assert.Same(covered, genotypes.Region("2").Cover(subjects));
        Assert.Same(covered, set.Cover(covered));
        Assert.Equal(
            [
                [0, 2],
            ],
            Values(source, 2)
        );
        Assert.StartsWith("2 of 5 subjects matched by id among the 3 samples", source.Notes[0]);
        Assert.Contains("'B'", Assert.Single(source.Warnings));
    }

    [Fact]
    public void PlinksJoinedIdsMatchFidAndIid()
    {
        string vcf = _folder.Write("x.vcf", Vcf("1 1 v G A GT 1/1 0/1 0/0").Replace("\ta\tb\tc", "\tf_1\tf_2\tg_1"));

        Assert.Equal(
            [
                [0, 2],
            ],
            ReadAll(vcf, Everyone(TextTables.Load("FID IID\ng 1\nf 1\n").Data), CountAlternate)
        );
    }

    [Theory]
    [InlineData("1 2", "'1', '2'. IDs in")]
    [InlineData("1 2", "'001', '002', '003' and 298 more")]
    [InlineData("001 002 001", "duplicated in the table: '001'")]
    public void UnusableIdsShowBothSides(string ids, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<GlmaspuException>(() => ReadAll(Fixture("calls.bed"), WithIds(ids.Split(' ')))).Message
        );

    private Genotypes OpenUnsorted() => Genotypes.Open(_folder.Write("unsorted.vcf", Vcf(Unsorted)));
}
