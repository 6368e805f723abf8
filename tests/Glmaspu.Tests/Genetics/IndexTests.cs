using System.Text;
using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Tests.Tables;
using static Glmaspu.Tests.Genetics.Study;

namespace Glmaspu.Tests.Genetics;

/// <summary>The indexes are from tabix, bcftools and bgenix. What a region holds is taken from the VCF's text.</summary>
public sealed class IndexTests : IDisposable
{
    private static readonly string[][] Records =
    [
        .. Encoding
            .UTF8.GetString(Unpacked(Fixture("indexed.vcf.gz")))
            .Split('\n')
            .Where(line => line is [not '#', ..])
            .Select(line => line.Split('\t')),
    ];

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Indexes =>
        ["indexed.vcf.gz.tbi", "indexed.vcf.gz.csi", "indexed.bcf.csi", "indexed.bgen.bgi"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Indexes))]
    public void AnIndexFindsTheRecordsOfARegion(string index)
    {
        using Genotypes genotypes = Genotypes.Open(Copy(index), CountAlternate);
        Assert.True(genotypes.Parts[0].IsIndexed);
        Assert.Empty(genotypes.Warnings);

        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            string[] record = Records[random.Next(Records.Length)];
            int start = Math.Max(1, (int)Number(record[1]) + random.Next(-1, 2));
            ExpectRegion(genotypes, record[0], start, start + random.GetItems([0, 1, 20_000, 200_000], 1)[0]);
        }
        ExpectRegion(genotypes, "1", 1, 100_000_000);
        ExpectRegion(genotypes, "10", 90_000_000, 100_000_000);
        ExpectRegion(genotypes, "3", 1, 100_000_000);
    }

    [Theory]
    [MemberData(nameof(Indexes))]
    public void OneRegionIsReadWithoutTheRestOfTheFile(string index)
    {
        string path = Copy(index);
        using Genotypes genotypes = Genotypes.Open(path, CountAlternate);
        List<long> offsets = [];
        void Note(string file, long offset, long count) => offsets.AddRange(file == path ? [offset] : []);

        ReadWatch.During(Note, () => ExpectRegion(genotypes, "10", 3_000_000, 3_200_000));

        Assert.True(offsets.Min() > new FileInfo(path).Length / 2);
    }

    [Theory]
    [MemberData(nameof(Indexes))]
    public void AnIndexOfOtherDataIsNoticed(string index)
    {
        string path = Copy(index);
        File.Copy(Fixture(Path.GetFileName(path).Replace("indexed", "calls")), path, overwrite: true);
        File.SetLastWriteTimeUtc(_folder.PathOf(index), DateTime.UtcNow);
        using Genotypes genotypes = Genotypes.Open(path);

        IColumnSource source = genotypes.Region("1:400-600").Open(genotypes.Cover(First(301)));

        Assert.Equal(["v4", "v5", "v6"], source.Names);
        Assert.Contains($"{index}' does not fit the genotypes", Assert.Single(source.Warnings));
    }

    [Theory]
    [MemberData(nameof(Indexes))]
    public void AnIndexDoesNotHideTheBuild(string index)
    {
        using Genotypes genotypes = Genotypes.Open(Copy(index));
        SetCollection genes = Sets.Genes(_folder.Write("NCBI38.gene.loc", "G 1 1 90000\n"));

        IColumnSource gene = genotypes.Select(genes["G"]).Open(genotypes.Cover(First(30)));

        Assert.Contains("is GRCh37 by positions", Assert.Single(gene.Warnings));
    }

    [Fact]
    public void AnIndexOlderThanItsFileIsNotUsed()
    {
        string path = Copy("indexed.bcf.csi");
        File.SetLastWriteTimeUtc(path + ".csi", DateTime.UtcNow.AddHours(-1));
        using Genotypes genotypes = Genotypes.Open(path, CountAlternate);

        Assert.Contains("is older than the genotypes", Assert.Single(genotypes.Warnings));
        ExpectRegion(genotypes, "2", 1, 500_000);
    }

    /// <summary>Unpacked, an index has no checksum, so this is also a test of one that is whole but wrong.</summary>
    [Theory]
    [InlineData("indexed.vcf.gz.tbi", false)]
    [InlineData("indexed.vcf.gz.tbi", true)]
    [InlineData("indexed.vcf.gz.csi", true)]
    [InlineData("indexed.bcf.csi", false)]
    [InlineData("indexed.bcf.csi", true)]
    [InlineData("indexed.bgen.bgi", false)]
    public void ADamagedIndexNeverChangesTheData(string index, bool unpacked)
    {
        string path = Copy(index);
        byte[] bytes = unpacked ? Unpacked(Fixture(index)) : File.ReadAllBytes(Fixture(index));
        var random = new Random(1);
        int reads = 0;
        int trials = 0;

        List<string> escapes = Mutations.Escapes(bytes, _folder.PathOf(index), () =>
        {
            trials++;
            using Genotypes genotypes = Genotypes.Open(path, CountAlternate);
            foreach (string chromosome in new[] { "1", "2", "10" })
            {
                int start = random.Next(1, 4_000_000);
                ExpectRegion(genotypes, chromosome, start, start + 100_000);
            }
            reads++;
        });

        Assert.Empty(escapes);
        Assert.Equal(trials, reads);
    }

    [Fact]
    public void AListThatMatchesNothingIsReportedDespiteAnIndex()
    {
        using Genotypes genotypes = Genotypes.Open(
            Copy("indexed.bcf.csi"),
            new()
            {
                ExcludeVariants = new HashSet<string> { "v1", "rs1" },
            }
        );

        Assert.Contains("1 of the 2 variants to exclude are not in", Assert.Single(genotypes.Warnings));
    }

    private static int ExpectRegion(Genotypes genotypes, string chromosome, int start, int end)
    {
        string[][] within =
        [
            .. Records.Where(record =>
                record[0] == chromosome && Number(record[1]) >= start && Number(record[1]) <= end
            ),
        ];
        IColumnSource source = genotypes.Region($"chr{chromosome}:{start}-{end}").Open(genotypes.Cover(First(30)));

        Assert.Equal(within.Select(record => record[2]), source.Names);
        foreach ((string[] record, double[] values) in within.Zip(Values(source, 30)))
            Assert.True(
                record[9..]
                    .Select(call => call == "./." ? double.NaN : call.Count(allele => allele == '1'))
                    .SequenceEqual(values)
            );
        return within.Length;
    }

    /// <summary>Copies an index and its genotypes, whose path it returns. A checkout does not keep their times in order.</summary>
    private string Copy(string index)
    {
        string genotypes = Path.GetFileNameWithoutExtension(index);
        foreach (string name in new[] { genotypes, index })
            File.WriteAllBytes(_folder.PathOf(name), File.ReadAllBytes(Fixture(name)));
        return _folder.PathOf(genotypes);
    }
}
