using System.Text.Json;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Exome;

public sealed class MaskTests(ExomeStudy study) : IClassFixture<ExomeStudy>
{
    /// <summary>What REGENIE 4.1.2 wrote for G1 with --write-mask-snplist, and the allele counts behind its A1FREQ.</summary>
    private static readonly (string Name, string Variants, int Alleles)[] Regenie =
    [
        ("M1/singleton", "v0,v5,v20", 3),
        ("M1/0.0025", "v0,v5,v10,v20", 10),
        ("M1/0.01", "v0,v5,v10,v15,v20", 24),
        ("M2/singleton", "v0,v2,v5,v12,v14,v17,v20", 7),
        ("M2/0.0025", "v0,v1,v2,v5,v6,v10,v12,v14,v17,v20,v22", 35),
        ("M2/0.01", "v0,v1,v2,v5,v6,v7,v10,v12,v14,v15,v17,v19,v20,v22", 109),
        ("M3/singleton", "v8", 1),
        ("M3/0.0025", "v8,v13,v18", 9),
        ("M3/0.01", "v3,v8,v13,v18", 23),
    ];

    [Fact]
    public void MembersAndAlleleCountsAreRegenies()
    {
        MaskResults gene = TestGene("illness", "G1", ExomeStudy.Quick);
        Assert.Equal(
            Regenie,
            gene.Rows.Select(row =>
                (
                    $"{row.Mask}/{row.MaxMaf}",
                    string.Join(',', row.Result.Scores.Select(score => score.Name)),
                    (int)row.Result.Burden.AlleleCount
                )
            )
        );
        Assert.Contains(gene.Warnings, warning => warning.Contains("'v11' is the common one"));
    }

    [Theory]
    [InlineData("illness", "aspu")]
    [InlineData("level", "aspu")]
    [InlineData("illness", "skat")]
    public void AMasksRowIsItsVariantsAsAPlainSet(string outcome, string test)
    {
        TestOptions options = new() { Weights = Weights.Beta(), Precision = 0.3 };
        NullModel model = study.Model(outcome);
        foreach (MaskRow row in TestGene(outcome, "G2", options, test).Rows.Where(row => row.Result is not null))
        {
            TestResult plain = model.Test(
                study.Genotypes.Variants(row.Result.Scores.Select(score => score.Name)),
                test,
                options
            );
            Assert.Equal((plain.PValue, plain.Burden.Estimate), (row.Result.PValue, row.Result.Burden.Estimate));
        }
    }

    [Fact]
    public void AScanHasARowForEachMaskAndCountsEachGeneOnce()
    {
        ScanResult scan = study
            .Model("level")
            .Scan(
                study.Genotypes,
                Sets.Read(study.Files.PathOf("exome.setlist")),
                new() { Masks = study.NineMasks(), TestOptions = ExomeStudy.Quick }
            );
        Assert.Equal(40, scan.Rows.Count);
        Assert.Equal(
            ["no variants in the mask"],
            scan.Rows.Where(row => row is { Set: "G4", Mask: "M1" }).Select(row => row.Status).Distinct()
        );
        Assert.Equal(Enumerable.Repeat("combined", 4), scan.Tested.Select(row => row.Mask));
        Assert.Equal(TestGene("level", "G1", ExomeStudy.Quick).Combined.PValue, scan.Rows[9].PValue.Value, 1e-7);

        DataFrame table = scan.ToDataFrame();
        Assert.Equal(4, table.Numbers("p_bonferroni").Count(double.IsFinite));
        Expect.Close(4 * scan.Rows[9].PValue.Value, table.Numbers("p_bonferroni")[9]);
        Assert.All(table.Numbers("unannotated"), count => Assert.Equal(1, count));
        Assert.Contains("92 variants have an annotation, and 4 have none", scan.ToString());
    }

    [Fact]
    public void OutsideFrequenciesDecideTheLimits()
    {
        // v9 is common here and rare outside, v10 the reverse, and v6 is listed by its other allele.
        string frequencies = study.Folder.Write(
            "outside.tsv",
            "CHROM\tPOS\tREF\tALT\tAF\n1\t10090\tA\tC\t0.0001\nchr1\t10100\tA\tC\t0.2\n1\t10060\tC\tA\t0.01\n"
        );
        Masks masks = Masks.Read(
            study.Genotypes,
            new()
            {
                Annotations = study.Files.Annotations,
                Only = ["lof_missense"],
                MaxMaf = [0.0025],
                Frequencies = frequencies,
            }
        );
        MaskResults gene = study
            .Model("illness")
            .TestMasks(study.Genotypes.Select(masks.Genes["G1"]), masks, options: ExomeStudy.Quick);
        Assert.Equal(
            "v0,v1,v2,v5,v9,v12,v14,v17,v20,v22",
            string.Join(',', gene.Rows[0].Result.Scores.Select(score => score.Name))
        );
        Assert.Equal(gene.Rows[0].Result.PValue, gene.Combined.PValue);
    }

    [Fact]
    public void LeavingAVariantOutOfTheMasksIsTestingWithoutItsAnnotation()
    {
        DataFrame table = TestGene("level", "G1", ExomeStudy.Quick).LeaveOneVariantOut();
        string without = study.Folder.Write(
            "without.anno",
            string.Join(
                '\n',
                File.ReadLines(study.Files.Annotations)
                    .Where(line => !line.StartsWith($"{table["name"][0]} ", StringComparison.Ordinal))
            )
        );
        Masks masks = Masks.Read(
            study.Genotypes,
            new()
            {
                Annotations = without,
                MaxMaf = [0.0025, 0.01],
                Singletons = true,
            }
        );
        MaskResults rest = study
            .Model("level")
            .TestMasks(study.Genotypes.Select(masks.Genes["G1"]), masks, options: ExomeStudy.Quick);
        Assert.Equal(rest.Combined.PValue, table.Numbers("pValue")[0]);
    }

