using Glmaspu.Genetics;

namespace Glmaspu.Tests.Exome;

/// <summary>Each layout says the same of a substitution, a record with two alternate alleles, a deletion and an insertion.</summary>
public sealed class AnnotationFileTests : IDisposable
{
    private const string Expected =
        "A: rs1 stop_gained, 1:200:G:A missense_variant, 1:200:G:T synonymous_variant, 1:300:GAC:G frameshift_variant, 1:400:T:TCC frameshift_variant; "
        + "B: rs1 intron_variant";

    private const string VepVcf = """
        ##fileformat=VCFv4.2
        ##INFO=<ID=AF,Number=A,Type=Float,Description="Frequency">
        ##INFO=<ID=CSQ,Number=.,Type=String,Description="Consequence annotations from Ensembl VEP. Format: Allele|Consequence|SYMBOL|Gene|CADD_PHRED">
        #CHROM POS ID REF ALT QUAL FILTER INFO
        chr1 100 . C T . . MAX_AF=1;AF=0.5;CSQ=T|missense_variant|A|ENSG1|30,T|splice_region_variant&stop_gained|A|ENSG1|35,T|intron_variant|B|ENSG2|
        chr1 200 . G A,T . . AF=0.25,1e-05;CSQ=T|synonymous_variant|A|ENSG1|2,A|missense_variant|A|ENSG1|20
        chr1 300 . GAC GACAC,G . . AF=.,.;CSQ=ACAC|intron_variant|A|ENSG1|,-|frameshift_variant|A|ENSG1|
        chr1 400 . T TCC . . CSQ=CC|frameshift_variant|A|ENSG1|
        """;

    private const string SnpEffVcf = """
        ##fileformat=VCFv4.2
        ##INFO=<ID=LOF,Number=.,Type=String,Description="Predicted loss of function. Format: 'Gene_Name | Gene_ID'">
        ##INFO=<ID=ANN,Number=.,Type=String,Description="Functional annotations: 'Allele | Annotation | Gene_Name | Gene_ID | ERRORS / WARNINGS / INFO' ">
        #CHROM POS ID REF ALT QUAL FILTER INFO
        1 100 . C T . . ANN=T|stop_gained|A|ENSG1|,T|intron_variant|B|ENSG2|;LOF=(A|ENSG1)
        1 200 . G A . . ANN=T|stop_gained|A|ENSG1|,A|missense_variant|A|ENSG1|
        1 200 . G T . . ANN=T|synonymous_variant|A|ENSG1|
        1 300 . GAC G . . ANN=G|frameshift_variant|A|ENSG1|
        1 400 . T TCC . . ANN=TCC|frameshift_variant&splice_region_variant|A|ENSG1|
        """;

    private const string VepTable = """
        ## ENSEMBL VARIANT EFFECT PREDICTOR
        ## Extra column keys, with "quotes
        #Uploaded_variation Location Allele Gene Consequence Extra
        rs1 1:100 T ENSG1 stop_gained,splice_region_variant IMPACT=HIGH;SYMBOL=A;CADD_PHRED=35
        rs1 1:100 T ENSG2 intron_variant SYMBOL=B
        rs2 1:200 A ENSG1 missense_variant SYMBOL=A;CADD_PHRED=20
        rs2 1:200 T ENSG1 synonymous_variant SYMBOL=A;CADD_PHRED=2
        1_301_AC/- 1:301-302 - ENSG1 frameshift_variant SYMBOL=A
        1_401_-/CC 1:400-401 CC ENSG1 frameshift_variant SYMBOL=A
        rs9 1:900 G - intergenic_variant -
        """;

    private const string SnpSiftTable = """
        CHROM POS REF ALT ANN[*].ALLELE ANN[*].GENE ANN[*].EFFECT
        1 100 C T T,T A,B stop_gained&splice_region_variant,intron_variant
        1 200 G A,T A,T A,A missense_variant,synonymous_variant
        1 300 GAC G G A frameshift_variant
        1 400 T TCC TCC A frameshift_variant
        """;

    private const string Saige = """
        A var 1:100:C:T 1:200_G/A 1:200:G:T 1:300:GAC:G 1:400:T:TCC
        A anno stop_gained missense_variant synonymous_variant frameshift_variant frameshift_variant
        A weight 35 20 2 NA NA
        B var rs1
        B anno intron_variant
        B weight 35
        """;

    private const string RegenieWithDomains = """
        rs1 A head stop_gained
        1:200:G:A A head missense_variant
        1:200:G:T A head synonymous_variant
        1:300:GAC:G A tail frameshift_variant
        1:400:T:TCC A tail frameshift_variant
        rs1 B head intron_variant
        """;

    private const string Cadd = """
        ## CADD
        #Chrom Pos Ref Alt RawScore PHRED
        1 100 C A 0.1 1
        1 100 C T 5.1 35
        1 200 G A 2.2 20
        1 200 G T -0.3 2
        """;

    private readonly ScratchFolder _folder = new();
    private readonly Genotypes _genotypes;

    public AnnotationFileTests() =>
        _genotypes = Genotypes.Open(
            Write(
                """
                ##fileformat=VCFv4.2
                #CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b
                1 100 rs1 C T . . . GT 0/1 0/0
                1 200 rs2 G A,T . . . GT 0/1 0/2
                1 300 . GAC G . . . GT 0/1 0/0
                1 400 . T TCC . . . GT 0/1 0/0
                1 400 . TCC T . . . GT 0/1 0/0
                """,
                "genotypes.vcf"
            )
        );

