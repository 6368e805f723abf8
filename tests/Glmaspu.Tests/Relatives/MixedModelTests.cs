using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Relatives;

public class MixedModelTests
{
    private static readonly TestOptions Asymptotic = new() { PValue = PValueMethod.Asymptotic };

    [Theory]
    [InlineData("ldl", Family.Gaussian)]
    [InlineData("disease", Family.Binomial)]
    [InlineData("attacks", Family.Poisson)]
    public void FitsScoresAndEffectsMatchGmmat(string trait, Family family)
    {
        MixedModel model = Families.Model(trait, family);
        Families.AssertCoefficients(trait, model);
        Families.AssertR($"{trait} variances", model.Variances.Select(variance => (variance.Name, variance.Estimate)));
        Assert.Empty(model.Warnings);

        using var genotypes = Genotypes.Open(Families.Bed);
        TestResult result = model.Test(genotypes.Variants(Families.Causal), "burden", Asymptotic);
        Assert.All(result.Scores, score => Assert.Equal(Families.R($"{trait} z", score.Name), score.Z, 1e-4));
        double z = Families.R($"{trait} z", "burden");
        Expect.Close(MathNet.Numerics.SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2)), result.PValue, 1e-3);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("unrelated"));

        // GMMAT fits the variances again with the burden, and has no penalty.
        double error = Families.R($"{trait} effect", "error");
        double estimate =
            family == Family.Gaussian ? result.Burden.Estimate.Value : Math.Log(result.Burden.Estimate.Value);
        Assert.Equal(Families.R($"{trait} effect", "estimate"), estimate, 0.3 * error);
        Expect.Close(error, result.Burden.StandardError.Value, 0.1);
    }

    [Fact]
    public void HeritabilityIsTheKinshipsShare()
    {
        (double genetic, double residual) = (
            Families.R("ldl variances", "kinship"),
            Families.R("ldl variances", "residual")
        );
        Expect.Close(genetic / (genetic + residual), Families.Model("ldl").Heritability.Value, 1e-4);
        Assert.Null(Families.Model("disease").Heritability);
    }

    [Fact]
    public void SmallAndLargeGroupsThatCrossMatchLme4()
    {
        var model = (MixedModel)NullModel.Fit(Families.Data, "ldl ~ age + sex + (1 | FID) + (1|site)");
        Families.AssertR("crossed", model.Coefficients.Select(c => (c.Name, c.Estimate)));
        Families.AssertR(
            "crossed variances",
            model.Variances.Select(variance => (variance.Name, variance.Estimate)),
            1e-3
        );
        Expect.Close(Families.R("crossed fit", "logLikelihood"), model.LogLikelihood);
        Assert.Null(model.Heritability);
    }

    [Fact]
    public void TwinsAreAGroupOfTwo()
    {
        using var folder = new ScratchFolder();
        DataFrame data = Families.Sibships.With("pair", Frames.Make(400, i => i / 2));
        string pairs = string.Concat(
            Enumerable.Range(0, 200).Select(k => $"s{(2 * k) + 1:000} s{(2 * k) + 2:000} 0.5\n")
        );
        MixedModel twins = NullModel.Fit(
            data,
            "y ~ age",
            Kinship.Read(folder.Write("t.kin0", "ID1 ID2 Kinship\n" + pairs))
        );
        var grouped = (MixedModel)NullModel.Fit(data, "y ~ age + (1 | pair)");
        Expect.Close(grouped.Variances[0].Estimate, twins.Variances[0].Estimate, 1e-4);
        Assert.Empty(twins.Warnings);
    }

    [Fact]
    public void AKinshipThatContradictsItselfIsMendedWithAWarning()
    {
        using var folder = new ScratchFolder();
        // The twin of one sibling is unrelated to another's.
        string path = folder.Write("k.kin0", "ID1 ID2 Kinship\ns001 s002 0.5\ns002 s003 0.5\ns005 s006 0.25\n");
        MixedModel model = NullModel.Fit(Families.Sibships, "y ~ age", Kinship.Read(path));
        Assert.Contains(model.Warnings, warning => warning.Contains("one family") && warning.Contains("'s001'"));
        // Three subjects of 400 can hardly change a test.
        double plain = NullModel.Fit(Families.Sibships, "y ~ age").Test("x2", "skat", Asymptotic).Scores[0].Z;
        Assert.Equal(plain, model.Test("x2", "skat", Asymptotic).Scores[0].Z, 0.2);
    }

    [Fact]
    public void OneFamilyOfThirtyThousandIsFitted()
    {
        // Each is related to the next, so the noise is a moving average with the correlation 0.25.
        const int N = 30_000;
        using var folder = new ScratchFolder();
        double[] z = new Glmaspu.Numerics.RandomStream(1, Glmaspu.Numerics.Purpose.Simulation, 0).NextNormals(
            (2 * N) + 1
        );
        DataFrame data = Frames
            .Of(
                ("y", Frames.Make(N, i => ((z[i] + z[i + 1]) / Math.Sqrt(2)) + z[N + 1 + i])),
                ("x", Frames.Make(N, i => i % 997 == 500 ? 1 : 0))
            )
            .With("id", Enumerable.Range(0, N).Select(i => $"s{i}"));
        string chain = string.Concat(Enumerable.Range(1, N - 1).Select(i => $"s{i - 1} s{i} 0.25\n"));
        MixedModel model = NullModel.Fit(
            data,
            "y ~ 1",
            Kinship.Read(folder.Write("chain.kin0", "ID1 ID2 Kinship\n" + chain))
        );
        Assert.Equal(0.5, model.Heritability.Value, 0.04);
        TestResult calibrated = model.Test("x", "burden");
        Assert.Equal(model.Test("x", "burden", Asymptotic).Scores[0].Z, calibrated.Scores[0].Z, 0.05);
    }

    [Fact]
    public void RepeatedMeasuresShareTheirGenotypes()
    {
        // With two rows of each person, and no covariate that differs between them, the test is that of the person's mean.
        DataFrame people = Table.Read(Scans.ExampleData.Traits);
        double[] ldl = people.Numbers("ldl");
        DataFrame visits = people[Enumerable.Range(0, 2 * ldl.Length).Select(row => row / 2)]
            .With("ldl", Frames.Make(2 * ldl.Length, row => ldl[row / 2] + (row % 2 == 0 ? 0.3 : -0.3)));
        using var genotypes = Genotypes.Open(Scans.ExampleData.Bed);
        VariableSet set = genotypes.Region("20:8112824-8949003");
        NullModel repeated = NullModel.Fit(visits, "ldl ~ age + (1 | IID)");
        NullModel means = NullModel.Fit(people, "ldl ~ age");
        Assert.Equal(means.Test(set, "skat", Asymptotic).Log10P, repeated.Test(set, "skat", Asymptotic).Log10P, 1e-3);
        Assert.Equal(
            means.Condition(genotypes, "rs6086370").Test(set, "skat", Asymptotic).Log10P,
            repeated.Condition(genotypes, "rs6086370").Test(set, "skat", Asymptotic).Log10P,
            1e-3
        );
        Expect.Refused(() => NullModel.Fit(visits, "ldl ~ age").Aspu(set), "duplicated");
    }

    [Fact]
    public void SiblingsAreRejectedTooOftenOnlyIfTheirKinshipIsIgnored()
    {
        var sampler = new Glmaspu.Simulation.Sampler(
            new()
            {
                Name = "siblings",
                Subjects = 200,
                Variables = 20,
            }
        );
        SimulatedData[] studies =
        [
            .. Enumerable.Range(0, 200).Select(k => sampler.Draw(effect: 0, new() { Draws = 199, Threads = 1 }, k)),
        ];
        int Rejections(Func<SimulatedData, NullModel> fit) =>
            studies.Count(study => fit(study).Aspu(study.Set, study.Options).PValue <= 0.05);
        // Ten are expected, with a standard deviation of 3.1.
        Assert.InRange(Rejections(study => study.Model), 2, 20);
        Assert.InRange(Rejections(study => NullModel.Fit(study.ToDataFrame(), "y ~ z1")), 21, 200);
    }

    [Fact]
    public void TheOrderOfTheRowsDoesNotChangeTheScores()
    {
        DataFrame data = Families.Data;
        using var genotypes = Genotypes.Open(Families.Bed);
        double[] Scores(DataFrame table) =>
            [
                .. NullModel
                    .Fit(table, "disease ~ age", Kinship.Read(Families.Kin0))
                    .Aspu(genotypes.Variants(Families.Causal), new() { Draws = 64 })
                    .Scores.Select(score => Math.Round(score.Z, 4)),
            ];
        Assert.Equal(Scores(data), Scores(data.OrderBy("disease")));
    }

    [Fact]
    public void WhatCannotAllowForRelativesIsRefused()
    {
        NullModel model = NullModel.Fit(Families.Sibships, "y ~ age + (1 | family)");
        foreach (
            PValueMethod method in new[]
            {
                PValueMethod.Permutation,
                PValueMethod.Bootstrap,
                PValueMethod.Asymptotic,
                PValueMethod.Banded,
            }
        )
            Expect.Refused(() => model.Aspu("x1..x8", new() { PValue = method }), "mixed model", "Use calibrated");
        string[] able = ["aspu", "burden", "skat", "skat-o", "acat-v"];
        foreach (string test in Glmaspu.SetTests.TestRegistry.Names.Except(able))
            Expect.Refused(() => model.Test("x1..x8", test), "For this model, use", "aspu");
        Assert.Throws<GlmaspuException>(() => model.Aspu("x1..x8", new() { Environment = "sex" }));
        Assert.Throws<GlmaspuException>(() => model.Penalize("x1..x8"));
        Assert.Equal(able.Length, model.Compare("x1..x8", string.Join(',', able)).Results.Count);
    }

    [Theory]
    [InlineData("y ~ age + (age | family)", Family.Auto, "Only random intercepts")]
    [InlineData("y ~ age + (1 + age | family)", Family.Auto, "Only random intercepts")]
    [InlineData("y ~ age | family", Family.Auto, "has brackets")]
    [InlineData("y ~ 0 + age + (1 | family)", Family.Auto, "needs its intercept")]
    [InlineData("visits ~ age + (1 | family) | sex", Family.Zip, "cannot allow for relatives")]
    [InlineData("visits ~ age | (1 | family)", Family.Zip, "cannot allow for relatives")]
    [InlineData("visits ~ age + (1 | family)", Family.Negbin, "Use poisson")]
    [InlineData("Surv(time, status) ~ age + (1 | family)", Family.Auto, "cannot allow for relatives")]
    public void AnUnfitFormulaIsRefused(string formula, Family family, string message) =>
        Expect.Refused(() => NullModel.Fit(Families.Sibships, formula, family), message);

    [Fact]
    public void RelativesThatAModelIgnoresGetAWarning()
    {
        using var genotypes = Genotypes.Open(Families.Bed);
        DataFrame data = Families.Data;
        Assert.Contains(NullModel.Fit(data, "ldl ~ age").Warnings, warning => warning.Contains("(1 | FID)"));
        TestResult bySite = NullModel.Fit(data, "ldl ~ age + (1 | site)").Aspu(genotypes.Variants("v1"));
        Assert.Equal(2, bySite.Warnings.Count(warning => warning.Contains("unrelated")));
        Assert.Empty(NullModel.Fit(data, "ldl ~ age + (1 | FID)").Test(genotypes.Variants("v1"), "skat").Warnings);
        data.Columns.Remove("FID");
        NullModel plain = NullModel.Fit(data, "ldl ~ age");
        Assert.Empty(plain.Warnings);
        Assert.Contains(plain.Aspu(genotypes.Variants("v1")).Warnings, warning =>
            warning.Contains("1,014 subjects have a parent")
        );
        // Two founders of each family are unrelated.
        string[] founders =
        [
            .. File.ReadLines(Families.Fam)
                .Select(line => line.Split(' '))
                .Where(cells => cells[2] == "0")
                .Select(cells => cells[1]),
        ];
        using var folder = new ScratchFolder();
        DataFrame unrelated = Table.KeepSamples(data, folder.Write("keep.txt", string.Join('\n', founders)));
        Assert.DoesNotContain(
            NullModel
                .Fit(unrelated, "ldl ~ age")
                .Aspu(genotypes.Variants(Families.Causal), new() { Draws = 64 })
                .Warnings,
            warning => warning.Contains("unrelated")
        );
    }

    [Fact]
    public void AScanOfSeveralOutcomesUnderMasksGivesEachItsOwnResultAndNoticesAChangedKinship()
    {
        using var folder = new ScratchFolder();
        string pairs = folder.Write("k.kin0", File.ReadAllText(Families.Kin0));
        string[] common =
        [
            "--data",
            Families.Traits,
            "--kinship",
            pairs,
            "--genotypes",
            Families.Bed,
            "--genes",
            Families.Genes,
            "--max-maf",
            "0.01,0.05",
            "--condition",
            "v2",
            "--test",
            "skat",
            "--draws",
            "4000",
        ];
        string[] scan =
        [
            "scan",
            .. common,
            "--outcomes",
            "ldl,disease",
            "--formula",
            "~ age",
            "--out",
            folder.PathOf("s.tsv"),
        ];
        Assert.Equal("", Shell.Glmaspu(scan) is { Exit: not 0 } failed ? failed.Error : "");
        ScanRow row = ScanResult
            .Read(folder.PathOf("s.tsv"))
            .Rows.Single(row => row is { Set: "GENE3", Outcome: "disease", IsWholeSet: true });
        CommandResult alone = Shell.Glmaspu([
            "test",
            .. common,
            "--formula",
            "disease ~ age",
            "--set",
            "GENE3",
            "--format",
            "json",
        ]);
        Assert.Equal(alone.Json.GetProperty("log10P").GetDouble(), row.Log10P.Value, 1e-3);
        Assert.InRange(row.Log10P.Value, -4, -3);

        Assert.Equal(0, Shell.Glmaspu(scan).Exit);
        File.WriteAllLines(pairs, File.ReadAllLines(Families.Kin0)[..^1]);
        CommandResult changed = Shell.Glmaspu(scan);
        Assert.Equal(2, changed.Exit);
        Assert.Contains("kinship", changed.Error);
    }
}
