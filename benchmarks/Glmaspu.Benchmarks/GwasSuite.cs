using Glmaspu.Data;
using Glmaspu.Numerics;
using MathNet.Numerics.Statistics;

namespace Glmaspu.Benchmarks;

/// <summary>Genes from a GWAS and a reference panel. GLMASPU_GWAS_ROWS sets a smaller size for a trial.</summary>
internal sealed class GwasSuite : Suite
{
    private const int Chromosomes = 20;
    private const int Spacing = 250;

    /// <summary>As in a human genome, with an imputed GWAS of ten million.</summary>
    private const int RowsPerGene = 500;

    public override string Name => "gwas";

    public override void Run()
    {
        string folder = Directory.CreateTempSubdirectory("glmaspu-gwas-").FullName;
        AgainstR(folder, "PLCB4", strength: 1);
        AgainstR(folder, "DSCAM", strength: 1);
        AgainstR(folder, "DSCAM", strength: 1.35);

        int rows = int.Parse(Environment.GetEnvironmentVariable("GLMASPU_GWAS_ROWS") ?? "10000000");
        string prefix = Path.Combine(folder, "panel");
        WriteGenome(prefix, rows);
        WholeProcess scan = WholeProcess.Tool([
            "scan",
            "--gwas",
            prefix + ".glm.linear",
            "--genotypes",
            prefix + ".bed",
            "--genes",
            prefix + ".loc",
            "--out",
            prefix + ".tsv",
        ]);
        Memory(
            $"a GWAS of {rows:N0} rows, all in a panel of 379; {rows / RowsPerGene:N0} genes, in {scan.Seconds:0} s",
            scan.Megabytes,
            1000
        );
        Directory.Delete(folder, recursive: true);
    }

    /// <summary>R gets the draws that give our p-value's precision, and the correlations for nothing. Our time includes making them.</summary>
    private static void AgainstR(string folder, string gene, double strength)
    {
        using var panel = Genotypes.Open("data/eur.bed");
        VariableSet set = panel.Select(Sets.Genes("data/genes.loc")[gene]);
        var options = new TestOptions { Threads = 1 };
        IReadOnlyList<VariableScore> scores = Gwas.Read("data/ldl-gwas.tsv.gz", panel).Aspu(set, options).Scores;
        string path = Path.Combine(folder, "gene.txt");
        File.WriteAllLines(
            path,
            ["SNP A1 Z", .. scores.Select(score => $"{score.Name} {score.CountedAllele} {strength * score.Z}")]
        );
        Gwas gwas = Gwas.Read(path, panel);
        TestResult result = gwas.Aspu(set, options);

        IColumnSource source = set.Open(panel.Everyone());
        double[][] dosages = [.. scores.Select(_ => new double[panel.SampleCount])];
        foreach ((int j, double[] values) in dosages.Index())
        {
            source.Read(j, values);
            MissingValues.Fill(values);
        }
        File.WriteAllLines(
            path,
            dosages.Select(
                (own, j) =>
                    string.Join(
                        ',',
                        dosages.Select(other => Correlation.Pearson(own, other)).Prepend(strength * scores[j].Z)
                    )
            )
        );
        double best = result.Components.Min(component => component.PValue);
        int draws = (int)((1 - best) / best / Math.Pow(result.RelativeError!.Value, 2));
        // Its time is in proportion to the draws, so many are timed on a part of them.
        int timed = Math.Min(draws, 20_000);
        Faster(
            $"a gene of {scores.Count} SNPs with p = {result.PValue:0.#e0}, to {result.RelativeError:0%}",
            Time(() => gwas.Aspu(set, options), 9),
            $"R aSPU::aSPUs, {draws:N0} draws",
            Peer.R("aspus.R", path, $"{timed}") * draws / timed,
            20
        );
    }

    /// <summary>The example genotypes, repeated along a genome, with plink2's GWAS of each copy.</summary>
    private static void WriteGenome(string prefix, int rows)
    {
        byte[] calls = File.ReadAllBytes("data/eur.bed");
        string[][] variants = [.. File.ReadLines("data/eur.bim").Select(line => line.Split('\t'))];
        using TextReader example = new InputFile("data/ldl-gwas.tsv.gz").OpenText();
        string[] results =
        [
            .. example
                .ReadToEnd()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split('\t', 4)[3]),
        ];
        int width = (calls.Length - 3) / variants.Length;

        File.Copy("data/eur.fam", prefix + ".fam");
        using FileStream bed = File.Create(prefix + ".bed");
        using StreamWriter bim = new(prefix + ".bim"),
            gwas = new(prefix + ".glm.linear"),
            genes = new(prefix + ".loc");
        bed.Write(calls, 0, 3);
        gwas.WriteLine($"#CHROM\tPOS\tID\t{results[0]}");
        var random = new RandomStream(1, Purpose.Simulation, 0);
        for (int row = 0; row < rows; row++)
        {
            (int chromosome, int place) = Math.DivRem(row, rows / Chromosomes);
            (int copied, long position) = (row % variants.Length, (place + 1L) * Spacing);
            bed.Write(calls, 3 + (copied * width), width);
            bim.WriteLine($"{chromosome + 1}\trs{row}\t0\t{position}\t{variants[copied][4]}\t{variants[copied][5]}");
            gwas.WriteLine($"{chromosome + 1}\t{position}\trs{row}\t{results[copied + 1]}");
            // From 10 to 400 variants, log-uniformly.
            if (row % RowsPerGene == 0)
                genes.WriteLine(
                    $"G{row / RowsPerGene}\t{chromosome + 1}\t{position}\t{position + (Spacing * (long)(10 * Math.Pow(40, random.NextUniform())))}"
                );
        }
    }
}
