using Glmaspu.Data;
using Glmaspu.Numerics;
using MathNet.Numerics.Statistics;

namespace Glmaspu.Benchmarks;

/// <summary>A simulated biobank, in files that both Glmaspu and REGENIE read.</summary>
/// <remarks>
/// <c>exome</c> has genes of about 100 rare variants, half of them with one or two carriers. <c>array</c> has genes of 10 to 60
/// common SNPs with the LD of the example data. A tenth of the genes of each have effects.
/// <c>traits.tsv</c> has age, sex and ten components, and five traits: <c>disease</c> (2% cases) and <c>level</c> (skewed), which no
/// gene affects; <c>height</c>, which the array's genes affect; <c>lipid</c>, which the exome's do; and <c>illness</c> (5% cases),
/// which both do.
/// </remarks>
internal sealed class Cohort
{
    public const string Exome = "exome";
    public const string Array = "array";

    private const int Components = 10;

    private readonly int _subjects;
    private readonly int _sibship;
    private RandomStream _random;

    private Cohort(string folder, int subjects, int sibship) =>
        (Folder, _subjects, _sibship, _random) = (folder, subjects, sibship, new(1, Purpose.Simulation, subjects));

    public static IReadOnlyList<string> Covariates { get; } =
    ["age", "sex", .. Enumerable.Range(1, Components).Select(k => $"pc{k}")];

    public string Folder { get; }

    public string Traits => Path.Combine(Folder, "traits.tsv");

    /// <summary>The subjects themselves, or two parents for each sibship.</summary>
    private int Founders => _sibship == 1 ? _subjects : 2 * _subjects / _sibship;

    /// <summary>Writes the files. Run from the repository's root, where the example genotypes are.</summary>
    public static Cohort Write(string folder, int subjects, int genes, int sibship = 1)
    {
        Directory.CreateDirectory(folder);
        var cohort = new Cohort(folder, subjects, sibship);
        byte[][] panel = ReadPanel();
        double[] rare = cohort.WriteFileset(Exome, genes, cohort.RareGene);
        double[] common = cohort.WriteFileset(Array, genes, () => cohort.CommonGene(panel));
        cohort.WriteTraits(rare, common);
        return cohort;
    }

    /// <summary>Each fileset has .bed, .bim and .fam, genes in .loc, and REGENIE's .setlist, .anno and .masks.</summary>
    public string Prefix(string fileset) => Path.Combine(Folder, fileset);

    /// <summary>Adds traits like <c>disease</c> or <c>level</c>, which no gene affects. Each lacks its own 2% of the subjects.</summary>
    public void AddTraits(string[] names, bool areBinary)
    {
        string[] lines = File.ReadAllLines(Traits);
        foreach (string name in names)
        {
            double[] noise = _random.NextNormals(_subjects);
            double[] values = areBinary ? Above(noise, 0.02) : [.. noise.Select(z => Math.Exp(0.4 * z))];
            lines[0] += $"\t{name}";
            for (int i = 0; i < _subjects; i++)
                lines[i + 1] += _random.NextUniform() < 0.02 ? "\tNA" : $"\t{values[i]:g5}";
        }
        File.WriteAllLines(Traits, lines);
    }

    /// <summary>[SNP][haplotype]: each sample of the example data gives two.</summary>
    private static byte[][] ReadPanel()
    {
        using var genotypes = Genotypes.Open("data/eur.bed");
        VariableSet all = genotypes.Region(Sets.Chromosomes(genotypes)[0].Name);
        IColumnSource source = all.Open(all.Everyone!);
        var calls = new double[genotypes.SampleCount];
        return
        [
            .. source.Names.Select(
                byte[] (_, j) =>
                {
                    source.Read(j, calls);
                    return
                    [
                        .. calls.Select(call => (byte)(call >= 1 ? 1 : 0)),
                        .. calls.Select(call => (byte)(call == 2 ? 1 : 0)),
                    ];
                }
            ),
        ];
    }

    private static byte[] Packed(byte[] genotypes)
    {
        ReadOnlySpan<byte> codeOfCount = [3, 2, 0];
        var packed = new byte[(genotypes.Length + 3) / 4];
        for (int i = 0; i < genotypes.Length; i++)
            packed[i / 4] |= (byte)(codeOfCount[genotypes[i]] << (2 * (i % 4)));
        return packed;
    }

    private static double[] Above(double[] liability, double share)
    {
        double cut = liability.Quantile(1 - share);
        return [.. liability.Select(value => value > cut ? 1.0 : 0)];
    }

    /// <summary>An allele count's chance falls as count^−1.5, up to a frequency of 1%.</summary>
    private IEnumerable<byte[]> RareGene()
    {
        for (int left = 40 + _random.NextIndex(120); left > 0; left--)
        {
            var genotypes = new byte[Founders];
            for (
                int copies = (int)
                    Math.Ceiling(
                        (double)Founders
                            / _subjects
                            * (int)Math.Min(Math.Pow(_random.NextUniform(), -2), 0.02 * _subjects)
                    );
                copies > 0;
                copies--
            )
            {
                ref byte genotype = ref genotypes[_random.NextIndex(Founders)];
                genotype = (byte)Math.Min(2, genotype + 1);
            }
            yield return genotypes;
        }
    }

