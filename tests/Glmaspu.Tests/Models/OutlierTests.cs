using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Models;

/// <summary>A variant that one strange subject alone carries has the chance 1 / n of falling to that subject.</summary>
public class OutlierTests
{
    [Theory]
    [InlineData(200, 20, "aspu")]
    [InlineData(200, 8, "aspu")]
    [InlineData(200, 1e6, "skat")]
    [InlineData(1000, 20, "burden")]
    [InlineData(1000, -20, "acat-v")]
    public void AWildMeasurementIsAboutOneInN(int n, double added, string test)
    {
        DataFrame data = Study(n, (i, age, random) =>
            (0.02 * age) + Normal.Sample(random, 0, 1) + (i == 0 ? added : 0)
        );
        TestResult result = NullModel.Fit(data, "y ~ age + sex").Test("only", test);
        Assert.InRange(result.PValue * n, 0.25, 3);
        Assert.Contains(result.Warnings, warning => warning.Contains("far beyond the other values in 'S0'"));
        Assert.Contains(result.Warnings, warning => warning.Contains("rests on one subject, 'S0'"));
    }

    [Theory]
    [InlineData(Family.Poisson, 40)]
    [InlineData(Family.Poisson, 1e6)]
    [InlineData(Family.Zip, 60)]
    public void AWildCountIsAboutOneInN(Family family, double count)
    {
        DataFrame data = Study(400, (i, age, random) => i == 0 ? count
            : family == Family.Zip && random.Next(3) == 0 ? 0
            : Poisson.Sample(random, age / 25));
        NullModel model = NullModel.Fit(data, "y ~ age + sex", family);
        // A whole number cannot be placed at exactly 1 / n, and here each step down is about four times as likely.
        Assert.InRange(model.Aspu("only").PValue * 400, 0.5, 8);
        Assert.Contains(model.Warnings, warning => warning.Contains("far beyond the other values in 'S0'"));
    }

    /// <summary>A draw in which the subject is a case ties with the data but for its rescaling, so half of them count on average.</summary>
    [Fact]
    public void ACaseOfTinyRiskIsAboutOneInN()
    {
        double Scaled(int seed)
        {
            DataFrame data = Study(
                1000,
                (i, age, random) => i == 0 || random.NextDouble() < SpecialFunctions.Logistic(0.8 * (age - 60)) ? 1 : 0,
                seed
            );
            data["age"][0] = 31.0;
            NullModel model = NullModel.Fit(data, "y ~ age + sex");
            Assert.InRange(model.Glm.Mean[0], 0, 1e-6);
            Assert.Contains(model.Warnings, warning => warning.Contains("all but impossible in 'S0'"));
            return 1000 * model.Aspu("only", new() { Precision = 0.2 }).PValue;
        }
        Assert.InRange(Enumerable.Range(1, 16).Average(Scaled), 0.25, 1);
    }

    [Theory]
    [InlineData(Family.Gaussian, 999)]
    [InlineData(Family.Gaussian, 150)]
    [InlineData(Family.Gaussian, 100)]
    [InlineData(Family.Binomial, 999)]
    [InlineData(Family.Binomial, 200)]
    [InlineData(Family.Poisson, 999)]
    [InlineData(Family.Poisson, 120)]
    public void AWildCovariateMakesNoFinding(Family family, double age)
    {
        DataFrame data = Study(300, (i, own, random) => family switch
            {
                Family.Gaussian => (0.2 * own) + Normal.Sample(random, 0, 1),
                Family.Poisson => Poisson.Sample(random, Math.Exp(0.04 * own)),
                _ => i > 0 && random.NextDouble() < SpecialFunctions.Logistic(0.15 * (own - 50)) ? 1 : 0,
            });
        data["age"][0] = age;
        Assert.InRange(NullModel.Fit(data, "y ~ age + sex", family).Aspu("only").PValue * 300, 0.25, 300);
    }

