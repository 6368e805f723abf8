using System.Globalization;

namespace Glmaspu.Tests.Exome;

/// <summary>
/// A small simulated exome study, in files that REGENIE and R can read too. Reference values were made from these very
/// numbers, so the draws must not change.
/// </summary>
internal sealed class SimulatedExome
{
    public const int Genes = 4;
    public const int VariantsPerGene = 24;

    private static readonly string[] Labels = ["LoF", "missense", "missense", "synonymous", "missense"];

    /// <summary>Alternate allele frequencies. 0 stands for a singleton, and one alternate allele is the major.</summary>
    private static readonly double[] Frequencies = [0, 0.002, 0, 0.004, 0.02, 0, 0.001, 0.008, 0, 0.3, 0.003, 0.996];

    private readonly string _folder;

    public SimulatedExome(string folder, int subjects)
    {
        _folder = folder;
        var random = new Random(subjects);
        Calls =
        [
            .. Enumerable.Range(0, Genes * VariantsPerGene).Select(variant => DrawCalls(variant, subjects, random)),
        ];
        int[] variants = [.. Enumerable.Range(0, Calls.Length)];
        File.WriteAllBytes(PathOf("exome.bed"), [0x6C, 0x1B, 1, .. Calls.SelectMany(Pack)]);
        Write("exome.bim", variants.Select(k => $"1\t{NameOf(k)}\t0\t{PositionOf(k)}\tC\tA"));
        Write("exome.fam", Enumerable.Range(0, subjects).Select(i => $"s{i} s{i} 0 0 0 -9"));
        Write(
            "exome.anno",
            variants.Where(k => LabelOf(k) is not null).Select(k => $"{NameOf(k)} {GeneOf(k)} {LabelOf(k)}")
        );
        Write("exome.masks", ["M1 LoF", "M2 LoF,missense", "M3 synonymous"]);
        Write(
            "exome.setlist",
            variants
                .GroupBy(GeneOf)
                .Select(gene => $"{gene.Key} 1 {PositionOf(gene.First())} {string.Join(',', gene.Select(NameOf))}")
        );
        Write(
            "traits.tsv",
            [
                "FID\tIID\tage\tsex\tpc\tillness\tlevel\tvisits\tsame",
                .. Enumerable.Range(0, subjects).Select(i => DrawSubject(i, random)),
            ]
        );
    }

    /// <summary>Copies of the alternate allele, by variant and subject; -1 is missing.</summary>
    public sbyte[][] Calls { get; }

    public string Bed => PathOf("exome.bed");

    public string Annotations => PathOf("exome.anno");

    public string Traits => PathOf("traits.tsv");

    public static string NameOf(int variant) => $"v{variant}";

    public static int PositionOf(int variant) =>
        (10_000 * (1 + (variant / VariantsPerGene))) + (10 * (variant % VariantsPerGene));

    public static string GeneOf(int variant) => $"G{1 + (variant / VariantsPerGene)}";

    /// <summary>Each gene's last variant has no annotation, and the last gene has no loss of function.</summary>
    public static string? LabelOf(int variant)
    {
        string label = Labels[variant % VariantsPerGene % Labels.Length];
        return variant % VariantsPerGene == VariantsPerGene - 1 ? null
            : label == "LoF" && GeneOf(variant) == $"G{Genes}" ? "intron"
            : label;
    }

    public string PathOf(string name) => Path.Combine(_folder, name);

    private static sbyte[] DrawCalls(int variant, int subjects, Random random)
    {
        double frequency = Frequencies[variant % Frequencies.Length];
        var calls = new sbyte[subjects];
        for (int i = 0; i < subjects; i++)
        {
            calls[i] = (sbyte)((random.NextDouble() < frequency ? 1 : 0) + (random.NextDouble() < frequency ? 1 : 0));
            if (variant % 7 == 3 && random.NextDouble() < 0.01)
                calls[i] = -1;
        }
        if (frequency == 0)
            calls[random.Next(subjects)] = 1;
        return calls;
    }

    private static IEnumerable<byte> Pack(sbyte[] calls)
    {
        int[] codeOfCall = [1, 3, 2, 0];
        return calls.Chunk(4).Select(four => (byte)four.Select((call, k) => codeOfCall[call + 1] << (2 * k)).Sum());
    }

    /// <summary>Loss of function in G1 raises all three traits. The level is skewed, and a tenth of it is missing.</summary>
    private string DrawSubject(int subject, Random random)
    {
        double age = 40 + random.Next(30);
        int sex = random.Next(2);
        double pc = Math.Round(random.NextDouble() - random.NextDouble(), 3);
        int burden = Enumerable
            .Range(0, VariantsPerGene)
            .Where(k => LabelOf(k) == "LoF")
            .Sum(k => Math.Max((int)Calls[k][subject], 0));
        double risk = 1 / (1 + Math.Exp(3.6 - (0.04 * (age - 55)) - (0.3 * sex) - (0.5 * pc) - (1.3 * burden)));
        int illness = random.NextDouble() < risk ? 1 : 0;
        double level = (0.02 * age) + (0.4 * burden) - Math.Log(1 - random.NextDouble());
        int visits = Enumerable.Range(0, 50).Count(_ => random.NextDouble() < 0.005 * (1 + sex + burden));
        string shownLevel = subject % 10 == 4 ? "NA" : level.ToString("0.0000", CultureInfo.InvariantCulture);
        return FormattableString.Invariant(
            $"s{subject}\ts{subject}\t{age}\t{sex}\t{pc}\t{illness}\t{shownLevel}\t{visits}\t1"
        );
    }

    private void Write(string name, IEnumerable<string> lines) =>
        File.WriteAllText(PathOf(name), string.Join('\n', lines) + "\n");
}
