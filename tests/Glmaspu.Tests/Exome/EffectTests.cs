using Glmaspu.SetTests;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Exome;

public sealed class EffectTests(ExomeStudy study) : IClassFixture<ExomeStudy>
{
    private static readonly string[] LossOfFunction = ["v0", "v5", "v10", "v15", "v20"];

    /// <summary>From R's logistf, with profile intervals. Some carriers are all controls, and some calls are missing.</summary>
    [Theory]
    [InlineData("v0", 2.627621, -2.375071, 5.608080)]
    [InlineData("v6", 1.837196, -0.453000, 3.455837)]
    [InlineData("v0,v5,v10,v15,v20", -0.408136, -5.260467, 1.478799)]
    [InlineData("v25,v27,v28,v31,v34,v35", 0.098560, -0.876398, 0.843478)]
    [InlineData("v9,v21,v33,v4", -0.010700, -0.225481, 0.196299)]
    [InlineData("v24,v26,v29,v32", 2.168137, -0.221563, 4.061721)]
    public void OddsRatiosAreFirths(string variants, double estimate, double lower, double upper)
    {
        BurdenEffect burden = BurdenOf(study, study.Model("illness"), variants.Split(','));
        AssertLogs(burden, estimate, lower, upper, 1e-4);
    }

    /// <summary>From logistf too. The shortcuts of a large study promise a few hundredths of a standard error.</summary>
    [Fact]
    public void ALargeStudysShortcutsAgreeWithTheWholeLikelihood()
    {
        using var large = new ExomeStudy(30_000);
        NullModel model = large.Model("illness");
        (string Variants, double Estimate, double Lower, double Upper)[] expected =
        [
            ("v0", 1.604147, -3.379770, 4.537205),
            ("v6", -0.061171, -1.635031, 1.004034),
            ("v0,v5,v10,v15,v20", 1.097062, 0.749319, 1.417016),
            ("v25,v27,v28,v31,v34,v35", 0.082041, -0.137650, 0.288471),
            ("v9,v21,v33,v4", -0.005184, -0.060323, 0.049549),
            ("v24,v26,v29,v32", 1.039534, -3.856386, 3.321869),
        ];
        foreach ((string variants, double estimate, double lower, double upper) in expected)
        {
            BurdenEffect quick = BurdenOf(large, model, variants.Split(','));
            AssertLogs(quick, estimate, lower, upper, 0.03 * quick.StandardError.Value);
            var source = large.Genotypes.Variants(variants.Split(',')).Open(model.Subjects);
            BurdenEffect whole = BurdenEffects.Of(
                model,
                source,
                [.. Enumerable.Range(0, source.Names.Count)],
                shortcuts: false
            );
            AssertLogs(whole, estimate, lower, upper, 1e-4);
            Assert.NotEqual(whole.Estimate, quick.Estimate);
        }
    }

    /// <summary>From R's lm and confint, on the nine tenths that have the outcome.</summary>
    [Fact]
    public void ADifferenceIsThatOfLeastSquares()
    {
        BurdenEffect burden = BurdenOf(study, study.Model("level"), LossOfFunction);
        Assert.Equal(("difference", null), (burden.Measure, burden.CaseCarriers));
        Expect.Close(0.58738591, burden.Estimate.Value);
        Expect.Close(0.23891677, burden.StandardError.Value);
        Expect.Close(0.11880169, burden.Lower.Value);
        Expect.Close(1.05597014, burden.Upper.Value);
    }

    /// <summary>From R's optim and uniroot on the Poisson likelihood with Jeffreys's penalty.</summary>
    [Fact]
    public void ARateRatioIsFirthsToo() =>
        AssertLogs(
            BurdenOf(study, study.Model("visits", Family.Poisson), LossOfFunction),
            0.70204298,
            0.22621145,
            1.10415181,
            1e-4
        );

    [Theory]
    [InlineData(3, 10, 17, 6)]
    [InlineData(9, 45, 4)]
    public void CarriersAndAllelesAreCountedFromTheCallsThatArePresent(params int[] variants)
    {
        sbyte[][] calls = [.. variants.Select(variant => study.Files.Calls[variant])];
        int[] carriers = [.. Enumerable.Range(0, 2000).Where(i => calls.Any(column => column[i] > 0))];
        double[] illness = study.Data.Numbers("illness");
        BurdenEffect burden = BurdenOf(study, study.Model("illness"), [.. variants.Select(SimulatedExome.NameOf)]);
        Assert.Equal(carriers.Count(i => illness[i] == 1), burden.CaseCarriers);
        Assert.Equal(carriers.Count(i => illness[i] == 0), burden.ControlCarriers);
        Assert.Equal(calls.Sum(column => column.Sum(call => Math.Max((int)call, 0))), burden.AlleleCount);
    }