    [Theory]
    [InlineData(VepVcf)]
    [InlineData(SnpEffVcf)]
    [InlineData(VepTable)]
    [InlineData(SnpSiftTable)]
    [InlineData(Saige)]
    [InlineData(RegenieWithDomains)]
    public void EveryLayoutGivesTheSameAnnotations(string text)
    {
        Masks masks = Read(text);
        IEnumerable<string> genes = masks.Genes.Select(gene =>
        {
            IEnumerable<string> variants = gene
                .Members.OrderBy(name => name != "rs1")
                .ThenBy(name => name, StringComparer.Ordinal);
            return $"{gene.Name}: {string.Join(", ", variants.Select(name => $"{name} {masks.Annotations.Within(gene).Values.Single(found => found.Variant == name).Label}"))}";
        });
        Assert.Equal(Expected, string.Join("; ", genes));
    }

    [Theory]
    [InlineData(VepVcf, "CADD_PHRED")]
    [InlineData(VepTable, "cadd_phred")]
    [InlineData(Saige, "weight")]
    [InlineData(Cadd, "PHRED")]
    [InlineData("rs1 A LoF 35\n1:200:G:A A missense 20\n1:200:G:T A synonymous 2", "4")]
    public void EveryLayoutGivesTheSameScores(string text, string field) =>
        Assert.Equal(
            new Dictionary<string, double>
            {
                ["rs1"] = 35,
                ["1:200:G:A"] = 20,
                ["1:200:G:T"] = 2,
            },
            VariantNumbers.Scores(Write(text), field, _genotypes)
        );

    [Theory]
    [InlineData(VepVcf)]
    [InlineData("#CHROM ID REF ALT ALT_FREQS OBS_CT\n1 rs1 C T 0.5 4\n1 rs2 G A,T 0.25,1e-05 4")]
    [InlineData("rs1 0.5\n1:200:A:G 0.75\nchr1-200-G-T 0,00001")]
    public void EveryLayoutGivesTheSameFrequencies(string text) =>
        Assert.Equal(
            new Dictionary<string, double>
            {
                ["rs1 1:100:C:T"] = 0.5,
                ["rs2 1:200:G:A"] = 0.25,
                ["rs2 1:200:G:T"] = 1e-5,
            },
            VariantNumbers.Frequencies(Write(text), null, _genotypes)
        );

    /// <summary>A cell that is also a heading, positions from R and pandas, a repeated header, and a spreadsheet's quotes.</summary>
    [Theory]
    [InlineData("variant gene annotation type\nrs1 A stop_gained SNP\n1:300:GAC:G A frameshift_variant indel")]
    [InlineData(
        "chr pos ref alt gene anno\n1 1e+02 C T A stop_gained\nchr pos ref alt gene anno\n1 300.0 GAC G A frameshift_variant"
    )]
    [InlineData(
        "## VEP\n#Uploaded_variation Gene Consequence\nrs1 A \"stop_gained,intron_variant\"\n1:300:GAC:G A frameshift_variant"
    )]
    public void NoRowIsLostToTheWayATableWasSaved(string text)
    {
        Masks masks = Read(text);
        Assert.Equal(
            ["rs1 stop_gained", "1:300:GAC:G frameshift_variant"],
            masks.Annotations.Within(masks.Genes["A"]).Values.Select(found => $"{found.Variant} {found.Label}")
        );
    }

    [Fact]
    public void WhatGoesUnusedIsCounted()
    {
        string said = Read("rs1 A LoF\nrs2 A LoF\nrs7 A LoF\n1:300:GAC:G A missense(5/5)").ToString();
        Assert.Contains(
            "2 variants have an annotation, and 4 have none. 1 annotation matched no variant, such as 'rs7'",
            said
        );
        Assert.Contains("could not be tied to one allele and went unused, the first on line 2", said);
        Assert.Contains("The standard masks do not take 'missense(5/5)'", said);
    }

    [Theory]
    [InlineData("rs1 A LoF\nrs1 A damaging", "line 2")]
    [InlineData("rs1 A LoF\nrs2 A", "line 2")]
    [InlineData("chr pos ref alt gene anno\n1 100-101 C T A LoF", "'100-101' is not a position")]
    [InlineData("rs5 A LoF", "same genome build")]
    [InlineData("rs1 A damaging", "No mask takes")]
    [InlineData("A var rs1 rs2\nA anno lof", "line 2")]
    [InlineData("##fileformat=VCFv4.2\n1 100 . C T . . .", "neither VEP's CSQ")]
    public void AFaultyFileIsRefused(string text, string cause) => Expect.Refused(() => Read(text), cause);

    [Fact]
    public void AFrequencyAboveOneOrAFieldThatIsNotThereIsRefused()
    {
        Expect.Refused(() => VariantNumbers.Frequencies(Write("rs1 12"), null, _genotypes), "'12' is not a frequency");
        Expect.Refused(
            () => VariantNumbers.Scores(Write(VepVcf), "CADD_PHERD", _genotypes),
            "Did you mean 'CADD_PHRED'"
        );
    }

    public void Dispose()
    {
        _genotypes.Dispose();
        _folder.Dispose();
    }

    private Masks Read(string text) => Masks.Read(_genotypes, new() { Annotations = Write(text) });

    /// <summary>With tabs for the spaces, except in the lines of prose.</summary>
    private string Write(string text, string name = "notes.txt") =>
        _folder.Write(
            name,
            string.Concat(
                text.Split('\n')
                    .Select(line =>
                        (line.StartsWith("##", StringComparison.Ordinal) ? line : line.Replace(' ', '\t')) + "\n"
                    )
            )
        );
}
