using Glmaspu.Data;
using Glmaspu.Tests.Tables;
using static Glmaspu.Tests.Genetics.Study;

namespace Glmaspu.Tests.Genetics;

/// <summary>Simulated VCF files, converted by plink2 (Fixtures/Genotypes/make.sh), must read as what was simulated.</summary>
public sealed class FormatTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("calls.vcf", 301, 0)]
    [InlineData("calls.vcf.gz", 301, 0)]
    [InlineData("calls.bed", 301, 0)]
    [InlineData("calls.pgen", 301, 0)]
    [InlineData("calls.bgen", 301, 0)]
    [InlineData("multiallelic.vcf", 256, 0)]
    [InlineData("multiallelic.pgen", 256, 0)]
    [InlineData("phased.bgen", 256, 0)]
    [InlineData("dosages.vcf", 256, 0)]
    [InlineData("dosages.pgen", 256, 1.0 / 32768)] // Half of a .pgen's step.
    [InlineData("dosages.bgen", 256, 1.0 / 32768 + 2.0 / 65535)] // That, and a step of each of two 16-bit probabilities.
    public void EveryFormatHoldsTheSimulatedDosages(string file, int samples, double tolerance)
    {
        double[][] expected = Simulated(file.Split('.')[0] + ".vcf"),
            read = ReadAll(Fixture(file), First(samples), CountAlternate);

        Assert.Equal(expected.Length, read.Length);
        for (int j = 0; j < expected.Length; j++)
            Assert.Equal(expected[j], read[j], (a, b) => a.Equals(b) || Math.Abs(a - b) <= tolerance);
    }

    [Theory]
    [InlineData("calls.vcf.gz")]
    [InlineData("calls.bed")]
    [InlineData("calls.pgen")]
    [InlineData("calls.bgen")]
    [InlineData("calls-zstd.bgen")] // Its reference allele comes last.
    public void EveryFormatCountsTheSameMinorAllele(string file)
    {
        using Genotypes source = Genotypes.Open(Fixture("calls.vcf")),
            converted = Genotypes.Open(Fixture(file));
        IColumnSource expected = AllOf(source).Open(First(301)),
            read = AllOf(converted).Open(First(301));

        Assert.Equal(expected.Names, read.Names);
        Assert.Equal(
            expected.Names.Select((_, j) => PlaceOf(expected, j)),
            read.Names.Select((_, j) => PlaceOf(read, j))
        );
        Assert.Equal(Values(expected, 301), Values(read, 301));

        // v27 (G/A) and v28 (G/T) are exact ties.
        IColumnSource ties = converted.Variants("v27", "v28").Open(First(301));
        Assert.Equal(
            [new Locus("1", 2700, "A", "G"), new Locus("2", 2800, "G", "T")],
            [PlaceOf(ties, 0), PlaceOf(ties, 1)]
        );
    }

    [Theory]
    [InlineData("dosages.vcf")]
    [InlineData("dosages.pgen")]
    [InlineData("dosages.bgen")]
    public void HardCallsCanBeAskedFor(string file)
    {
        double[][] read = ReadAll(Fixture(file), First(256), CountAlternate with { HardCalls = true });

        Assert.Equal(
            Simulated("dosages.vcf")[..9].Select(row => row.Select(dosage => Math.Round(dosage)).ToArray()),
            read[..9]
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void GzipIsReadWholeOrInBlocksThatSplitRecords(bool blocks)
    {
        static byte[] Block(byte[] data)
        {
            byte[] body = TextTables.Gzip(data)[10..];
            return
            [
                0x1F,
                0x8B,
                8,
                4,
                0,
                0,
                0,
                0,
                0,
                0xFF,
                6,
                0,
                (byte)'B',
                (byte)'C',
                2,
                0,
                .. BitConverter.GetBytes((ushort)(body.Length + 17)),
                .. body,
            ];
        }
        byte[] text = File.ReadAllBytes(Fixture("calls.vcf")),
            end = File.ReadAllBytes(Fixture("calls.vcf.gz"))[^28..];
        File.WriteAllBytes(
            _folder.PathOf("x.vcf.gz"),
            blocks ? [.. text.Chunk(500).SelectMany(Block), .. end] : TextTables.Gzip(text)
        );

        Assert.Equal(Simulated("calls.vcf"), ReadAll(_folder.PathOf("x.vcf.gz"), First(301), CountAlternate));
    }

    [Theory]
    [InlineData("calls.bed")]
    [InlineData("calls.pgen")]
    [InlineData("calls.vcf.gz")]
    [InlineData("calls-zstd.bgen")]
    public void ThreadsReadTheSameValues(string file)
    {
        using Genotypes genotypes = Genotypes.Open(Fixture(file));
        Subjects subjects = First(301);
        double[][] alone = ReadAll(Fixture(file), subjects);

        double[][][] together =
        [
            .. ParallelEnumerable
                .Range(0, 16)
                .WithDegreeOfParallelism(4)
                .Select(_ => Values(AllOf(genotypes).Open(subjects), 301)),
        ];

        Assert.All(together, values =>
            Assert.True(values.SelectMany(row => row).SequenceEqual(alone.SelectMany(row => row)))
        );
    }

    [Theory]
    [InlineData("1 5 v G A GT 0|1 1|1 0/0", 1, 2, 0)]
    [InlineData("1 5 v G A GT ./1 1/. 0/1", double.NaN, double.NaN, 1)]
    [InlineData("X 5 v G A GT 1 0 .", 2, 0, double.NaN)]
    [InlineData("1 5 v G A GT |0|1 /1/1 0/0", 1, 2, 0)]
    [InlineData("1 5 v G A GT:DP:DS 0/1:7:0.9 1/1 0/0:3:.", 0.9, 2, 0)]
    [InlineData("1 5 v G A DS 0.25 . 2.001", 0.25, double.NaN, 2)]
    [InlineData("X 5 v G A GT:DS 1:0.75 0/1:0.75 0:0", 1.5, 0.75, 0)]
    public void VcfCallsBecomeDosages(string record, double a, double b, double c) =>
        Assert.Equal(
            [
                [a, b, c],
            ],
            ReadAll(
                _folder.Write("x.vcf", Vcf(record).ReplaceLineEndings("\r\n")),
                WithIds("a", "b", "c"),
                CountAlternate
            )
        );

    [Theory]
    [InlineData("1 5 v G A GT 0/1/1 0/0 0/0", "polyploid")]
    [InlineData("1 5 v G A GP 1,0,0 1,0,0 0,1,0", "only GP")]
    [InlineData("1 5 v G A GT 0/2 0/0 0/0", "allele '2'")]
    [InlineData("1 5 v G A DS 2.5 0 0", "DS is '2.5'")]
    [InlineData("1 5 v G A DS 0,5 0 0", "DS is '0,5'")]
    [InlineData("1 5 v G A GT 0/1 0/0", "line 3 has 11 fields instead of 12")]
    [InlineData("27 5 v G A GT 0/1 0/0 0/0", "number of autosomes")]
    public void VcfFaultsAreNamed(string record, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<GlmaspuException>(() => ReadAll(_folder.Write("x.vcf", Vcf(record)), WithIds("a", "b", "c")))
                .Message
        );

    [Fact]
    public void MultiallelicBgenIsSplit()
    {
        // Uncompressed, 8 bits. The genotypes' order is 00 01 11 02 12 (22); a is 0/2, b is 1/2 or 2/2 at 1:4, c is a haploid 1.
        byte[] block = [3, 0, 0, 0, 3, 0, 1, 2, 2, 2, 1, 0, 8, 0, 0, 0, 255, 0, 0, 0, 0, 0, 51, 0, 255];
        byte[] variant =
        [
            0,
            0,
            1,
            0,
            (byte)'v',
            1,
            0,
            (byte)'1',
            5,
            0,
            0,
            0,
            3,
            0,
            .. "\x1\0\0\0G\x1\0\0\0A\x1\0\0\0T"u8,
            (byte)block.Length,
            0,
            0,
            0,
        ];
        File.WriteAllBytes(
            _folder.PathOf("x.bgen"),
            [20, 0, 0, 0, 20, 0, 0, 0, 1, 0, 0, 0, 3, 0, 0, 0, .. "bgen"u8, 8, 0, 0, 0, .. variant, .. block]
        );
        string samples = _folder.Write("project.sample", "ID_1 ID_2 missing\n0 0 0\na a 0\nb b 0\nc c 0\n");

        Assert.Equal(
            [
                [0, 0.2, 2],
                [1, 1.8, 0],
            ],
            ReadAll(_folder.PathOf("x.bgen"), WithIds("a", "b", "c"), CountAlternate with { SampleFile = samples })
        );
        Assert.Contains(
            "does not name its samples",
            Assert.Throws<GlmaspuException>(() => Genotypes.Open(_folder.PathOf("x.bgen"))).Message
        );
    }

    [Fact]
    public void FixedWidthPgenIsRead()
    {
        // Mode 3: the calls 0, missing and missing, then the dosages 0, 1.5 and missing.
        File.WriteAllBytes(
            _folder.PathOf("x.pgen"),
            [0x6C, 0x1B, 3, 1, 0, 0, 0, 3, 0, 0, 0, 0x40, 0b111100, 0, 0, 0, 0x60, 0xFF, 0xFF]
        );
        _folder.Write("x.pvar", "#CHROM POS ID REF ALT\n1 5 v G A\n");
        _folder.Write("x.psam", "#IID\na\nb\nc\n");

        Assert.Equal(
            [
                [0, 1.5, double.NaN],
            ],
            ReadAll(_folder.PathOf("x"), WithIds("a", "b", "c"), CountAlternate)
        );
    }

    /// <summary>The alternate alleles' dosages in a simulated VCF, by plain string handling, without the monomorphic variants.</summary>
    private static double[][] Simulated(string vcf) =>
        [
            .. Rows(vcf)
                .SelectMany(row =>
                    Enumerable
                        .Range(1, row[4].Split(',').Length)
                        .Select(allele =>
                            row[9..]
                                .Select(field =>
                                    field.Split(':') switch
                                    {
                                        [_, not "." and var dosage] => Number(dosage),
                                        var parts when parts[0].Contains('.') => double.NaN,
                                        var parts => 2
                                            * parts[0]
                                                .Split('/', '|')
                                                .Average(each => Number(each) == allele ? 1.0 : 0),
                                    }
                                )
                                .ToArray()
                        )
                )
                .Where(dosages => dosages.Any(dosage => dosage > 0) && dosages.Any(dosage => dosage < 2)),
        ];
}
