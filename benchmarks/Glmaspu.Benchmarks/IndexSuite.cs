using Glmaspu.Numerics;
using Microsoft.Data.Analysis;

namespace Glmaspu.Benchmarks;

/// <summary>One gene from an indexed file of simulated calls, opening the file included, against a file a tenth as large.</summary>
internal sealed class IndexSuite : Suite
{
    private const int Subjects = 2000;
    private const int SmallFileVariants = 10_000;
    private const int Genes = 25;
    private const int GeneVariants = 30;

    /// <summary>About the density of a sequenced cohort.</summary>
    private const int Spacing = 100;

    /// <summary>Variants are drawn from this many, which is more than fit in a bgzip block.</summary>
    private const int DistinctVariants = 200;

    private static readonly string[] Ids = [.. Enumerable.Range(0, Subjects).Select(i => $"s{i}")];

    private static readonly Format[] Formats =
    [
        new("VCF", ".vcf.gz", ["bcftools view -Oz1 -o STEM.vcf.gz STEM.vcf", "bcftools index --tbi STEM.vcf.gz"]),
        new("BCF", ".bcf", ["bcftools view -Ob1 -o STEM.bcf STEM.vcf", "bcftools index STEM.bcf"]),
        new(
            "BGEN",
            ".bgen",
            [
                "plink2 --vcf STEM.vcf --export bgen-1.2 bits=8 ref-first id-paste=iid --out STEM",
                "bgenix -g STEM.bgen -index",
            ]
        ),
    ];

    public override string Name => "index";

    public override void Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("glmaspu-index-");
        string small = Simulate(folder.FullName, SmallFileVariants);
        string large = Simulate(folder.FullName, 10 * SmallFileVariants);
        var random = new RandomStream(2, Purpose.Simulation, 0);
        var outcome = new DoubleDataFrameColumn("y", Ids.Select(_ => random.NextUniform()));
        NullModel model = NullModel.Fit(new DataFrame(new StringDataFrameColumn("IID", Ids), outcome), "y ~ 1");
        foreach (Format format in Formats)
        {
            string work = $"one gene from an indexed {format.Name} of {10 * SmallFileVariants:N0} variants";
            if (!format.TryWrite(small) || !format.TryWrite(large))
            {
                Console.WriteLine($"| {work}: the programs that write it are not installed | | | | | |");
                continue;
            }
            double tenth = TimePerGene(model, small + format.Ending, SmallFileVariants);
            double whole = TimePerGene(model, large + format.Ending, 10 * SmallFileVariants);
            AtMost(work, whole, $"{SmallFileVariants:N0} variants", tenth, 1.5);
        }
        folder.Delete(recursive: true);
    }

    /// <summary>The mean of genes all along the file, since the time depends on where a gene lies in an index's window.</summary>
    private static double TimePerGene(NullModel model, string path, int variants)
    {
        void TestEach()
        {
            for (int gene = 1; gene <= Genes; gene++)
                TestGene(model, path, lastVariant: gene * variants / Genes);
        }
        return Time(TestEach, 5) / Genes;
    }

    /// <summary>By the quickest test, so that the time is that of reading.</summary>
    private static void TestGene(NullModel model, string path, int lastVariant)
    {
        using var genotypes = Genotypes.Open(path);
        VariableSet gene = genotypes.Region($"1:{(lastVariant - GeneVariants + 1) * Spacing}-{lastVariant * Spacing}");
        model.Test(gene, "burden", new() { PValue = PValueMethod.Asymptotic });
    }

    /// <summary>Writes a plain VCF, and returns its path without the ending.</summary>
    private static string Simulate(string folder, int variants)
    {
        var random = new RandomStream(1, Purpose.Simulation, 0);
        int Allele() => random.NextUniform() < 0.05 ? 1 : 0;
        string Calls() => string.Join('\t', Ids.Select(_ => $"{Allele()}/{Allele()}"));
        string[] calls = [.. Enumerable.Range(0, DistinctVariants).Select(_ => Calls())];

        string stem = Path.Combine(folder, $"{variants}");
        using var vcf = new StreamWriter(stem + ".vcf") { NewLine = "\n" };
        vcf.WriteLine("##fileformat=VCFv4.2\n##contig=<ID=1>");
        vcf.WriteLine("##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">");
        vcf.WriteLine($"#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t{string.Join('\t', Ids)}");
        for (int k = 1; k <= variants; k++)
            vcf.WriteLine($"1\t{k * Spacing}\tv{k}\tA\tG\t.\t.\t.\tGT\t{calls[k % DistinctVariants]}");
        return stem;
    }

    /// <param name="Name">What the table calls it.</param>
    /// <param name="Ending">That of the genotypes.</param>
    /// <param name="Commands">They make the file and its index from STEM.vcf.</param>
    private sealed record Format(string Name, string Ending, string[] Commands)
    {
        public bool TryWrite(string stem) =>
            Commands
                .Select(command => command.Split(' '))
                .All(words =>
                    Peer.Output(words[0], [.. words[1..].Select(word => word.Replace("STEM", stem))]) is not null
                );
    }
}