    private IEnumerable<byte[]> CommonGene(byte[][] panel)
    {
        var haplotypes = new int[2 * Founders];
        for (int k = 0; k < haplotypes.Length; k++)
            haplotypes[k] = _random.NextIndex(panel[0].Length);
        foreach (byte[] snp in panel.Skip(_random.NextIndex(panel.Length - 60)).Take(10 + _random.NextIndex(50)))
        {
            var genotypes = new byte[Founders];
            for (int i = 0; i < genotypes.Length; i++)
                genotypes[i] = (byte)(snp[haplotypes[2 * i]] + snp[haplotypes[(2 * i) + 1]]);
            yield return genotypes;
        }
    }

    /// <summary>Each child gets one haplotype of the gene from each parent. A parent's first holds its first copy of every allele.</summary>
    private IEnumerable<byte[]> Inherited(IEnumerable<byte[]> variants)
    {
        int[] picks = [.. Enumerable.Range(0, _subjects).Select(_ => _random.NextIndex(4))];
        foreach (byte[] parents in variants)
        {
            var children = new byte[_subjects];
            for (int i = 0; i < children.Length; i++)
            {
                int father = 2 * (i / _sibship);
                children[i] = (byte)(
                    (parents[father] > picks[i] % 2 ? 1 : 0) + (parents[father + 1] > picks[i] / 2 ? 1 : 0)
                );
            }
            yield return children;
        }
    }

    /// <summary>Gives the sum of the genes' effects on each subject.</summary>
    private double[] WriteFileset(string name, int genes, Func<IEnumerable<byte[]>> nextGene)
    {
        string prefix = Prefix(name);
        using FileStream bed = File.Create(prefix + ".bed");
        using StreamWriter bim = File.CreateText(prefix + ".bim");
        using StreamWriter annotations = File.CreateText(prefix + ".anno");
        using StreamWriter sets = File.CreateText(prefix + ".setlist");
        bed.Write([0x6C, 0x1B, 0x01]);
        var effects = new double[_subjects];
        for (int gene = 0; gene < genes; gene++)
        {
            List<string> ids = [];
            var load = new double[gene % 10 == 0 ? _subjects : 0];
            foreach (byte[] genotypes in _sibship == 1 ? nextGene() : Inherited(nextGene()))
            {
                int position = (1000 * gene) + 1 + ids.Count;
                ids.Add($"1:{position}:A:C");
                bed.Write(Packed(genotypes));
                bim.WriteLine($"1\t{ids[^1]}\t0\t{position}\tC\tA");
                annotations.WriteLine(
                    $"{ids[^1]} G{gene} {_random.NextUniform() switch { < 0.1 => "lof", < 0.7 => "missense", _ => "synonymous" }}"
                );
                for (int i = _random.NextUniform() < 0.2 ? 0 : load.Length; i < load.Length; i++)
                    load[i] += genotypes[i];
            }
            sets.WriteLine($"G{gene} 1 {(1000 * gene) + 1} {string.Join(',', ids)}");
            AddEffect(load, effects);
        }
        File.WriteAllLines(
            prefix + ".loc",
            Enumerable.Range(0, genes).Select(gene => $"G{gene}\t1\t{(1000 * gene) + 1}\t{1000 * (gene + 1)}")
        );
        File.WriteAllLines(prefix + ".fam", Enumerable.Range(0, _subjects).Select(i => $"s{i} s{i} 0 0 0 -9"));
        File.WriteAllLines(prefix + ".masks", ["all lof,missense,synonymous"]);
        return effects;
    }

    /// <summary>The count of a fifth of the gene's variants gets a z-score from 4 to 12.</summary>
    private void AddEffect(double[] load, double[] effects)
    {
        (double mean, double deviation) = load.MeanStandardDeviation();
        double size = (4 + (8 * _random.NextUniform())) / Math.Sqrt(_subjects);
        for (int i = 0; i < load.Length && deviation > 0; i++)
            effects[i] += size * (load[i] - mean) / deviation;
    }

    private void WriteTraits(double[] rare, double[] common)
    {
        double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, _subjects).Select(value)];
        double[] age = Each(_ => 40 + (30 * _random.NextUniform()));
        double[] sex = Each(_ => _random.NextIndex(2));
        double[][] components = [.. Enumerable.Range(0, Components).Select(_ => _random.NextNormals(_subjects))];
        double[] usual = Each(i => (0.02 * (age[i] - 55)) + (0.2 * (sex[i] - 0.5)) + (0.1 * components[0][i]));
        double[][] columns =
        [
            age,
            sex,
            .. components,
            Above(Each(i => usual[i] + _random.NextNormal()), 0.02),
            Each(i => usual[i] + (Math.Exp(0.4 * _random.NextNormal()) / 0.45)),
            Each(i => usual[i] + common[i] + _random.NextNormal()),
            Each(i => usual[i] + rare[i] + _random.NextNormal()),
            Above(Each(i => usual[i] + (2.5 * (rare[i] + common[i])) + _random.NextNormal()), 0.05),
        ];
        string header = string.Join(
            '\t',
            ["FID", "IID", .. Covariates, "disease", "level", "height", "lipid", "illness"]
        );
        IEnumerable<string> rows = Enumerable
            .Range(0, _subjects)
            .Select(i => $"s{i}\ts{i}\t{string.Join('\t', columns.Select(column => $"{column[i]:g5}"))}");
        File.WriteAllLines(Traits, rows.Prepend(header));
    }
}
