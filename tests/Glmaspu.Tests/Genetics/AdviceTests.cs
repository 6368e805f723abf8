using System.Text.RegularExpressions;
using static Glmaspu.Tests.Genetics.Study;

namespace Glmaspu.Tests.Genetics;

/// <summary>Runs the command that an error message advises, and reads what it writes.</summary>
public sealed partial class AdviceTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [NeedsProgramFact("plink2")]
    public void ProbabilitiesBecomeDosages()
    {
        string header = "##FORMAT=<ID=GP,Number=G,Type=Float,Description=\"Probabilities\">\n#CHROM";
        string vcf = Vcf("1 100 v A G GP 1,0,0 0.25,0.75,0 0,0.5,0.5").Replace("#CHROM", header);

        Assert.Equal(
            [
                [0, 0.75, 1.5],
            ],
            Converted(_folder.Write("old.vcf", vcf))
        );
    }

    [NeedsProgramFact("plink2")]
    public void OldBgenKeepsItsDosagesAndItsReference()
    {
        string header = "##FORMAT=<ID=DS,Number=A,Type=Float,Description=\"Dosage\">\n#CHROM";
        string vcf = _folder.Write("source.vcf", Vcf("1 100 v A G DS 0 0.75 1.5").Replace("#CHROM", header));
        Run("plink2", "--vcf", vcf, "dosage=DS", "--export", "bgen-1.1", "ref-first", "--out", _folder.PathOf("old"));

        Assert.Equal(
            [
                [0, 0.75, 1.5],
            ],
            Converted(_folder.PathOf("old.bgen"))
        );
    }

    [NeedsProgramFact("plink2")]
    public void ASampleMajorBedIsTurned()
    {
        _folder.Write("old.fam", "a a 0 0 0 -9\nb b 0 0 0 -9\nc c 0 0 0 -9\n");
        _folder.Write("old.bim", "1 v 0 100 G A\n1 w 0 200 T C\n");
        File.WriteAllBytes(_folder.PathOf("old.bed"), [0x6C, 0x1B, 0, 0b1011, 0b1110, 0b1100]);

        Assert.Equal(
            [
                [0, 1, 2],
                [1, 0, 0],
            ],
            Converted(_folder.PathOf("old.bed"), written: "new.bed")
        );
    }

    [NeedsProgramFact("bcftools")]
    public void TheSitesOfABcfGiveTheirScores()
    {
        using var study = new SimulatedStudy();
        const string Header = """
            ##contig=<ID=1>
            ##INFO=<ID=PHRED,Number=A,Type=Float,Description="Score">
            ##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">

            """;
        string text = File.ReadAllText(study.WriteVcf("plain.vcf", [1, 2], header: Header));
        string scored = _folder.Write("scored.vcf", text.Replace("\t.\tGT\t", "\tPHRED=2\tGT\t"));
        (string bcf, string sites) = (_folder.PathOf("scored.bcf"), _folder.PathOf("sites.vcf"));
        Run("bcftools", "view", "-Ob", "-o", bcf, scored);

        string[] words = Command().Match(study.Test("--region 1", "--scores", bcf).Error).Groups[1].Value.Split(' ');
        Run(words[0], [.. words[1..], "-o", sites, bcf]);

        study.ExpectBurden(study.Test("--region 1", "--scores", sites), [1, 2]);
    }

    private static void Run(string program, params string[] words)
    {
        CommandResult run = Shell.Spawn(program, words);
        Assert.True(run.Exit == 0, run.Output + run.Error);
    }

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Command();

    private double[][] Converted(string path, string written = "new.pgen")
    {
        double[][] Read(string file) => ReadAll(file, WithIds("a", "b", "c"), CountAlternate);
        string Filled(string word) =>
            word switch
            {
                "FILE" => path,
                "PREFIX" => _folder.PathOf("old"),
                "SAMPLES" => _folder.PathOf("old.sample"),
                _ => word,
            };
        string message = Assert.Throws<GlmaspuException>(() => Read(path)).Message;
        string[] words = [.. Command().Match(message).Groups[1].Value.Split(' ').Select(Filled)];
        Run(words[0], [.. words[1..], "--out", _folder.PathOf("new")]);
        return Read(_folder.PathOf(written));
    }
}
