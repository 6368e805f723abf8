namespace Glmaspu.Tests.Skat;

public class RidgeScoreTests
{
    private static readonly TestOptions ByEnvironment = new() { Environment = "env" };

    // R iSKAT: iSKAT.linear and iSKAT.logistic with scale.Z = TRUE, on the products of the centred columns. It takes ρ = 0.999 for 1.
    [Theory]
    [InlineData(
        "y",
        new[]
        {
            0.91266232,
            0.92764912,
            0.93601409,
            0.94098025,
            0.94364367,
            0.94426017,
            0.94245206,
            0.93685122,
            0.92361017,
            0.89168641,
            0.84230506,
        }
    )]
    [InlineData(
        "case",
        new[]
        {
            0.030113685,
            0.02868507,
            0.031174890,
            0.033880079,
            0.036168186,
            0.038036318,
            0.039567835,
            0.040838556,
            0.041906455,
            0.042814969,
            0.043589195,
        }
    )]
    public void IskatMatchesTheRPackage(string outcome, double[] parts)
    {
        TestResult result = NullModel
            .Fit(Reference.Data, $"{outcome} ~ age + sex")
            .Test("x1..x7", "iskat", ByEnvironment);
        Assert.All(parts.Zip(result.Components), part =>
            Expect.Close(part.First, part.Second.PValue, 1e-3, part.Second.Name)
        );
        if (outcome == "case")
            Expect.Close(0.042280909, result.PValue, 0.1);
        Assert.Empty(result.Warnings);
    }

    // R, with no shrinkage: Rao's test between two glm fits, then Davies's method at the fit that holds the burdens.
    // The ridge penalty accounts for a few percent.
    [Theory]
    [InlineData("y", "env", 0.84206231, 0.80898649, 0.94271876)]
    [InlineData("y", "env,age", 0.44294136, 0.52584838, 0.57229846)]
    [InlineData("case", "env", 0.043023349, 0.087130176, 0.024689856)]
    [InlineData("case", "env,age", 0.012376075, 0.30307822, 0.024702629)]
    [InlineData("count", "env", 0.40275709, 0.021975165, 0.050690029)]
    [InlineData("count", "env,age", 0.70044292, 0.035525577, 0.11679247)]
    public void MistiMatchesItsTwoStepsInR(
        string outcome,
        string environment,
        double burden,
        double variance,
        double fisher
    )
    {
        TestResult result = NullModel
            .Fit(Reference.Data, $"{outcome} ~ age + sex", outcome == "count" ? Family.Poisson : Family.Auto)
            .Test("x1..x7", "misti", new() { Environment = environment });
        Expect.Close(burden, result["burden"].PValue, 0.1, "burden");
        Expect.Close(variance, result["variance"].PValue, 0.1, "variance");
        Expect.Close(fisher, result.PValue, 0.1, "fisher");
        Assert.DoesNotContain(result.Notes, note => note.Contains("could not refit"));
    }

    [Fact]
    public void OneVariantGivesGesatsPValue()
    {
        TestComparison results = Reference.Model("binomial").Compare("x3", "gesat,iskat,misti", ByEnvironment);
        Assert.All(results.Results, result => Expect.Close(results["gesat"].PValue, result.PValue));
    }

    [Fact]
    public void IskatsEndsAreGesatAndMistisBurdenAndACrowdedFitWarns()
    {
        TestComparison results = Reference
            .Model("gaussian")
            .Compare("x1..x30", "gesat,iskat,misti", ByEnvironment with { Weights = Weights.Beta(1, 5) });
        Expect.Close(results["gesat"].PValue, results["iskat"]["rho0"].PValue);
        Expect.Close(results["misti"]["burden"].PValue, results["iskat"]["rho1"].PValue);
        Assert.Contains(results["misti"].Warnings, warning =>
            warning.Contains("30 nuisance columns") && warning.Contains("aispu")
        );
        Expect.Refused(() => Reference.Model("gaussian").Test("x1..x5", "iskat"), "environment");
    }
}
