using Glmaspu.Commands;
using Glmaspu.Plots;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Summaries;

public sealed class MetaTests(SplitExome study) : IClassFixture<SplitExome>, IDisposable
{
    private static readonly TestOptions Rare = new() { Weights = Weights.Beta() };

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("illness")]
    [InlineData("level")]
    [InlineData("visits")]
    public void ThreePartsGiveTheScoresEffectsAndPValuesOfTheWhole(string outcome)
    {
        Cohorts cohorts = Cohorts.Open(study.Files(outcome));
        NullModel whole = study.Whole(outcome);
        Assert.Equal(whole.N, cohorts.N);
        foreach (string gene in new[] { "G2", "G3", "G4" })
        {
            TestComparison expected = whole.Compare(
                study.Genotypes.Select(study.Genes[gene]),
                "aspu,skat-o,burden",
                Rare
            );
            TestComparison found = cohorts.Compare(cohorts[gene], "aspu,skat-o,burden", Rare);
            Assert.All(expected.Results.Zip(found.Results), pair =>
                Expect.WithinError(
                    pair.First.PValue,
                    pair.First.RelativeError!.Value,
                    pair.Second.PValue,
                    pair.Second.RelativeError,
                    $"{gene} {pair.First.Test}"
                )
            );
            (TestResult subjects, TestResult pooled) = (expected["aspu"], found["aspu"]);
            Assert.Equal(
                subjects.Scores.Select(score => (score.Name, score.CountedAllele)),
                pooled.Scores.Select(score => (score.Name, score.CountedAllele))
            );
            Assert.Equal(subjects.Burden!.AlleleCount, pooled.Burden!.AlleleCount);
            double tolerance = (subjects.Burden.Upper - subjects.Burden.Lower)!.Value / 40;
            Assert.Equal(subjects.Burden.Estimate!.Value, pooled.Burden.Estimate!.Value, tolerance);
            Assert.Equal(subjects.Burden.Upper!.Value, pooled.Burden.Upper!.Value, tolerance);
        }
    }

    [Theory]
    [InlineData("level ~ age + (1 | home)", Family.Auto)]
    [InlineData("illness ~ age + (1 | home)", Family.Auto)]
    [InlineData("days ~ age + (1 | home)", Family.Poisson)]
    [InlineData("visits ~ age + (1 | home)", Family.Poisson)]
    [InlineData("days ~ age", Family.Negbin)]
    [InlineData("Surv(age, illness) ~ sex", Family.Auto)]
    public void OtherModelsSummariesGiveTheirOwnPValues(string formula, Family family)
    {
        NullModel model = NullModel.Fit(study.Data.Head(4000), formula, family);
        Cohorts cohorts = Cohorts.Open([study.Save(model, _folder.PathOf("one.gsum"))]);
        Assert.All(study.Genes.Take(3), gene =>
        {
            TestResult own = model.Aspu(study.Genotypes.Select(gene), Rare);
            TestResult pooled = cohorts.Aspu(cohorts[gene.Name], Rare);
            // A Poisson model's own z-scores take its dispersion to be 1, and a summary's have it divided out.
            double Length(TestResult result) => Math.Sqrt(result.Scores.Sum(score => score.Z * score.Z));
            double scale = family == Family.Poisson ? Length(own) / Length(pooled) : 1;
            Assert.All(own.Scores.Zip(pooled.Scores), pair => Assert.Equal(pair.First.Z, scale * pair.Second.Z, 0.01));
            Expect.WithinError(own.PValue, own.RelativeError!.Value, pooled.PValue, pooled.RelativeError, gene.Name);
            Assert.Equal(own.Burden!.Measure, pooled.Burden!.Measure);
            Assert.Equal(
                own.Burden.Estimate!.Value,
                pooled.Burden.Estimate!.Value,
                (own.Burden.Upper - own.Burden.Lower)!.Value / 10
            );
        });
    }

    [Fact]
    public void AModelWhoseLawASummaryDoesNotKeepIsRefused() =>
        Expect.Refused(
            () =>
                study.Save(
                    NullModel.Fit(study.Data.Head(1000), "visits ~ age", Family.Ordinal),
                    _folder.PathOf("one.gsum")
                ),
            "an ordinal model"
        );

    [Fact]
    public void ABinaryOutcomesScoresAndCovarianceAreExactlyThoseOfTheWhole()
    {
        Cohorts cohorts = Cohorts.Open(study.Files("illness"));
        var options = Rare with { PValue = PValueMethod.Asymptotic };
        TestComparison expected = study
            .Whole("illness")
            .Compare(study.Genotypes.Select(study.Genes["G1"]), "skat,burden,acat-v", options);
        TestComparison found = cohorts.Compare(cohorts["G1"], "skat,burden,acat-v", options);
        // A missing call takes its own cohort's mean, which is all that differs.
        Assert.All(expected.Results.Zip(found.Results), pair =>
            Expect.Close(pair.First.Log10P, pair.Second.Log10P, 5e-3, pair.First.Test)
        );
    }

    [Fact]
    public void MasksAreChosenAtTheMetaAnalysis()
    {
        Cohorts cohorts = Cohorts.Open(study.Files("illness"));
        var options = new MaskOptions
        {
            Annotations = study.Exome.Annotations,
            Definitions = study.Exome.PathOf("exome.masks"),
            MaxMaf = [0.005, 0.05],
        };
        MaskResults expected = study
            .Whole("illness")
            .TestMasks(study.Genotypes.Select(study.Genes["G3"]), Masks.Read(study.Genotypes, options));
        MaskResults found = cohorts.TestMasks(cohorts["G3"], Masks.Read(cohorts.Variants, options));
        Assert.Equal(
            expected.Rows.Select(row => (row.Status, row.Result?.Variables)),
            found.Rows.Select(row => (row.Status, row.Result?.Variables))
        );
        Expect.WithinError(
            expected.Combined.PValue,
            expected.Combined.RelativeError!.Value,
            found.Combined.PValue,
            found.Combined.RelativeError
        );
        Assert.All(ChartKind.For(found), kind => Assert.NotNull(found.Plot(kind.Name)));
    }

    /// <summary>Were the law normal, three cases among four carriers of risk 2% would have a p-value of 1e-25.</summary>
    [Fact]
    public void ARareVariantsTailIsBinomialAndNotNormal()
    {
        string[] files =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(cohort => Tiny($"c{cohort}", "A", "G", carriers: [0, cohort == 0 ? 1 : 500])),
        ];
        Cohorts cohorts = Cohorts.Open(files);
        TestResult result = cohorts.Test(cohorts["1"], "burden");
        // The mid-p value.
        double three = 4 * Math.Pow(0.02, 3) * 0.98;
        Assert.InRange(result.PValue, 0.35 * three, 0.75 * three);
        Assert.Contains(
            cohorts.Test(cohorts["1"], "burden", new() { PValue = PValueMethod.Asymptotic }).Warnings,
            warning => warning.Contains("skewed")
        );
    }

    [Theory]
    [InlineData("A", "G", "G", "A", true, 1)]
    [InlineData("A", "G", "T", "C", false, 1)]
    [InlineData("A", "G", "C", "T", true, 1)]
    [InlineData("A", "T", "T", "A", true, 1)]
    [InlineData("A", "AT", "AT", "A", true, 1)]
    [InlineData("A", "AT", "AT", "A", false, 2)]
    [InlineData("A", "G", "A", "C", false, 2)]
    public void AllelesAreAlignedHoweverACohortSpellsThem(
        string reference,
        string alternate,
        string otherReference,
        string otherAlternate,
        bool isMajor,
        int variants
    )
    {
        Cohorts cohorts = Cohorts.Open([
            Tiny("a", reference, alternate, [0, 1]),
            Tiny("b", otherReference, otherAlternate, [0, 500], isMajor),
        ]);
        TestResult result = cohorts.Aspu(cohorts["1"], new() { Draws = 100 });
        Assert.Equal(variants, result.Variables);
        Assert.Equal(alternate, result.Scores[0].CountedAllele);
        Assert.Equal(3 - (4 * 0.02), result.N * result.Scores.Sum(score => score.Score), 1e-4);
    }

    [Fact]
    public void EachCohortsEffectIsItsOwnAndTheirDifferenceIsTested()
    {
        Cohorts cohorts = Cohorts.Open(study.Files("level"));
        CohortEffects effects = cohorts.Aspu(cohorts["G1"], new() { Draws = 100 }).ByCohort!;
        BurdenEffect[] own =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(part =>
                    study
                        .Part("level", part)
                        .Aspu(study.Genotypes.Select(study.Genes["G1"]), new() { Draws = 100 })
                        .Burden!
                ),
        ];
        Assert.All(own.Zip(effects.Effects), pair =>
            Expect.Close(pair.First.Estimate!.Value, pair.Second.Estimate!.Value, 5e-3)
        );
        double[] weights = [.. own.Select(effect => Math.Pow(effect.StandardError!.Value, -2))];
        double mean = own.Zip(weights, (effect, weight) => weight * effect.Estimate!.Value).Sum() / weights.Sum();
        double q = own.Zip(weights, (effect, weight) => weight * Math.Pow(effect.Estimate!.Value - mean, 2)).Sum();
        Expect.Close(q, effects.Q!.Value, 0.05);
        Expect.Close(Math.Exp(-effects.Q.Value / 2), effects.PValue!.Value);

        // R: the deviance of glm(cbind(c(10, 0), c(0, 10)) ~ 1, binomial).
        Cohorts unlike = Cohorts.Open([
            Tiny("a", "A", "G", [.. Enumerable.Range(0, 10)]),
            Tiny("b", "A", "G", [.. Enumerable.Range(500, 10)]),
        ]);
        Expect.Close(27.726, unlike.Aspu(unlike["1"], new() { Draws = 100 }).ByCohort!.Q!.Value, 0.03);
    }

    [Fact]
    public void TheCommandScansResumesAndDrawsAForest()
    {
        string output = _folder.PathOf("meta.tsv");
        string[] command = ["meta", .. study.Files("illness"), "--out", output, "--max-maf", "0.01", "--threads", "1"];
        Assert.Equal(0, Shell.Glmaspu(command).Exit);
        string whole = File.ReadAllText(output);

        File.Delete(output);
        using var stop = new CancellationTokenSource();
        Cohorts cohorts = Cohorts.Open(study.Files("illness"), new() { MaxMaf = 0.01 });
        var progress = new ProgressCallback(step =>
        {
            if (step is { Stage: "sets", Done: 2 })
                stop.Cancel();
        });
        Assert.Throws<OperationCanceledException>(() =>
            cohorts.Scan(
                cohorts.Sets,
                new()
                {
                    Out = output,
                    TestOptions = new() { Threads = 1 },
                },
                progress,
                stop.Token
            )
        );
        Assert.Equal(4, File.ReadAllLines(output + ".resume").Length);
        Assert.Equal(0, Shell.Glmaspu(command).Exit);
        Assert.Equal(whole, File.ReadAllText(output));

        ScanResult scan = ScanResult.Read(output);
        Assert.Equal("G1", scan.Tested[0].Set);
        Assert.Contains("illness2", scan.Plot("forest", "G2").ToOfflineHtml());
        Assert.Contains("fixed-effects meta-analysis", scan.MethodsParagraph());
        Assert.Contains("another scan", Shell.Glmaspu([command[0], .. command[2..]]).Error);
    }

    [Fact]
    public void EveryViewOfOneSetWorks()
    {
        Cohorts cohorts = Cohorts.Open(study.Files("illness"));
        TestResult result = cohorts.Aspu(cohorts["G2"]);
        Assert.Equal("forest", ChartKind.For(result).First().Name);
        Assert.All(ChartKind.For(result), kind => Assert.NotNull(result.Plot(kind.Name)));
        Assert.Contains("Heterogeneity", result.ToString());
        Assert.Contains("illness1", JsonOutput.Of(result));
        Assert.Contains("Cohort 3", Views.HtmlOf(cohorts, _ => ""));
        DataFrame variants = result.VariantsToDataFrame();
        Assert.Equal(result.Variables, variants.Rows.Count);
        Expect.Refused(() => cohorts.Aspu(cohorts.Variants.Region("1")), "only the sets");
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>A cohort of 1,000 whose first 20 are cases, with one variant. If the alternate allele is the major, the carriers have the reference.</summary>
    private string Tiny(string name, string reference, string alternate, int[] carriers, bool isMajor = false)
    {
        int[] subjects = [.. Enumerable.Range(0, 1000)];
        string calls = string.Join(
            '\t',
            subjects.Select(i =>
                carriers.Contains(i) ? "0/1"
                : isMajor ? "1/1"
                : "0/0"
            )
        );
        string header =
            $"##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t{string.Join('\t', subjects.Select(i => $"{name}{i}"))}";
        using var genotypes = Genotypes.Open(
            _folder.Write($"{name}.vcf", $"{header}\n1\t100\t.\t{reference}\t{alternate}\t.\t.\t.\tGT\t{calls}\n")
        );
        var data = new DataFrame(
            new StringDataFrameColumn("IID", subjects.Select(i => $"{name}{i}")),
            new Int32DataFrameColumn("y", subjects.Select(i => i < 20 ? 1 : 0))
        );
        string path = _folder.PathOf($"{name}.gsum");
        NullModel
            .Fit(data, "y ~ 1")
            .Scan(
                genotypes,
                Sets.Chromosomes(genotypes),
                new()
                {
                    SaveSummaries = path,
                    MaxVariables = 0,
                    Force = true,
                }
            );
        return path;
    }
}
