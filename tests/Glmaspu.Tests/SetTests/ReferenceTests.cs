using System.Text.Json;
using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu.Tests.SetTests;

public class ReferenceTests
{
    public static TheoryData<string> Families => ["gaussian", "binomial", "poisson"];

    [Theory]
    [MemberData(nameof(Families))]
    public void StatisticsMatch(string family)
    {
        NullModel model = Reference.Model(family);
        var quick = new TestOptions { Draws = 100 };
        TestResult result = model.Aspu(Reference.Set, quick);
        foreach (JsonProperty statistic in Reference.At(family, "spuStatistics").EnumerateObject())
            Expect.Close(statistic.Value.GetDouble(), result[statistic.Name].Statistic, what: statistic.Name);
        Expect.Close(
            Reference.Number(family, "goemanStatistic"),
            model.Test(Reference.Set, "goeman", quick)["goeman"].Statistic
        );
        Expect.Close(
            Reference.Number(family, "hdglmStatistic"),
            model.Test(Reference.Set, "hdglm", quick)["hdglm"].Statistic
        );
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void BandedMomentsAndPValuesMatch(string family)
    {
        NullModel model = Reference.Model(family);
        var options = new TestOptions { PValue = PValueMethod.Banded, Bandwidth = 3 };
        var workers = new Workers(1, default);
        PreparedSet set = new TestContext(model, options).Prepare(
            ((VariableSet)Reference.Set).Open(model.Subjects),
            PValueMethod.Banded,
            workers
        );
        SpuMoments moments = BandedMoments.Of(
            BandedCovariance.Of(set, 3, workers),
            model.N,
            [1, 2, 3, 4, 5, 6],
            taper: false
        );
        for (int k = 0; k < 6; k++)
        {
            double unit = Math.Pow(moments.ScoreFactor, k + 1);
            Expect.Close(Reference.Number(family, "banded3", "mean", $"{k + 1}"), moments.Mean[k] / unit);
            Expect.Close(
                Reference.Number(family, "banded3", "variance", $"{k + 1}"),
                moments.Covariance[k, k] / unit / unit
            );
            Assert.All(Reference.At(family, "banded3", "correlation")[k].Numbers().Index(), expected =>
                Expect.Close(expected.Item, moments.Correlation(k, expected.Index))
            );
        }
        var law = new SpuLaw(set, Powers.Of(options), moments);
        Expect.Close(Reference.Number(family, "banded3", "pOdd"), Math.Exp(law.LogGroup(odd: true).Value), 0.01);
        Expect.Close(Reference.Number(family, "banded3", "pEven"), Math.Exp(law.LogGroup(odd: false).Value), 0.01);

        TestResult result = model.Aspu(Reference.Set, options);
        Assert.All(result.Components, component =>
            Expect.Close(Reference.Number(family, "banded3", "p", component.Name), component.PValue)
        );
        Expect.Close(Reference.Number(family, "banded3", "pAspu"), result.PValue, 0.01);
        Assert.Null(result.RelativeError);
        Assert.Equal(result.PValue < 0.01, result.Warnings.Any(warning => warning.Contains("calibrated")));
    }

    [Theory]
    [InlineData("gaussian", PValueMethod.Bootstrap, "bootstrap20000", 20_000)]
    [InlineData("binomial", PValueMethod.Bootstrap, "bootstrap20000", 20_000)]
    [InlineData("gaussian", PValueMethod.Permutation, "permutation200000", 200_000)]
    [InlineData("binomial", PValueMethod.Permutation, "permutation200000", 200_000)]
    public void ResamplingMatchesTheRPackage(string family, PValueMethod method, string key, int draws) =>
        MatchesDraws(
            Reference.At(family, key),
            draws,
            Reference.Model(family).Aspu(Reference.Set, new() { PValue = method, Draws = 2 * draws })
        );

    [Theory]
    [MemberData(nameof(Families))]
    public void CalibratedMatchesNumPy(string family)
    {
        NullModel model = Reference.Model(family);
        double draws = Reference.Number(family, "calibrated", "draws");
        MatchesDraws(
            Reference.At(family, "calibrated", "p"),
            draws,
            model.Aspu(Reference.Set, new() { Draws = 1_000_000 })
        );
        TestResult sequential = model.Aspu(Reference.Set);
        MatchesDraws(Reference.At(family, "calibrated", "p"), draws, sequential);
        Assert.InRange(sequential.RelativeError.Value, 0.001, 0.1);
    }

    [Fact]
    public void TheFarTailMatchesAHundredMillionPlainDraws()
    {
        TestResult result = Reference
            .Model("farTail")
            .Aspu(Reference.At("farTail", "set").GetString(), new() { Precision = 0.05 });
        Assert.NotEqual(Glmaspu.Tails.FarTailMethod.None, result.FarTail);
        Assert.InRange(result.RelativeError.Value, 0.001, 0.05);
        MatchesDraws(
            Reference.At("farTail", "calibrated", "p"),
            Reference.Number("farTail", "calibrated", "draws"),
            result
        );
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void GoemansLawMatches(string family) =>
        Expect.Close(
            Reference.Number(family, "goemanAsymptoticP"),
            Reference.Model(family).Test(Reference.Set, "goeman", new() { PValue = PValueMethod.Asymptotic }).PValue,
            1e-4
        );

    private static void MatchesDraws(JsonElement expected, double draws, TestResult result)
    {
        foreach (TestComponent component in result.Components)
        {
            double p = expected.GetProperty(component.Name).GetDouble();
            Expect.WithinError(
                p,
                Expect.CountingError(p, draws),
                component.PValue,
                component.RelativeError,
                component.Name
            );
        }
        double least = result.Components.Min(component => expected.GetProperty(component.Name).GetDouble());
        Expect.WithinError(
            expected.GetProperty("aspu").GetDouble(),
            Expect.CountingError(least, draws),
            result.PValue,
            result.RelativeError,
            "aspu"
        );
    }
}