    [Fact]
    public void TheCommandGivesTheLibrarysNumbersAndWritesTheTables()
    {
        (string variants, string leftOut) = (study.Folder.PathOf("variants.tsv"), study.Folder.PathOf("left.csv"));
        JsonElement json = study
            .Run(
                "test",
                "--formula",
                $"illness {ExomeStudy.Covariates}",
                "--annotations",
                study.Files.Annotations,
                "--only-masks",
                "lof",
                "--max-maf",
                "singleton,0.01",
                "--set",
                "G1",
                "--variant-table",
                variants,
                "--leave-one-out",
                leftOut,
                "--format",
                "json"
            )
            .Json;
        Assert.Equal(
            TestGene("illness", "G1", ExomeStudy.Quick).Rows[2].Result.PValue,
            json.GetProperty("masks")[1].GetProperty("result").GetProperty("pValue").GetDouble()
        );
        Assert.Equal(Enumerable.Repeat("LoF", 5), (StringDataFrameColumn)Table.Read(variants)["annotation"]);
        Assert.Equal(5, Table.Read(leftOut).Rows.Count);
    }

    [Fact]
    public void SeveralLimitsNeedNoAnnotationsAndOneIsOnlyAFilter()
    {
        ScanResult Scan(string limits)
        {
            string output = study.Folder.PathOf($"{limits}.tsv");
            study.Run(
                "scan",
                "--formula",
                "illness ~ age",
                "--sets",
                study.Files.PathOf("exome.setlist"),
                "--max-maf",
                limits,
                "--out",
                output
            );
            return ScanResult.Read(output);
        }
        ScanResult filtered = Scan("0.01");
        Assert.All(filtered.Rows, row => Assert.Null(row.Mask));
        Assert.Equal(
            filtered.Rows.Select(row => row.PValue),
            Scan("0.001,0.01").Rows.Where(row => row.MaxMaf == "0.01").Select(row => row.PValue)
        );
    }

    [Theory]
    [InlineData("by their annotations", "--set", "v1", "--masks", "masks.txt")]
    [InlineData("at most 0.5", "--set", "v1", "--max-maf", "0.01,5")]
    [InlineData("Leave pruning out", "--set", "v1", "--max-maf", "0.01,0.1", "--prune", "50,5,0.2")]
    [InlineData("one at a time", "--set", "v1", "--max-maf", "0.01,0.1", "--test", "aspu,skat")]
    [InlineData("no variants within the limit", "--set", "v9", "--max-maf", "0.01,0.1")]
    [InlineData("'rs1'", "--set", "v1", "--condition", "v9,rs1")]
    public void WhatDoesNotFitIsRefused(string cause, params string[] options)
    {
        CommandResult run = study.Run("test", ["--formula", "illness ~ age", .. options]);
        Assert.Equal(2, run.Exit);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void ATableOfVariantsNeverReplacesAnInput()
    {
        string annotations = study.Folder.Write("annotations.tsv", File.ReadAllText(study.Files.Annotations));
        string[] options = ["--annotations", annotations, "--set", "G1", "--variant-table", annotations];
        Assert.Contains("both --annotations and", study.Run("test", ["--formula", "illness ~ 1", .. options]).Error);
        Assert.Equal(File.ReadAllText(study.Files.Annotations), File.ReadAllText(annotations));
    }

    [Fact]
    public void GenesOfAnotherNamingAreRefused() =>
        Expect.Refused(
            () =>
                study
                    .Model("illness")
                    .Scan(
                        study.Genotypes,
                        Sets.Genes(study.Folder.Write("numbers.loc", "348\t1\t10000\t10500\n")),
                        new() { Masks = study.NineMasks() }
                    ),
            "'348'",
            "'G1'"
        );

    [Fact]
    public void EveryChartOfAGeneIsDrawnAndKeepsNamesAsText()
    {
        string hostile = study.Folder.Write(
            "hostile.anno",
            File.ReadAllText(study.Files.Annotations).Replace("G1", "<b>G1").Replace("LoF", "<i>x")
        );
        Masks masks = Masks.Read(
            study.Genotypes,
            new()
            {
                Annotations = hostile,
                Definitions = study.Folder.Write("hostile.masks", "<u>m <i>x\n"),
                MaxMaf = [0.001, 0.01],
            }
        );
        MaskResults gene = study
            .Model("illness")
            .TestMasks(study.Genotypes.Select(masks.Genes[0]), masks, options: ExomeStudy.Quick);
        foreach (string kind in new[] { "masks", "variants", "leave-one-out" })
        {
            string json = Plotly.NET.GenericChart.toFigureJson(gene.Plot(kind));
            Assert.Contains("&lt;", json);
            Assert.DoesNotMatch("<[biu]>", json);
        }
    }

    private MaskResults TestGene(string outcome, string gene, TestOptions options, string test = null)
    {
        Masks masks = study.NineMasks();
        return study.Model(outcome).TestMasks(study.Genotypes.Select(masks.Genes[gene]), masks, test, options);
    }
}