    [Fact]
    public void AWildValueAmongTiesIsAboutOneInN()
    {
        DataFrame data = Study(300, (i, _, random) => i == 0 ? 50 : Math.Max(0, Normal.Sample(random, -1, 1)));
        Assert.InRange(NullModel.Fit(data, "y ~ age + sex").Aspu("only").PValue * 300, 0.25, 3);
    }

    [Theory]
    [InlineData(Family.Gaussian, 60)]
    [InlineData(Family.Poisson, 300)]
    public void ATrueSignalSurvivesAnUnrelatedOutlier(Family family, double wild)
    {
        DataFrame data = Study(400, (i, _, random) => i == 0 ? wild
            : family == Family.Gaussian ? Normal.Sample(random, i % 10 == 5 ? 1.2 : 0, 1)
            : Poisson.Sample(random, i % 10 == 5 ? 4 : 2));
        data.With("x", Frames.Make(400, i => i % 10 == 5 ? 1 : 0));
        TestResult result = NullModel.Fit(data, "y ~ age", family).Aspu("x", new() { Precision = 0.3 });
        Assert.InRange(result.Log10P, -50, -6);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("rests on"));
    }

    [Fact]
    public void TwoCarrierCasesAreNamed()
    {
        DataFrame data = Study(1000, (i, _, _) => i < 2 || i % 50 == 7 ? 1 : 0)
            .With("x", Frames.Make(1000, i => i < 2 ? 1 : 0));
        string warning = Assert.Single(NullModel.Fit(data, "y ~ age").Aspu("x").Warnings);
        Assert.All(["two subjects", "'S0'", "'S1'"], (string part) => Assert.Contains(part, warning));
    }

    [Fact]
    public void CountsWithManyZerosAreNotTakenForMeasurementsUnremarked()
    {
        DataFrame data = Study(200, (i, _, random) => i % 2 == 0 ? 0 : Poisson.Sample(random, 4));
        Assert.Contains("zip or zinb", Assert.Single(NullModel.Fit(data, "y ~ age").Warnings));
        Assert.Empty(NullModel.Fit(data, "y ~ age", Family.Gaussian).Warnings);
    }

    [Fact]
    public void HeavyTailsSuggestTheRankTransform()
    {
        DataFrame data = Study(500, (_, _, random) => LogNormal.Sample(random, 0, 1));
        Assert.Contains(NullModel.Fit(data, "y ~ age").Aspu("only").Notes, note => note.Contains("rank_normal(y)"));
        Assert.DoesNotContain("Consider", NullModel.Fit(data, "rank_normal(y) ~ age").ToString());
    }

    /// <summary>From R: qnorm((rank(c(3, 1, 3, 10, 7)) − 3/8) / 5.25). The row without a covariate has no rank.</summary>
    [Fact]
    public void RanksAreAmongTheAnalysedRowsAndTiesShareTheirs()
    {
        DataFrame data = Frames.Of(("y", [3, 1, 2, 3, 10, 7]), ("z", [1, 4, double.NaN, 2, 3, 9]));
        double[] expected = [-0.2410403939, -1.1797611176, -0.2410403939, 1.1797611176, 0.4972005707];
        Assert.Equal(expected, NullModel.Fit(data, "rank_normal(y) ~ z").Glm.Y, (a, b) => Math.Abs(a - b) < 1e-8);
    }

    private static DataFrame Study(int n, Func<int, double, Random, double> outcome, int seed = 1)
    {
        var random = new Random(seed);
        double[] age = Frames.Make(n, _ => 30 + (40 * random.NextDouble()));
        return Frames
            .Of(
                ("y", Frames.Make(n, i => outcome(i, age[i], random))),
                ("age", age),
                ("sex", Frames.Make(n, _ => random.Next(2))),
                ("only", Frames.Make(n, i => i == 0 ? 1 : 0))
            )
            .With("id", Enumerable.Range(0, n).Select(i => $"S{i}"));
    }
}
