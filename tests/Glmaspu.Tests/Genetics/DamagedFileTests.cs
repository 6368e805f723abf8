using CsCheck;
using Glmaspu.Tests.Tables;
using static Glmaspu.Tests.Genetics.Study;

namespace Glmaspu.Tests.Genetics;

public sealed class DamagedFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("calls.bed", "calls.bed")]
    [InlineData("calls.bed", "calls.bim")]
    [InlineData("calls.bed", "calls.fam")]
    [InlineData("calls.pgen", "calls.pgen")]
    [InlineData("calls.pgen", "calls.pvar")]
    [InlineData("calls.pgen", "calls.psam")]
    [InlineData("dosages.pgen", "dosages.pgen")]
    [InlineData("multiallelic.pgen", "multiallelic.pgen")]
    [InlineData("multiallelic.pgen", "multiallelic.pvar.zst")]
    [InlineData("dosages.vcf", "dosages.vcf")]
    [InlineData("calls.bgen", "calls.bgen")]
    [InlineData("calls.bgen", "calls.sample")]
    [InlineData("calls-zstd.bgen", "calls-zstd.bgen")]
    [InlineData("awkward.pgen", "awkward.pgen")]
    [InlineData("awkward.bgen", "awkward.bgen")]
    public void MutatedFilesAreReadOrRefused(string opened, string mutated)
    {
        string path = CopyFileset(_folder, opened);

        Assert.Empty(
            Mutations.Escapes(File.ReadAllBytes(Fixture(mutated)), _folder.PathOf(mutated), () =>
                ReadAll(path, First(256), new GenotypeOptions { Hwe = 1e-9 })
            )
        );
    }

    /// <summary>Without bgzip's checksums, the damage reaches the parser.</summary>
    [Theory]
    [InlineData("dosages.bcf")]
    [InlineData("awkward.bcf")]
    public void MutatedUncompressedBcfIsReadOrRefused(string name)
    {
        string path = _folder.PathOf(name);

        Assert.Empty(Mutations.Escapes(Unpacked(Fixture(name)), path, () => ReadAll(path, First(256))));
    }

    [Theory]
    [InlineData("calls.vcf.gz")]
    [InlineData("calls.bcf")]
    [InlineData("dosages.bcf")]
    public void AFileWithChecksumsGivesTheRightDataOrAnError(string name)
    {
        double[][] right = ReadAll(Fixture(name.Split('.')[0] + ".vcf"), First(256));
        string path = _folder.PathOf(name);

        Assert.Empty(
            Mutations.Escapes(File.ReadAllBytes(Fixture(name)), path, () =>
                Assert.Equal(right, ReadAll(path, First(256)))
            )
        );
    }

    [Theory]
    [InlineData("calls.bed")]
    [InlineData("calls.pgen")]
    [InlineData("dosages.pgen")]
    [InlineData("calls.vcf.gz")]
    [InlineData("calls.bcf")]
    [InlineData("calls.bgen")]
    [InlineData("calls-zstd.bgen")]
    public void ACutAnywhereIsAnError(string name)
    {
        string path = CopyFileset(_folder, name);
        byte[] whole = File.ReadAllBytes(path);

        Seeded.Check(Gen.Int[0, whole.Length - 1], 50, length =>
        {
            File.WriteAllBytes(path, whole[..length]);
            Expect.Refused(() => Genotypes.Open(path), name);
        });
    }

    [Theory]
    [InlineData("calls.bed")]
    [InlineData("calls.pgen")]
    [InlineData("calls.vcf.gz")]
    [InlineData("calls.bgen")]
    [InlineData("calls-zstd.bgen")]
    [InlineData("dosages.vcf")]
    public void ACutFileDoesNotOpen(string name)
    {
        string path = CopyFileset(_folder, name);
        byte[] whole = File.ReadAllBytes(path);

        // 28 bytes is the empty block that ends a bgzip file, and 76 is one variant of the .bed.
        Assert.All([1, 2, 28, 76, 1000, whole.Length - 5, whole.Length], lost =>
        {
            File.WriteAllBytes(path, whole[..^lost]);
            Assert.Contains(name, Assert.Throws<GlmaspuException>(() => Genotypes.Open(path)).Message);
        });
    }

    [Theory]
    [InlineData("calls.bed", "calls.bim", "31 variants")]
    [InlineData("calls.bed", "calls.fam", "300 samples")]
    [InlineData("calls.pgen", "calls.pvar", "31 variants")]
    [InlineData("calls.pgen", "calls.psam", "300 samples")]
    [InlineData("calls.bgen", "calls.sample", "lists 300 samples")]
    public void ACompanionThatLacksALineIsAMismatch(string opened, string companion, string message)
    {
        string path = CopyFileset(_folder, opened);
        File.WriteAllLines(_folder.PathOf(companion), File.ReadAllLines(Fixture(companion))[..^1]);

        Assert.Contains(message, Assert.Throws<GlmaspuException>(() => Genotypes.Open(path)).Message);
    }

    [Fact]
    public void AShortFamIsCaughtWhenTheLengthStillFits()
    {
        // 379 and 378 samples both take 95 bytes.
        File.Copy(Repository.PathOf("data/eur.bed"), _folder.PathOf("eur.bed"));
        File.Copy(Repository.PathOf("data/eur.bim"), _folder.PathOf("eur.bim"));
        File.WriteAllLines(_folder.PathOf("eur.fam"), File.ReadLines(Repository.PathOf("data/eur.fam")).Skip(1));

        Assert.Contains(
            "calls for more samples",
            Assert.Throws<GlmaspuException>(() => Genotypes.Open(_folder.PathOf("eur.bed"))).Message
        );
    }

    [Fact]
    public void ASortedSampleFileIsCaught()
    {
        string path = CopyFileset(_folder, "calls.bgen");
        string[] lines = File.ReadAllLines(Fixture("calls.sample"));
        File.WriteAllLines(_folder.PathOf("calls.sample"), [.. lines[..2], .. lines[2..].Reverse()]);

        Assert.Contains("another order", Assert.Throws<GlmaspuException>(() => Genotypes.Open(path)).Message);
    }

    [Theory]
    [InlineData("calls.bed", 2, 0, "sample-major")]
    [InlineData("calls.pgen", 2, 0x20, ".pgi index")]
    [InlineData("calls.bgen", 20, 5, "BGEN 1.1")]
    [InlineData("calls.bgen", 15, 0x7F, "sample IDs that its header promises")]
    [InlineData("calls.pgen", 6, 0x7F, "does not fit")]
    public void HeadersAreCheckedAndRefusedByName(string name, int offset, byte value, string message)
    {
        string path = CopyFileset(_folder, name);
        byte[] bytes = File.ReadAllBytes(path);
        bytes[offset] = value;
        File.WriteAllBytes(path, bytes);

        Assert.Contains(message, Assert.Throws<GlmaspuException>(() => Genotypes.Open(path)).Message);
    }
}
