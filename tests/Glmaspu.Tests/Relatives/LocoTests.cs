using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Relatives;

public sealed class LocoTests : IDisposable
{
    private static readonly TestOptions Asymptotic = new() { PValue = PValueMethod.Asymptotic };

    private readonly ScratchFolder _folder = new();
    private readonly Genotypes _genotypes = Genotypes.Open(Families.Bed);
    private readonly DataFrame _data = Families.Data;

    public LocoTests()
    {
        // Multiples of 1/8, which single precision holds exactly.
        double[] ldl = _data.Numbers("ldl");
        _data.With("first", ldl.Select((y, i) => Math.Round(2 * (y - 3 + Math.Sin(i))) / 8));
        _data.With("second", ldl.Select((y, i) => Math.Round(2 * (y - 3 + Math.Cos(i))) / 8));
    }

    public void Dispose()
    {
        _genotypes.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData("disease ~ age", "v30", "first")]
    [InlineData("disease ~ age + (1 | FID)", "v40", "second")]
    [InlineData("Surv(age, disease) ~ sex", "v40", "second")]
    public void EachChromosomeGetsItsOwnOffset(string formula, string variant, string column)
    {
        TestResult result = NullModel
            .Fit(_data, formula)
            .WithLoco(Write("t.loco"))
            .Test(_genotypes.Variants(variant), "burden");
        TestResult byOffset = NullModel
            .Fit(_data, $"{formula} + offset({column})")
            .Test(_genotypes.Variants(variant), "burden");
        Assert.Equal(byOffset.Scores[0].Z, result.Scores[0].Z, 1e-6);
        Assert.Equal(byOffset.Burden.Estimate.Value, result.Burden.Estimate.Value, 1e-6);
        Assert.Contains("REGENIE", result.MethodsParagraph());
    }

    [Fact]
    public void SummariesAreSavedWithEachChromosomesOffset()
    {
        NullModel model = NullModel.Fit(_data, "disease ~ age").WithLoco(Write("t.loco"));
        SetCollection genes = Sets.Chromosomes(_genotypes);
        string file = _folder.PathOf("one.gsum");
        model.Scan(_genotypes, genes, new() { SaveSummaries = file, MaxVariables = 0 });
        Cohorts cohorts = Cohorts.Open([file]);
        Assert.All(genes.Zip(["first", "second"]), pair =>
            Assert.Equal(
                NullModel
                    .Fit(_data, $"disease ~ age + offset({pair.Second})")
                    .Test(_genotypes.Select(pair.First), "burden", Asymptotic)
                    .Log10P,
                cohorts.Test(cohorts[pair.First.Name], "burden", Asymptotic).Log10P,
                1e-3
            )
        );
    }

    [Fact]
    public void AMeasurementsPredictionsAreInItsResidualStandardDeviations()
    {
        NullModel plain = NullModel.Fit(_data, "ldl ~ age");
        double deviation = Math.Sqrt(plain.Deviance / (plain.N - 2));
        _data.With(
            "rest",
            _data.Numbers("ldl").Zip(_data.Numbers("first"), (y, predicted) => y - (deviation * predicted))
        );
        VariableSet gene = _genotypes.Variants(Families.Causal);
        Assert.Equal(
            NullModel.Fit(_data, "rest ~ age").Test(gene, "skat", Asymptotic).Log10P,
            plain.WithLoco(Write("t.loco")).Test(gene, "skat", Asymptotic).Log10P,
            1e-8
        );
    }

    [Fact]
    public void AScanReadsTheListAndNoticesOtherPredictions()
    {
        Write("step1_1.loco");
        string list = _folder.Write("step1_pred.list", "ldl /moved/away/step1_1.loco\n");
        string[] scan =
        [
            "scan",
            "--data",
            Families.Traits,
            "--outcomes",
            "ldl,disease",
            "--formula",
            "~ age",
            "--genotypes",
            Families.Bed,
            "--genes",
            Families.Genes,
            "--test",
            "skat",
            "--pvalue",
            "asymptotic",
            "--out",
            _folder.PathOf("s.tsv"),
            "--loco",
        ];
        CommandResult run = Shell.Glmaspu([.. scan, list]);
        Assert.Contains("no predictions of 'disease'", run.Output + run.Error);
        ScanRow row = ScanResult
            .Read(_folder.PathOf("s.tsv"))
            .Rows.Single(row => row is { Set: "GENE3", Outcome: "ldl" });
        TestResult alone = NullModel
            .Fit(_data, "ldl ~ age")
            .WithLoco(list)
            .Test(_genotypes.Variants(Families.Causal), "skat", Asymptotic);
        Assert.Equal(alone.Log10P, row.Log10P.Value, 1e-3);
        Write("step1_1.loco", first: "second");
        Assert.Contains("loco", Shell.Glmaspu([.. scan, list]).Error);
        Assert.Contains("predicts one trait", Shell.Glmaspu([.. scan, _folder.PathOf("step1_1.loco")]).Error);
    }

    [Fact]
    public void WhatThePredictionsDoNotCoverIsRefusedOrLeftOut()
    {
        NullModel model = NullModel.Fit(_data, "ldl ~ age").WithLoco(Write("t.loco", lacking: 3));
        Assert.Equal(1011, model.N);
        Assert.Contains(model.Aspu(_genotypes.Variants("v30")).Warnings, warning =>
            warning.Contains("3 subjects without predictions")
        );
        Expect.Refused(() => model.Aspu(_genotypes.Variants("v30", "v40")), "lies on several");
        Expect.Refused(() => model.Aspu("attacks"), "must come from genotypes");
        Expect.Refused(() => model.Test(_genotypes.Variants("v30"), "goeman"), "For this model");
        Expect.Refused(
            () => NullModel.Fit(Families.Sibships, "y ~ age").WithLoco(_folder.PathOf("t.loco")),
            "No sample"
        );
        Assert.Contains(NullModel.Fit(_data, "I(-ldl) ~ age").WithLoco(_folder.PathOf("t.loco")).Warnings, warning =>
            warning.Contains("do not predict")
        );
    }

    /// <summary>As REGENIE writes it, with a space after every field.</summary>
    private string Write(string name, string first = "first", int lacking = 0)
    {
        string Row(string column) =>
            string.Concat(
                _data
                    .Numbers(column)
                    .Select((value, i) => i < lacking ? "NA " : FormattableString.Invariant($"{value} "))
            );
        string ids = string.Concat(_data.Rows.Select(row => $"{row[0]}_{row[1]} "));
        return _folder.Write(name, $"FID_IID {ids}\n1 {Row(first)}\n2 {Row("second")}\n");
    }
}
