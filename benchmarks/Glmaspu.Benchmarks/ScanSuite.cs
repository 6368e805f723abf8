using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.Simulation;
using Microsoft.Data.Analysis;

namespace Glmaspu.Benchmarks;

/// <summary>Scans of sets of 30 SNPs, reading the genotypes included.</summary>
internal sealed class ScanSuite : Suite
{
    private const int SetSize = 30;
    private const int SetsForPeers = 100;
    private const int Genes = 2000;

    public override string Name => "scan";

    public override void Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("glmaspu-scan-");
        if (Peer.DataFile("chr10.bed") is string bed)
            AgainstR(bed, folder.FullName);
        else
            Console.WriteLine("| scan against R: chr10.bed is not in GLMASPU_BENCHMARK_DATA | | | | | |");

        string large = Simulate(folder.FullName, 100_000);
        Memory("100,000 subjects × 60,000 SNPs as one set, 1,024 draws", Alone(large).Megabytes, 2000);
        folder.Delete(recursive: true);
    }

    public override void RunAlone(string work)
    {
        using var genotypes = Genotypes.Open(work + ".bed");
        NullModel model = NullModel.Fit(Table.Read(work + ".csv"), "binary ~ z1 + z2");
        model.Scan(genotypes, Sets.Chromosomes(genotypes), new() { TestOptions = new() { Draws = 1024 } });
    }

    /// <summary>R has one thread, so we take one too. The outcome is shuffled within each population, which makes every set null.</summary>
    private static void AgainstR(string bed, string folder)
    {
        DataFrame data = Table.Read(Path.ChangeExtension(bed, ".pheno"));
        double[] y = ColumnValues.Numbers(data["cc"]),
            population = Factor.Of("stratum", ColumnValues.Texts(data["stratum"])!, []).Indicator(1);
        var random = new RandomStream(1, Purpose.Simulation, 0);
        foreach (
            int[] members in Enumerable.Range(0, y.Length).GroupBy(i => population[i]).Select(group => group.ToArray())
        )
        {
            double[] shuffled = [.. members.Select(i => y[i])];
            random.Shuffle(shuffled.AsSpan());
            for (int k = 0; k < members.Length; k++)
                y[members[k]] = shuffled[k];
        }
        data["cc"] = new DoubleDataFrameColumn("cc", y);
        string[] variants =
        [
            .. File.ReadLines(Path.ChangeExtension(bed, ".bim")).Select(line => line.Split((char[])['\t', ' '])[1]),
        ];
        string list = Path.Combine(folder, "sets.txt"),
            table = Path.Combine(folder, "peer.csv");
        File.WriteAllLines(
            list,
            variants.Take(variants.Length / SetSize * SetSize).Select((id, k) => $"set{k / SetSize}\t{id}")
        );
        using var genotypes = Genotypes.Open(bed);
        SetCollection sets = Sets.Read(list);
        double ours =
            Time(() =>
                NullModel.Fit(data, "cc ~ stratum").Scan(genotypes, sets, new() { TestOptions = new() { Threads = 1 } })
            ) / sets.Count;

        Subjects subjects = genotypes.Cover(NullModel.Fit(data, "cc ~ stratum").Subjects);
        IColumnSource source = genotypes.Variants(variants.Take(SetsForPeers * SetSize)).Open(subjects);
        double[][] columns =
        [
            y,
            population,
            .. source.Names.Select(
                (_, j) =>
                {
                    var x = new double[y.Length];
                    source.Read(j, x);
                    MissingValues.Fill(x);
                    return x;
                }
            ),
        ];
        File.WriteAllLines(
            table,
            Gram.Transpose(columns)
                .Select(row => string.Join(',', row))
                .Prepend(string.Join(',', columns.Select((_, j) => $"c{j}")))
        );
        Faster(
            "scan, per null set of 30 SNPs × 1,000 subjects, 1 thread",
            ours,
            "R GLMaSPU::aSPU_perm, 1,000 permutations",
            Peer.R("scan.R", table, "aspu", $"{SetSize}"),
            30
        );
        Faster("the same", ours, "R SKAT", Peer.R("scan.R", table, "skat", $"{SetSize}"), 5);
    }

    /// <summary>Independent SNPs of frequency 1/4, and an outcome that depends on two covariates alone. Gives the files' prefix.</summary>
    private static string Simulate(string folder, int subjects)
    {
        string prefix = Path.Combine(folder, $"n{subjects}");
        var random = new RandomStream(1, Purpose.Simulation, subjects);
        (double[] z1, double[] z2, double[] chance) = AspuDesign.Covariates(subjects, ref random);
        double[] uniform = [.. chance.Select(_ => random.NextUniform())];
        File.WriteAllLines(
            prefix + ".csv",
            chance.Select((p, i) => $"s{i},{(uniform[i] < p ? 1 : 0)},{z1[i]},{z2[i]}").Prepend("id,binary,z1,z2")
        );
        File.WriteAllLines(prefix + ".fam", chance.Select((_, i) => $"s{i} s{i} 0 0 1 -9"));
        File.WriteAllLines(
            prefix + ".bim",
            Enumerable.Range(0, Genes * SetSize).Select(j => $"1\tv{j}\t0\t{j + 1}\tA\tC")
        );
        using FileStream bed = File.Create(prefix + ".bed");
        bed.Write([0x6C, 0x1B, 0x01]);
        var words = new ulong[(subjects + 31) / 32];
        for (int j = 0; j < Genes * SetSize; j++)
        {
            for (int k = 0; k < words.Length; k++)
            {
                // Two bits a sample: 11 is two common alleles, 10 is one, and 00 is none.
                const ulong Low = 0x5555555555555555;
                ulong common = random.NextBits() | random.NextBits(),
                    first = common & Low,
                    second = (common >> 1) & Low;
                words[k] = ((first | second) << 1) | (first & second);
            }
            bed.Write(System.Runtime.InteropServices.MemoryMarshal.AsBytes(words.AsSpan())[..((subjects + 3) / 4)]);
        }
        return prefix;
    }
}
