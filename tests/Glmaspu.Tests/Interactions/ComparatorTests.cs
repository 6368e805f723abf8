using Glmaspu.Numerics;
using Glmaspu.SetTests;
using Glmaspu.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.Tests.Interactions;

public class ComparatorTests
{
    private static readonly TestOptions WithEnv = new() { Environment = "env" };

    /// <summary>
    /// From R. UminP: 12 times the least p-value of xj:env after glm(y ~ age + env + xj), by summary's t test or anova(test = "Rao").
    /// GESAT: the formulas with dense matrices, at the λ of least GCV among √n / ln n / 10^(0:4), and Imhof's integral.
    /// </summary>
    [Theory]
    [InlineData("y", Family.Gaussian, 0.89247171629, 104.162984231, 0.911877710303)]
    [InlineData("case", Family.Binomial, 0.0790422925424, 61.3699295977, 0.0960281974368)]
    [InlineData("count", Family.Poisson, 0.157810489731, 619.103645901, 0.182101811419)]
    public void UminpAndGesatMatchR(string outcome, Family family, double uminp, double statistic, double gesat)
    {
        TestComparison results = NullModel
            .Fit(Reference.Data, $"{outcome} ~ age", family)
            .Compare("x1..x12", "uminp,gesat", WithEnv);
        Expect.Close(uminp, results["uminp"].PValue, 1e-5);
        Expect.Close(statistic, results["gesat"].Components[0].Statistic);
        Expect.Close(gesat, results["gesat"].PValue);
    }

    /// <summary>R: log(2) + pt(-t, df, log.p = TRUE).</summary>
    [Theory]
    [InlineData(3, 10, -4.31671428633)]
    [InlineData(60, 2000, -1033.4251457)]
    [InlineData(400, 500, -1446.19232235)]
    public void TheStudentTailHoldsAtAnyDepth(double t, double freedom, double logP) =>
        Expect.Close(logP, UminpTest.LogStudentTail(t, freedom));

    [Fact]
    public void GesatAndTheUnpenalizedBootstrapWarnAboveThreeColumnsPerHundredSubjects()
    {
        NullModel model = NullModel.Fit(Reference.Data, "case ~ age");
        Assert.Empty(model.Test("x1..x7", "gesat", WithEnv).Warnings);
        Assert.Contains("far too small", model.Test("x1..x8", "gesat", WithEnv).Warnings.Single());
        Assert.Contains(
            "overfitted",
            model
                .Test(
                    "x1..x8",
                    options: WithEnv with
                    {
                        PValue = PValueMethod.Bootstrap,
                        Draws = 64,
                        Penalty = new() { Penalty = Penalty.None },
                    }
                )
                .Warnings.Single()
        );
    }

    [Fact]
    public void GesatSimAgreesWithGesatForFewColumns()
    {
        NullModel model = NullModel.Fit(Reference.Data, "y ~ age");
        TestComparison results = model.Compare("x1..x5", "gesat,gesat-sim", WithEnv with { Draws = 2000 });
        Assert.Equal(results["gesat"].Components[0].Statistic, results["gesat-sim"].Components[0].Statistic);
        Expect.WithinError(results["gesat"].PValue, 0, results["gesat-sim"].PValue, results["gesat-sim"].RelativeError);
    }

    /// <summary>With orthogonal columns Θ = I, so the estimate is least squares whatever the lasso did.</summary>
    [Fact]
    public void OnOrthogonalColumnsTheDebiasedLassoIsLeastSquares()
    {
        var random = new RandomStream(1, Purpose.Simulation, 0);
        // Waves of period 20 are orthogonal within every fold too.
        double[][] x =
        [
            .. Enumerable.Range(1, 6).Select(k => Frames.Make(200, i => Math.Sqrt(2) * Math.Cos(Math.PI * k * i / 10))),
        ];
        double[] y = [.. random.NextNormals(200).Select((noise, i) => noise + x[0][i] - (0.1 * x[1][i]))];
        var lasso = new DebiasedLasso(x, y, 200, new(1, default));
        Assert.All(Enumerable.Range(0, 6), j =>
            Expect.Close(x[j].Zip(y, (a, b) => a * b).Sum() / Math.Sqrt(200), lasso.Of(j).Estimate)
        );
        Expect.Close(lasso.Sigma, Math.Sqrt(lasso.Of(0).Influence.Sum(value => value * value)));
        Assert.InRange(lasso.Sigma, 0.85, 1.15);
    }

    [Fact]
    public void TheMultiplierBootstrapOfIndependentEstimatesFollowsSidak()
    {
        double[][] influences = [.. Enumerable.Range(0, 5).Select(j => Frames.Make(8, i => i == j ? 3 : 0))];
        var tail = MultiplierBootstrap
            .OfLargest(influences, [1, -3 * 1.959964, 0, 2, 0], 20_000, 1, new(1, default))
            .Overall;
        Expect.WithinError(1 - Math.Pow(0.95, 5), 0, Math.Exp(tail.LogP), tail.RelativeError);
    }

    [Fact]
    public void TheThreeStepTestsTellAnEffectFromACorrelatedNuisanceEffect()
    {
        var random = new RandomStream(1, Purpose.Simulation, 0);
        double[][] x = AspuDesign.Variables(120, 200, ref random);
        double[] noise = random.NextNormals(120);
        Matrix<double> Every(int start) => Matrix<double>.Build.DenseOfColumnArrays(x.Where((_, j) => j % 2 == start));
        IEnumerable<TestResult> Run(double effect) =>
            NullModel
                .Fit(Frames.Of(("y", Frames.Make(120, i => noise[i] + (2 * x[10][i]) + (effect * x[51][i])))), "y ~ 1")
                .Penalize(Every(0), new() { Lambda = 1, Tau = 1 })
                .Compare(Every(1), "nst,st", new() { Draws = 999 })
                .Results;
        Assert.All(Run(0), result => Assert.True(result.PValue > 0.01));
        Assert.All(Run(2), result => Assert.Equal((true, "V26"), (result.IsBound, result.Top.Name)));
    }
}
