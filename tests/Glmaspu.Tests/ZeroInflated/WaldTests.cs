using Microsoft.Data.Analysis;
using static Glmaspu.Tests.ZeroInflated.FitTests;

namespace Glmaspu.Tests.ZeroInflated;

public class WaldTests
{
    private const string Set = "x3,x11,x20";

    [Theory]
    [InlineData(Family.Zip, "poisson")]
    [InlineData(Family.Zinb, "negbin")]
    public void MatchesTheReference(Family family, string key)
    {
        TestResult result = Fit(family).Test(Set, "wald");
        foreach (string name in new[] { "rate", "susceptible", "joint" })
            Expect.Close(
                Reference.Number("zeroInflated", key, "wald_x3_x11_x20", name),
                result[name].PValue,
                0.01,
                name
            );
        Assert.Equal(result["joint"].PValue, result.PValue);
        Expect.Close(Reference.Number("zeroInflated", "huberWhiteWald_x3_x11_x20"), result["huber-white"].PValue, 0.01);
    }

    [Fact]
    public void APlainPoissonModelGetsTheHuberWhiteTest() =>
        Expect.Close(
            Reference.Number("zeroInflated", "huberWhiteWald_x3_x11_x20"),
            NullModel.Fit(Reference.Data, Formula, Family.Poisson).Test(Set, "wald").PValue,
            0.01
        );

    [Fact]
    public void PrunesNearCopiesAndCombinations()
    {
        DataFrame data = Reference.Data;
        double[] x3 = data.Numbers("x3"),
            x11 = data.Numbers("x11");
        data.With("mirror", x3.Select((x, i) => 2 - x + (i == 0 ? 1 : 0))).With("sum", x3.Zip(x11, (a, b) => a + b));
        ZeroInflatedModel model = Fit(Family.Zip, data: data);
        TestResult result = model.Test($"{Set},mirror,sum", "wald");
        Assert.Equal(
            ["mirror (correlated above 0.99 with another)", "sum (a linear combination of others)"],
            result.Dropped.Select(variable => variable.ToString())
        );
        Assert.Equal(3, result.Variables);
        Expect.Close(model.Test(Set, "wald").PValue, result.PValue);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnInfiniteCoefficientIsReportedAndIsNotSignificant(bool carriersHaveCounts)
    {
        DataFrame data = Reference.Data;
        data.With(
            "carrier",
            data.Numbers("plaques").Select((y, i) => y > 0 == carriersHaveCounts && i % 20 == 0 ? 1.0 : 0)
        );
        TestResult result = Fit(Family.Zinb, data: data).Test("carrier", "wald");
        Assert.Contains(result.Warnings, warning => warning.Contains("infinite"));
        Assert.InRange(result["susceptible"].PValue, 0.9, 1);
        Assert.True(carriersHaveCounts || result["huber-white"].PValue == 1);
    }

    [Fact]
    public void RefusesMoreVariablesThanItCanFit() =>
        Expect.Refused(
            () => Fit(Family.Zip, "plaques ~ 1", Reference.Data.Head(80)).Test(Reference.Set, "wald"),
            "at most",
            "zip-vc"
        );
}
