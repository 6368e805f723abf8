using Glmaspu.Data;
using Glmaspu.Genetics;
using MathNet.Numerics.Statistics;
using static Glmaspu.Tests.Genetics.Study;

namespace Glmaspu.Tests.Genetics;

/// <summary>Expected values are plink2's, from Fixtures/Genotypes/make.sh.</summary>
public class QualityTests
{
    /// <summary>plink2 prints six significant digits.</summary>
    private const double Printed = 5e-6;

    [Theory]
    [InlineData("calls.bed")]
    [InlineData("calls.pgen")]
    [InlineData("calls.vcf")]
    [InlineData("calls.bgen")]
    public void FrequenciesAndHardyWeinbergMatchPlink(string file)
    {
        using Genotypes genotypes = Genotypes.Open(Fixture(file));
        string[][] frequencies = Rows("calls.afreq"),
            tests = [.. Rows("calls.hardy"), .. Rows("calls.hardy.x")];
        Assert.Equal(frequencies.Length, genotypes.VariantCount);
        SampleSelection everyone = genotypes.Parts[0].Select([.. Enumerable.Range(0, 301)]);
        for (int v = 0; v < frequencies.Length; v++)
        {
            Dosages dosages = genotypes.Parts[0].Read(genotypes.Parts[0].Variants[v], everyone);
            var counts = AlleleCounts.Of(dosages);
            (double frequency, double p) = (Number(frequencies[v][4]), Number(tests[v][^1]));

            Assert.Equal(Number(frequencies[v][5]), counts.Total);
            Assert.Equal(frequency, counts.Alternate / counts.Total, frequency * Printed);
            Assert.Equal(p, HardyWeinberg.PValue(dosages), p * Printed);
        }
    }

    [Theory]
    [InlineData(1, 0, 1, 1.0 / 3)] // Two people, two copies: both heterozygous has 2/3, neither has 1/3.
    [InlineData(0, 2, 0, 1)]
    [InlineData(5, 0, 0, 1)]
    [InlineData(125_000, 250_000, 125_000, 1)]
    [InlineData(250_000, 0, 250_000, 0)]
    public void HardyWeinbergOnPaper(int aa, int ab, int bb, double expected) =>
        Assert.Equal(expected, HardyWeinberg.PValue(aa, ab, bb), 1e-8);

    [Theory]
    [InlineData("calls.bed")]
    [InlineData("calls.vcf")]
    public void FiltersKeepWhatPlinkKeepsAmongTheAnalyzedSamples(string file)
    {
        using Genotypes genotypes = Genotypes.Open(
            Fixture(file),
            new GenotypeOptions
            {
                CallRate = 0.97,
                Hwe = 1e-3,
                Maf = 0.05,
            }
        );

        IColumnSource source = AllOf(genotypes).Open(First(200));

        Assert.Equal(File.ReadLines(Fixture("calls-filtered.snplist")), source.Names);
        Assert.Equal(genotypes.VariantCount, source.Names.Count + source.Dropped.Count);
    }

    [Fact]
    public void TheSummaryCountsEachFilter()
    {
        using var folder = new ScratchFolder();
        string vcf = folder.Write(
            "x.vcf",
            Vcf(
                "1 1 gap G A GT ./. 0/1 1/1",
                "1 2 rare G A GT 0/0 0/0 0/1",
                "1 3 kept G A GT 0/0 0/1 0/1",
                "1 4 twin G A GT 1/1 0/1 0/1"
            )
        );
        using Genotypes genotypes = Genotypes.Open(
            vcf,
            new GenotypeOptions
            {
                CallRate = 0.9,
                Maf = 0.01,
                Mac = 2,
                Prune = new LdPruning(10, 1, 0.5),
            }
        );

        IColumnSource source = genotypes.Region("1").Open(WithIds("a", "b", "c"));

        Assert.Equal(["kept"], source.Names);
        Assert.Equal(["gap", "rare", "twin"], source.Dropped.Select(variant => variant.Name));
        Assert.Equal(
            "Quality control kept 1 of 4 variants. It removed 1 (call rate below 0.9), 0 (minor allele frequency below 0.01), 1 (minor allele count below 2), 1 (in LD, r² above 0.5).",
            source.Notes[1]
        );
    }

    [Fact]
    public void PruningKeepsAsManyAsPlink()
    {
        Subjects subjects = Everyone(Table.Read(Repository.PathOf("data/traits.tsv")));
        Assert.All(
            File.ReadLines(Fixture("eur.pruned.txt")).Select(line => line.Split(' ').Select(Number).ToArray()),
            plink =>
            {
                using Genotypes genotypes = Genotypes.Open(
                    Repository.PathOf("data/eur"),
                    new GenotypeOptions { Prune = new LdPruning((int)plink[0], (int)plink[1], plink[2]) }
                );

                int kept = genotypes
                    .Select(new NamedSet("both", [], [Region.Whole("21"), Region.Whole("22")]))
                    .Open(subjects)
                    .Names.Count;

                Assert.InRange(kept, 0.97 * plink[3], 1.03 * plink[3]);
            }
        );
    }

    [Fact]
    public void NoPairInAWindowStaysAboveTheLimit()
    {
        const int Window = 50,
            Step = 5;
        const string Stretch = "21:14000000-22000000";
        Subjects subjects = Everyone(Table.Read(Repository.PathOf("data/traits.tsv")));
        using Genotypes whole = Genotypes.Open(Repository.PathOf("data/eur.bed"));
        using Genotypes pruned = Genotypes.Open(
            Repository.PathOf("data/eur.bed"),
            new GenotypeOptions { Prune = new LdPruning(Window, Step, 0.2) }
        );
        List<string> before = [.. whole.Region(Stretch).Open(subjects).Names];
        IColumnSource after = pruned.Region(Stretch).Open(subjects);
        int[] places = [.. after.Names.Select(name => before.IndexOf(name))];
        double[][] values = Values(after, subjects.Count);

        double largest = Enumerable
            .Range(0, places.Length)
            .Max(i =>
                Enumerable
                    .Range(i + 1, places.Length - i - 1)
                    .TakeWhile(j => places[j] < places[i] / Step * Step + Window)
                    .Select(j =>
                        values[i].Zip(values[j]).Where(pair => !double.IsNaN(pair.First + pair.Second)).ToArray()
                    )
                    .Select(pairs =>
                        Math.Pow(
                            Correlation.Pearson(pairs.Select(pair => pair.First), pairs.Select(pair => pair.Second)),
                            2
                        )
                    )
                    .DefaultIfEmpty()
                    .Max()
            );

        Assert.True(places.Length < before.Count);
        Assert.InRange(largest, 0.1, 0.2);
    }

    [Fact]
    public void ImpossibleThresholdsAreRefused() =>
        Assert.All<GenotypeOptions>(
            [
                new() { Maf = 5 },
                new() { CallRate = 95 },
                new() { Hwe = double.NaN },
                new() { Mac = -1 },
                new() { Prune = new LdPruning(5, 50, 0.2) },
            ],
            options => Assert.Throws<GlmaspuException>(() => Genotypes.Open(Fixture("calls.bed"), options))
        );
}
