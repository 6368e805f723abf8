using Glmaspu.Benchmarks;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.Validation;

/// <summary>The size of R SKAT's robust SKAT-O and of REGENIE's beside ours, on the same data sets with 2% cases and rare variants.</summary>
internal sealed class PeersStudy : Study
{
    private const int Subjects = 2000;
    private const int Variants = 20;

    /// <summary>Every program tests this many times the number of data sets that should reject, the most extreme ones.</summary>
    private const int Depth = 8;

    private static readonly (double Alpha, int DataSets)[] Levels = [(1e-4, 200_000), (2.5e-6, 8_000_000)];

    public override string Name => "peers";

    public override void Run(StudySettings settings)
    {
        var screening = new Screening(
            copy => NullDesigns.Rare(copy, Subjects, Family.Binomial, NullDesigns.TwoPercentCases),
            settings.Scaled(Levels[^1].DataSets),
            Levels[^1].Alpha,
            settings.Workers,
            _ => DefaultsStudy.WithPooled,
            Levels[0].Alpha
        );
        Header("α", "test", "size ratio", "rejections in the last half tested");
        foreach ((double alpha, int wanted) in Levels)
        {
            int dataSets = settings.Scaled(wanted);
            Pairing[] tested = [.. screening.Candidates(dataSets).Take((int)(Depth * alpha * dataSets))];
            void Report(string test, Func<Pairing[], IEnumerable<bool>?> rejects)
            {
                if (!settings.Includes(test))
                    return;
                Pairing[][] byOutcome = [.. tested.GroupBy(dataSet => dataSet.Copy, (_, same) => same.ToArray())];
                var verdicts = new bool[]?[byOutcome.Length];
                settings.Workers.For(byOutcome.Length, k => verdicts[k] = rejects(byOutcome[k])?.ToArray());
                if (verdicts.Contains(null))
                {
                    Row($"{alpha:0.#e0}", test, "not installed", "");
                    return;
                }
                Pairing[] rejected = [.. byOutcome.SelectMany((same, k) => same.Where((_, j) => verdicts[k]![j]))];
                Row(
                    $"{alpha:0.#e0}",
                    test,
                    SizeRatio(rejected.Length, dataSets, alpha),
                    $"{tested.Skip(tested.Length / 2).Count(rejected.Contains)} of {rejected.Length}"
                );
            }
            Report("R SKAT, robust SKAT-O", same => WithFiles(same, RobustSkat)?.Select(p => p <= alpha));
            Report("REGENIE, SKAT-O", same => WithFiles(same, Regenie)?.Select(p => p <= alpha));
            Report("our aSPU", same => same.Select(dataSet => dataSet.Rejects("aspu", new(), alpha)));
            Report("our SKAT-O", same => same.Select(dataSet => dataSet.Rejects("skat-o", new(), alpha)));
        }
    }

    private static double[]? RobustSkat(string prefix)
    {
        string script = Path.Combine(AppContext.BaseDirectory, "peers", "skat-robust.R");
        return Peer.Output("Rscript", [script, prefix, $"{Variants}"])?.Split(' ').Select(double.Parse).ToArray();
    }

    /// <summary>With the approximate Firth correction that its manual recommends for binary traits, and flat weights.</summary>
    private static double[]? Regenie(string prefix)
    {
        string[] arguments =
        [
            .. "--step 2 --ignore-pred --bt --firth --approx --vc-tests skato --skat-params 1,1".Split(' '),
            .. "--aaf-bins 0.05 --minMAC 1 --bsize 400 --threads 1 --phenoColList y --covarColList z1,z2".Split(' '),
            .. new[]
            {
                "--bed",
                prefix,
                "--phenoFile",
                prefix + ".tsv",
                "--covarFile",
                prefix + ".tsv",
                "--out",
                prefix,
            },
            .. new[]
            {
                "--anno-file",
                prefix + ".anno",
                "--set-list",
                prefix + ".sets",
                "--mask-def",
                prefix + ".masks",
            },
        ];
        if (Peer.Output("regenie", arguments) is null)
            return null;
        string[][] rows =
        [
            .. File.ReadLines(prefix + "_y.regenie")
                .Where(line => !line.StartsWith('#'))
                .Select(line => line.Split(' ')),
        ];
        int Place(string name) => Array.IndexOf(rows[0], name);
        ILookup<string, string> byGene = rows.Where(row => row[Place("TEST")] == "ADD-SKATO")
            .ToLookup(row => row[Place("ID")].Split('.')[0], row => row[Place("LOG10P")]);
        if (byGene.Count == 0)
            throw new InvalidOperationException("REGENIE tested no gene.");
        // A gene that it fails to test is not rejected.
        double PValue(string gene) =>
            double.TryParse(byGene[gene].FirstOrDefault(), out double log) ? Math.Pow(10, -log) : 1;
        return [.. File.ReadLines(prefix + ".sets").Select(line => PValue(line.Split(' ')[0]))];
    }

    /// <summary>Runs a program on the deals of one outcome, written as the genes of a PLINK fileset.</summary>
    private static double[]? WithFiles(Pairing[] dataSets, Func<string, double[]?> run)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("glmaspu-peers-");
        string prefix = Path.Combine(folder.FullName, "study");
        (NullDesign design, double[] y) = (dataSets[0].Design, dataSets[0].Model.Glm.Y);
        IEnumerable<int> subjects = Enumerable.Range(0, Subjects);
        IEnumerable<int> positions = Enumerable.Range(1, dataSets.Length * Variants);
        static string Id(int position) => $"1:{position}:A:C";

        File.WriteAllLines(
            prefix + ".tsv",
            ["FID\tIID\ty\tz1\tz2", .. subjects.Select(i => $"s{i}\ts{i}\t{y[i]}\t{design.Z1[i]}\t{design.Z2[i]}")]
        );
        File.WriteAllLines(prefix + ".fam", subjects.Select(i => $"s{i} s{i} 0 0 0 -9"));
        File.WriteAllLines(prefix + ".bim", positions.Select(at => $"1\t{Id(at)}\t0\t{at}\tC\tA"));
        File.WriteAllLines(prefix + ".anno", positions.Select(at => $"{Id(at)} G{(at - 1) / Variants} any"));
        File.WriteAllLines(
            prefix + ".sets",
            positions.Chunk(Variants).Select((gene, k) => $"G{k} 1 {gene[0]} {string.Join(',', gene.Select(Id))}")
        );
        File.WriteAllLines(prefix + ".masks", ["all any"]);
        File.WriteAllBytes(
            prefix + ".bed",
            [0x6C, 0x1B, 0x01, .. dataSets.SelectMany(dataSet => Packed(dataSet.Set()))]
        );
        double[]? pValues = run(prefix);
        folder.Delete(recursive: true);
        return pValues;
    }

    /// <summary>No one has two copies, so a call is 11 for none and 10 for one.</summary>
    private static IEnumerable<byte> Packed(Matrix<double> gene) =>
        gene.ToColumnMajorArray()
            .Chunk(4)
            .Select(four => (byte)four.Select((copies, k) => (3 - (int)copies) << (2 * k)).Sum());
}