    /// <summary>More variants than one tally holds, with missing calls, on subjects who do not fill their last word.</summary>
    [Fact]
    public void ABurdenOfManyCommonVariantsIsTheirSum()
    {
        NullModel model = study.Model("level");
        var source = study.Genotypes.Variants("v45", "v9").Open(model.Subjects);
        int[] columns = [.. Enumerable.Repeat(0, 200), .. Enumerable.Repeat(1, 100)];
        int[] rows = model.Subjects.Rows;
        double mean = rows.Select(row => study.Files.Calls[45][row]).Where(call => call >= 0).Average(call => call);
        using var scratch = new Scratch();
        var burden = new Burden(source, columns, rows.Length, scratch);
        foreach ((int subject, int row) in rows.Index())
        {
            double filled = study.Files.Calls[45][row] < 0 ? mean : study.Files.Calls[45][row];
            Assert.Equal((200 * study.Files.Calls[9][row]) + (100 * filled), burden.Values[subject], 1e-9);
        }
    }

    [Fact]
    public void OnlyTheMainEffectsOfVariantsHaveABurden()
    {
        NullModel model = study.Model("illness");
        TestResult ofColumns = model.Aspu("visits", ExomeStudy.Quick);
        Assert.Null(ofColumns.Burden);
        Expect.Refused(ofColumns.VariantsToDataFrame, "genotype file");
        Assert.Null(model.Aspu(study.Genotypes.Variants("v9"), ExomeStudy.Quick with { Beta0 = [0.3] }).Burden);
    }

    /// <summary>With an intercept alone, the cases among a variant's carriers are hypergeometric.</summary>
    [Fact]
    public void ASingleVariantsPValueHoldsWithFewCases()
    {
        sbyte[] calls = study.Files.Calls[6];
        int[] carriers = [.. Enumerable.Range(0, 2000).Where(i => calls[i] == 1)];
        int[] cases = [.. carriers.Take(2), .. Enumerable.Range(0, 2000).Where(i => calls[i] == 0).Take(18)];
        DataFrame data = study.Data.Clone().With("rare", Frames.Make(2000, i => cases.Contains(i) ? 1 : 0));
        DataFrame table = NullModel
            .Fit(data, "rare ~ 1")
            .Aspu(study.Genotypes.Variants("v6", "v9"), ExomeStudy.Quick)
            .VariantsToDataFrame();
        double exact = 1 - MathNet.Numerics.Distributions.Hypergeometric.CDF(2000, 20, carriers.Length, 1);
        Assert.Equal(("v6", 2), (table["name"][0], table["caseCarriers"][0]));
        Expect.WithinError(exact, 0, table.Numbers("pValue")[0], 0.1);
        Expect.Close(carriers.Length / 4000.0, table.Numbers("frequency")[0]);
    }

    [Fact]
    public void LeavingAVariantOutIsTestingTheRest()
    {
        NullModel model = study.Model("level");
        DataFrame table = model.Aspu(study.Genotypes.Variants(LossOfFunction), ExomeStudy.Quick).LeaveOneVariantOut();
        string[] names = [.. (StringDataFrameColumn)table["name"]];
        double[] expected =
        [
            .. names.Select(name =>
                model.Aspu(study.Genotypes.Variants(LossOfFunction.Except([name])), ExomeStudy.Quick).PValue
            ),
        ];
        Assert.Equal(expected, table.Numbers("pValue"));
        Assert.Equal(expected.OrderDescending(), expected);
    }

    private static BurdenEffect BurdenOf(ExomeStudy of, NullModel model, string[] variants) =>
        model.Test(of.Genotypes.Variants(variants), "burden", new() { PValue = PValueMethod.Asymptotic }).Burden;

    private static void AssertLogs(BurdenEffect burden, double estimate, double lower, double upper, double tolerance)
    {
        Assert.Equal(estimate, Math.Log(burden.Estimate.Value), tolerance);
        Assert.Equal(lower, Math.Log(burden.Lower.Value), tolerance);
        Assert.Equal(upper, Math.Log(burden.Upper.Value), tolerance);
    }
}
