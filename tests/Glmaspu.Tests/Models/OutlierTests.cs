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
    [InlineData(200, 20, "skat-o")]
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

    [Theory]
    [InlineData("zip-vc")]
    [InlineData("aspu")]
    public void AZeroInflatedResultNamesTheSubjectThatItRestsOn(string test)
    {
        DataFrame data = Study(1000, (i, _, random) => i == 0 ? 60
            : random.Next(3) == 0 ? 0
            : Poisson.Sample(random, 2));
        TestResult result = NullModel.Fit(data, "y ~ age", Family.Zip).Test("only", test);
        Assert.InRange(result.PValue * 1000, 0.5, 8);
        Assert.Contains(result.Warnings, warning => warning.Contains("rests on one subject, 'S0'"));
    }

    [Theory]
    [InlineData(Family.Zip, 999)]
    [InlineData(Family.Zip, 150)]
    [InlineData(Family.Zinb, 999)]
    public void AWildCovariateMakesNoZeroInflatedFinding(Family family, double age)
    {
        DataFrame data = Study(300, (i, own, random) => i == 0 ? 7
            : random.Next(3) == 0 ? 0
            : Poisson.Sample(random, Math.Exp(0.04 * own)));
        data["age"][0] = age;
        NullModel model = NullModel.Fit(data, "y ~ age + sex", family);
        Assert.Contains(model.Warnings, warning => warning.Contains("all but impossible in 'S0'"));
        Assert.All(["zip-vc", "aspu"], (string test) =>
            Assert.InRange(model.Test("only", test).PValue * 300, 0.25, 300)
        );
    }

    /// <summary>The subject shares a variant with five others, or has a wild value of an expression probe.</summary>
    [Theory]
    [InlineData("aspu", "probe")]
    [InlineData("goeman", "probe")]
    [InlineData("hdglm", "probe")]
    [InlineData("double-cauchy", "probe")]
    [InlineData("double-cauchy", "variant")]
    [InlineData("prs", "variant")]
    [InlineData("aispu", "variant")]
    [InlineData("aispu", "probe")]
    public void AWildMeasurementMakesNoFindingInAnyTest(string test, string set)
    {
        const int N = 300;
        var noise = new Random(2);
        DataFrame data = Study(N, (i, age, random) => (0.02 * age) + Normal.Sample(random, 0, 1) + (i == 0 ? 25 : 0))
            .With("variant", Frames.Make(N, i => i < 6 ? 1 : 0))
            .With("probe", Frames.Make(N, i => i == 0 ? 40 : Normal.Sample(noise, 0, 1)))
            .With("other", Frames.Make(N, _ => Normal.Sample(noise, 0, 1)));
        var options = new TestOptions { Environment = test == "aispu" ? "age" : null };
        TestResult result = NullModel.Fit(data, "y ~ age + sex").Test($"{set},other", test, options);
        // The other subjects break the tie among the draws that pair the two, so n × p is uniform below 1.
        Assert.InRange(result.PValue * N, 0.01, N);
    }

    [Theory]
    [InlineData("double-cauchy")]
    [InlineData("aispu")]
    public void OtherTestsSignalsSurviveAnUnrelatedOutlier(string test)
    {
        bool interacts = test == "aispu";
        double Effect(int i, double age) =>
            i % 4 != 1 ? 0
            : interacts ? 0.1 * (age - 50)
            : 1;
        DataFrame data = Study(400, (i, age, random) => i == 0 ? 200 : Normal.Sample(random, Effect(i, age), 1))
            .With("x", Frames.Make(400, i => i % 4 == 1 ? 1 : 0));
        var options = new TestOptions
        {
            Environment = interacts ? "age" : null,
            Splits = interacts ? null : 5,
            Precision = 0.4,
        };
        Assert.InRange(NullModel.Fit(data, "y ~ age").Test("x,sex", test, options).Log10P, -50, -6);
    }

    /// <summary>A quarter of the subjects vary five times as much, and the variant's ten carriers are all among them.</summary>
    [Fact]
    public void AVarianceThatFollowsACovariateMakesNoFindings()
    {
        double PValue(int seed)
        {
            DataFrame data = Study(400, (i, _, random) => Normal.Sample(random, 0, i < 100 ? 5 : 1), seed)
                .With("site", Frames.Make(400, i => i < 100 ? 1 : 0))
                .With("x", Frames.Make(400, i => i < 10 ? 1 : 0));
            return NullModel.Fit(data, "y ~ age + site").Aspu("x", new() { Draws = 1000 }).PValue;
        }
        // 10 are expected, and 57 if the variance were taken as equal.
        Assert.InRange(Enumerable.Range(1, 200).Count(seed => PValue(seed) <= 0.05), 2, 20);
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
