using Glmaspu.Commands;
using Glmaspu.Plots;
using Glmaspu.Tests.Scans;

namespace Glmaspu.Tests.Summaries;

/// <summary>data/ldl-gwas.tsv.gz is plink2's GWAS of the example study, which is here its own panel.</summary>
public sealed class GwasTests : IDisposable
{
    private static readonly string File = Repository.PathOf("data/ldl-gwas.tsv.gz");
    private static readonly Genotypes Panel = Genotypes.Open(ExampleData.Bed);
    private static readonly Gwas Ldl = Gwas.Read(File, Panel);
    private static readonly SetCollection Genes = Sets.Genes(ExampleData.GeneFile);

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("PLCB1")]
    [InlineData("PCBP3")]
    [InlineData("DSCAM")]
    public void EveryTestGivesTheSubjectsPValue(string gene)
    {
        // PLCB1's other tests lie so far out that the two laws part, as the next test shows.
        string tests = gene == "PLCB1" ? "burden" : "aspu,burden,skat,skat-o,acat-v";
        VariableSet set = Panel.Select(Genes[gene]);
        TestComparison subjects = ExampleData.Model("ldl").Compare(set, tests, new() { Standardize = true });
        Assert.All(Ldl.Compare(set, tests).Results.Zip(subjects.Results), pair =>
        {
            Assert.Equal(
                pair.Second.Scores.Select(score => (score.Name, score.CountedAllele)),
                pair.First.Scores.Select(score => (score.Name, score.CountedAllele))
            );
            Expect.WithinError(
                pair.Second.PValue,
                pair.Second.RelativeError!.Value,
                pair.First.PValue,
                pair.First.RelativeError,
                pair.First.Test
            );
        });
    }

    /// <summary>The two laws part this far out: 379 subjects bound a score, and a normal law does not. Their exact tails differ about twofold.</summary>
    [Fact]
    public void AStrongSignalHasTheOrderOfTheSubjectsPValue()
    {
        VariableSet set = Panel.Select(Genes["PLCB1"]);
        TestResult subjects = ExampleData.Model("ldl").Aspu(set, new() { Standardize = true });
        Assert.InRange(subjects.Log10P, -19, -17);
        Assert.Equal(subjects.Log10P, Ldl.Aspu(set).Log10P, tolerance: 0.7);
    }

    [Fact]
    public void APathwayOverSeveralChromosomesGivesTheSubjectsPValue()
    {
        VariableSet set = Panel.Select(Sets.Pathways(Repository.PathOf("data/pathways.gmt"), Genes)[0]);
        TestResult subjects = ExampleData.Model("ldl").Aspu(set, new() { Standardize = true });
        TestResult summaries = Ldl.Aspu(set);
        Assert.Equal(subjects.Variables, summaries.Variables);
        Expect.WithinError(subjects.PValue, subjects.RelativeError!.Value, summaries.PValue, summaries.RelativeError);
    }

    [Fact]
    public void TheFarTailIsThatOfTheExactLaw()
    {
        VariableSet set = Panel.Select(Genes["PLCB1"]);
        Gwas strong = Written(Ldl.Aspu(set).Scores.Select(score => (score, 1.8 * score.Z)));
        TestResult exact = strong.Test(set, "skat", new() { PValue = PValueMethod.Asymptotic });
        TestResult drawn = strong.Test(set, "skat");
        Assert.InRange(exact.Log10P, -45, -10);
        Expect.WithinError(exact.PValue, 0, drawn.PValue, drawn.RelativeError);
    }

    [Fact]
    public void ALongRegionHasTheCorrelationsOfItsParts()
    {
        // Past 2,048 variants the correlations are made a column at a time.
        var options = new TestOptions { PValue = PValueMethod.Asymptotic };
        VariableSet region = Panel.Region("21:1-30000000");
        TestResult summaries = Ldl.Test(region, "burden", options);
        TestResult subjects = ExampleData.Model("ldl").Test(region, "burden", options with { Standardize = true });
        Assert.InRange(summaries.Variables, 2049, 3000);
        Assert.Equal(subjects.PValue, summaries.PValue, 0.02);
    }

    [Fact]
    public void AZScoreThatItsNeighboursContradictIsNamed()
    {
        VariableSet set = Panel.Select(Genes["PLCB1"]);
        TestResult honest = Ldl.Aspu(set);
        Assert.DoesNotContain(honest.Warnings, warning => warning.Contains("contradicted"));
        var checks = ((Glmaspu.SetTests.GwasSet)honest.Context.StandIn!.Origin!).Checks;
        string wrong = checks
            .Where(check => !double.IsNaN(check.Value.Expected))
            .MaxBy(check => Math.Abs(check.Value.Expected))
            .Key;
        TestResult flipped = Written(
                honest.Scores.Select(score => (score, score.Name == wrong ? -Math.CopySign(6, score.Z) : score.Z))
            )
            .Aspu(set);
        Assert.Contains(flipped.Warnings, warning => warning.Contains("contradicted") && warning.Contains(wrong));
    }

    [Fact]
    public void RareVariantsWithFewCasesAndASmallPanelAreWarnedOf()
    {
        VariableSet set = Panel.Select(Genes["DSCAM"]);
        Assert.Contains(Gwas.Read(File, Panel, new() { Cases = 20 }).Aspu(set).Warnings, warning =>
            warning.StartsWith("Few cases", StringComparison.Ordinal)
        );
        Assert.DoesNotContain(Gwas.Read(File, Panel, new() { Cases = 190 }).Aspu(set).Warnings, warning =>
            warning.StartsWith("Few cases", StringComparison.Ordinal)
        );
        string few = _folder.Write(
            "few.txt",
            string.Join(
                '\n',
                System
                    .IO.File.ReadLines(Repository.PathOf("data/eur.fam"))
                    .Take(90)
                    .Select(line => string.Join(' ', line.Split('\t')[..2]))
            )
        );
        Assert.Contains(Gwas.Read(File, Panel, new() { PanelSamples = few }).Warnings, warning =>
            warning.Contains("only 90 samples")
        );
    }

    [Fact]
    public void FrequenciesSettleStrandsAndIndels()
    {
        (string Id, string Ref, string Alt, int Copies)[] variants =
        [
            ("flipped", "A", "G", 8),
            ("rare", "A", "T", 8),
            ("even", "C", "G", 39),
            ("insertion", "A", "AT", 8),
            ("coded", "CAG", "C", 8),
            ("mirror", "G", "GA", 8),
            ("padded", "T", "TA", 8),
        ];
        IEnumerable<string> records = variants.Select(
            (variant, j) =>
                $"1\t{100 * (j + 1)}\t{variant.Id}\t{variant.Ref}\t{variant.Alt}\t.\t.\t.\tGT\t{string.Join('\t', Enumerable.Range(0, 40).Select(i => (i + (3 * j)) % 40 < variant.Copies ? "0/1" : "0/0"))}"
        );
        string header =
            $"##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t{string.Join('\t', Enumerable.Range(0, 40).Select(i => $"s{i}"))}\n";
        using var panel = Genotypes.Open(_folder.Write("panel.vcf", header + string.Join('\n', records) + "\n"));
        string rows =
            "CHR POS A1 A2 EAF Z\n1 100 C T 0.1 1\n1 200 A T 0.1 2\n1 300 G C 0.48 3\n1 400 A AT 0.9 4\n1 500 D I 0.1 5\n1 600 G GA 0.1 6\n1 700 TAA TA 0.1 7\n";
        TestResult result = Gwas.Read(_folder.Write("gwas.txt", rows), panel)
            .Aspu(panel.Region("1"), new() { Draws = 100 });
        Assert.Equal(
            [("flipped", 1), ("rare", 2), ("insertion", -4), ("coded", 5), ("padded", 7)],
            result.Scores.Select(score => (score.Name, Math.Round(score.Z, 4)))
        );
        Assert.Contains(result.Notes, note => note.Contains("1 A/T or C/G, on a strand that cannot be told; 1 indels"));
    }

    [Fact]
    public void WhatNeedsSubjectsIsRefused()
    {
        VariableSet set = Panel.Select(Genes["APP"]);
        Expect.Refused(() => Ldl.Test(set, "goeman"), "subjects' own data", "skat-o");
        Expect.Refused(() => Ldl.Aspu(set, new() { PValue = PValueMethod.Bootstrap }), "subjects' own data");
        Expect.Refused(() => Ldl.Aspu(set, new() { Beta0 = [1] }), "beta0");
        Expect.Refused(() => Ldl.Aspu(set, new() { Environment = "age" }), "does not test interactions");
        Expect.Refused(() => Ldl.Aspu("x1"), "columns of a table");
        Expect.Refused(() => Ldl.Condition(Panel, ["rs380417"]), "subjects' own data");
        Expect.Refused(
            () => Ldl.Scan(Panel, Genes, new() { SaveSummaries = _folder.PathOf("a.gsum") }),
            "summaries already"
        );
    }

    [Fact]
    public void EveryViewOfAGwasAndOfItsResultsWorks()
    {
        TestResult result = Ldl.Aspu(Panel.Select(Genes["APP"]));
        Assert.Same(Ldl, result.Model);
        Assert.Equal(["frequencies"], ChartKind.For(Ldl).Select(kind => kind.Name));
        Assert.Superset(
            new HashSet<string> { "neighbours", "frequencies", "locus", "correlation", "leave-one-out" },
            ChartKind.For(result).Select(kind => kind.Name).ToHashSet()
        );
        foreach (object value in new object[] { Ldl, result })
        {
            Assert.All(ChartKind.For(value), kind => Assert.NotNull(ChartKind.Draw(value, kind.Name)));
            Assert.Contains("\"n\": 379", JsonOutput.Of(value));
            Assert.Contains("assumed to be normal", Views.HtmlOf(value, _ => ""));
        }
        Assert.Contains("reference panel of 379 samples", result.MethodsParagraph());
    }

    [Fact]
    public void ShardsOfAScanMergeToTheWholeAndAnotherGwasIsNotResumed()
    {
        string genes = ExampleData.SomeGenes(_folder, 20);
        CommandResult Scan(string output, params string[] more) =>
            Shell.Glmaspu([
                "scan",
                "--gwas",
                File,
                "--genotypes",
                ExampleData.Bed,
                "--genes",
                genes,
                "--out",
                _folder.PathOf(output),
                .. more,
            ]);
        Assert.Equal(
            [0, 0, 0],
            new[] { Scan("all.tsv"), Scan("1.tsv", "--shard", "1/2"), Scan("2.tsv", "--shard", "2/2") }.Select(run =>
                run.Exit
            )
        );
        ScanResult whole = ScanResult.Read(_folder.PathOf("all.tsv"));
        Assert.Equal(
            whole.Rows.Select(row => row.Line),
            ScanResult.Merge(_folder.PathOf("1.tsv"), _folder.PathOf("2.tsv")).Rows.Select(row => row.Line)
        );
        Expect.Close(Ldl.Aspu(Panel.Select(Genes[whole.Tested[0].Set])).PValue, whole.Tested[0].PValue!.Value);
        Assert.Contains("ldl-gwas.tsv.gz", whole.ToOfflineHtml());
        Assert.Contains("shrinkage", Scan("all.tsv", "--shrinkage", "0.1").Error);
        Assert.Contains("--formula has no effect", Scan("other.tsv", "--formula", "y ~ 1").Error);
    }

    public void Dispose() => _folder.Dispose();

    private Gwas Written(IEnumerable<(VariableScore Score, double Z)> rows) =>
        Gwas.Read(
            _folder.Write(
                "gwas.txt",
                string.Join(
                    '\n',
                    [
                        "SNP A1 Z",
                        .. rows.Select(row =>
                            FormattableString.Invariant($"{row.Score.Name} {row.Score.CountedAllele} {row.Z}")
                        ),
                    ]
                )
            ),
            Panel
        );
}
