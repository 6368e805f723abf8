using System.Text.Json;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.Tests.Genetics;

/// <summary>
/// A simulated study to write in many ways: v1 to v4 on chromosome 1 and v5 to v8 on chromosome 2, at 100, 200, 300 and 400.
/// <see cref="Burden"/> gives the right p-value from the numbers themselves, without any file.
/// </summary>
internal sealed class SimulatedStudy : IDisposable
{
    public const int Size = 80;
    public const string Genes = "A 1 50 250\nB 1 251 450\nC 2 50 250\nD 2 251 450\n";

    public SimulatedStudy()
    {
        var random = new Random(16);
        int Allele() => random.NextDouble() < 0.25 ? 1 : 0;
        Calls = [.. Enumerable.Range(0, 8).Select(_ => Everyone.Select(_ => Allele() + Allele()).ToArray())];
        Age = [.. Everyone.Select(_ => random.Next(30, 70))];
        Y = [.. Everyone.Select(i => random.Next(100) + Age[i] + (10 * Calls[0][i]))];
        Folder.Write(
            "traits.tsv",
            Lines("IID\ty\tage\tsex", i => $"s{i}\t{Y[i]}\t{Age[i]}\t{(IsFemale(i) ? 'F' : 'M')}")
        );
        Folder.Write("genes.loc", Genes);
        WriteVcf("all.vcf", [1, 2, 3, 4, 5, 6, 7, 8]);
    }

    public static int[] Everyone { get; } = [.. Enumerable.Range(0, Size)];

    public ScratchFolder Folder { get; } = new();

    /// <summary>By variant and subject.</summary>
    public int[][] Calls { get; }

    public int[] Age { get; }

    public int[] Y { get; }

    public static bool IsFemale(int subject) => subject % 3 > 0;

    public static string Lines(string header, Func<int, string> line) =>
        string.Join('\n', Everyone.Select(line).Prepend(header)) + "\n";

    public static string WarningsOf(JsonElement result) =>
        string.Join('\n', result.GetProperty("warnings").EnumerateArray());

    public string PathOf(string name) => Folder.PathOf(name);

    /// <summary>Some variants, counted from 1, of some subjects in their order.</summary>
    public string WriteVcf(string name, int[] variants, int[] subjects = null, string header = "")
    {
        subjects ??= Everyone;
        string[] texts = ["0/0", "0/1", "1/1"];
        string Record(int variant) =>
            $"{(variant + 3) / 4}\t{100 * (((variant - 1) % 4) + 1)}\tv{variant}\tA\tG\t.\t.\t.\tGT\t"
            + string.Join('\t', subjects.Select(i => texts[Calls[variant - 1][i]]));
        string samples = string.Join('\t', subjects.Select(i => $"s{i}"));
        return Folder.Write(
            name,
            $"##fileformat=VCFv4.2\n{header}#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t{samples}\n"
                + string.Concat(variants.Select(variant => Record(variant) + "\n"))
        );
    }

    /// <summary>The score test of the variants' sum in y ~ age.</summary>
    public double Burden(int[] variants, int[] subjects = null)
    {
        subjects ??= Everyone;
        Matrix<double> design = Matrix<double>.Build.Dense(subjects.Length, 2, (i, j) => j == 0 ? 1 : Age[subjects[i]]);
        Vector<double> Residuals(Func<int, double> value)
        {
            Vector<double> values = Vector<double>.Build.DenseOfEnumerable(subjects.Select(value));
            return values - (design * design.QR().Solve(values));
        }
        Vector<double> y = Residuals(i => Y[i]);
        Vector<double> sum = Residuals(i => variants.Sum(variant => Calls[variant - 1][i]));
        double variance = (sum * sum) * (y * y) / (subjects.Length - 2);
        return SpecialFunctions.Erfc(Math.Abs(sum * y) / Math.Sqrt(2 * variance));
    }

    /// <summary>The words of a burden test or scan. A word that names a file of the study stands for its path.</summary>
    public string[] Command(string verb, string options, params string[] more)
    {
        string[] Unless(string option, string value) => options.Contains(option) ? [] : [option, value];
        string[] words =
        [
            .. Unless("--data", "traits.tsv"),
            .. Unless("--genotypes", "all.vcf"),
            .. options.Split(' '),
        ];
        string Located(string word) => File.Exists(PathOf(word)) || word.Contains("{chr}") ? PathOf(word) : word;
        return
        [
            verb,
            "--formula",
            "y ~ age",
            "--test",
            "burden",
            "--pvalue",
            "asymptotic",
            "--format",
            "json",
            .. words.Select(Located),
            .. more,
        ];
    }

    public CommandResult Test(string options, params string[] more) => Shell.Glmaspu(Command("test", options, more));

    public (ScanResult Rows, string Warnings) Scan(string options)
    {
        JsonElement summary = Shell.Glmaspu(Command("scan", options, "--out", PathOf("out.tsv"), "--force")).Json;
        return (ScanResult.Read(PathOf("out.tsv")), WarningsOf(summary));
    }

    /// <summary>The run tested just these variants in these subjects.</summary>
    public void ExpectBurden(CommandResult run, int[] variants, int[] subjects = null)
    {
        Assert.Equal((subjects ?? Everyone).Length, run.Json.GetProperty("n").GetInt32());
        Assert.Equal(variants.Length, run.Json.GetProperty("variables").GetInt32());
        Expect.Close(Burden(variants, subjects), run.Json.GetProperty("pValue").GetDouble());
    }

    public void Dispose() => Folder.Dispose();
}
