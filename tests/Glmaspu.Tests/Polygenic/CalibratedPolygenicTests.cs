using Glmaspu.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Glmaspu.Tests.Polygenic;

public class CalibratedPolygenicTests
{
    private static readonly TestOptions Calibrated = new() { PValue = PValueMethod.Calibrated };

    /// <summary>Two variants with no carrier in common, and no covariates: the cases among the carriers are multivariate hypergeometric.</summary>
    [Theory]
    [InlineData(2, 1)]
    [InlineData(5, 6)]
    public void EachComponentMatchesItsExactTail(int firstCases, int secondCases)
    {
        const int N = 400,
            Cases = 28,
            First = 6,
            Second = 12;
        double[] a = Frames.Make(N, i => i < firstCases || (i >= Cases && i < Cases + First - firstCases) ? 1 : 0);
        double[] b = Frames.Make(N, i =>
            (i >= First && i < First + secondCases) || i >= N - (Second - secondCases) ? 1 : 0
        );
        NullModel model = NullModel.Fit(
            Frames.Of(("y", Frames.Make(N, i => i < Cases ? 1 : 0)), ("a", a), ("b", b)),
            "y ~ 1"
        );
        TestResult result = model.Test(
            "a,b",
            "side-information",
            Calibrated with
            {
                Weights = Weights.InOrder([1, 0.6]),
            }
        );

        double Statistic(int gamma, int j, int k)
        {
            double u = (j - ((double)First * Cases / N)) / a.StandardDeviation(),
                v = (k - ((double)Second * Cases / N)) / b.StandardDeviation();
            return gamma == 1 ? Math.Abs(u + (0.6 * v)) : (u * u) + (Math.Pow(0.6, gamma - 2) * v * v);
        }
        static double LogChoose(int n, int k) => SpecialFunctions.BinomialLn(n, k);
        foreach (int gamma in new[] { 1, 2, 4, 6, 42 })
        {
            double exact = (
                from j in Enumerable.Range(0, First + 1)
                from k in Enumerable.Range(0, Second + 1)
                where Statistic(gamma, j, k) >= Statistic(gamma, firstCases, secondCases) * (1 - 1e-6)
                select Math.Exp(
                    LogChoose(First, j)
                        + LogChoose(Second, k)
                        + LogChoose(N - First - Second, Cases - j - k)
                        - LogChoose(N, Cases)
                )
            ).Sum();
            Expect.WithinError(exact, 0, result[$"{gamma}"].PValue, result[$"{gamma}"].RelativeError);
        }
    }

    [Fact]
    public void WithCommonVariantsEverySplitAgreesWithItsLargeSampleLaw()
    {
        const int N = 3000;
        var random = new RandomStream(1, Purpose.Simulation, 0);
        var x = Matrix<double>.Build.Dense(N, 60, (_, _) => random.NextNormal());
        NullModel model = NullModel.Fit(
            Frames.Of(
                ("y", Frames.Make(N, i => random.NextUniform() < SpecialFunctions.Logistic(0.5 * x[i, 0]) ? 1 : 0)),
                ("z", x.Column(0).ToArray())
            ),
            "y ~ z"
        );
        var options = new TestOptions
        {
            PValue = PValueMethod.Asymptotic,
            Splits = 3,
            Screening = Screening.None,
        };
        TestResult law = model.Test(x, "double-cauchy", options),
            drawn = model.Test(x, "double-cauchy", options with { PValue = PValueMethod.Calibrated, Draws = 20_000 });
        Assert.Equal(60_000, drawn.Draws);
        foreach (string column in new[] { "p1", "p2", "p4", "p6", "p42" })
        {
            // The draws' standard error is at most 0.0035.
            Assert.All(law.SplitsToDataFrame().Numbers(column).Zip(drawn.SplitsToDataFrame().Numbers(column)), pair =>
                Assert.Equal(pair.First, pair.Second, 0.015)
            );
        }
    }

    [Theory]
    [InlineData("double-cauchy")]
    [InlineData("prs")]
    public void TheThreadsChangeNothing(string test)
    {
        var options = Calibrated with { Draws = 2000, Splits = test == "prs" ? null : 4 };
        TestResult one = Reference.Model("poisson").Test("x1..x10", test, options with { Threads = 1 });
        Assert.Equal(PValueMethod.Calibrated, one.Method);
        Assert.Equal(
            one.ToString(),
            Reference.Model("poisson").Test("x1..x10", test, options with { Threads = 3 }).ToString()
        );
    }

    /// <summary>The first draws reach few of these splits, so the default refines some and guesses at others.</summary>
    [Fact]
    public void RefiningTheLeadingSplitsGivesWhatManyDrawsOfEverySplitGive()
    {
        const int N = 300;
        var random = new RandomStream(1, Purpose.Simulation, 0);
        var x = Matrix<double>.Build.Dense(N, 6, (_, _) => random.NextUniform() < 0.1 ? 1 : 0);
        double[] y = Frames.Make(N, i => random.NextUniform() < 0.15 + (0.35 * x[i, 0]) ? 1 : 0);
        NullModel model = NullModel.Fit(Frames.Of(("y", y)), "y ~ 1");
        var options = new TestOptions { Splits = 8, Precision = 0.1 };
        TestResult refined = model.Test(x, "double-cauchy", options with { Threads = 1 });
        TestResult counted = model.Test(x, "double-cauchy", options with { Precision = null, Draws = 400_000 });

        Assert.Equal(PValueMethod.Calibrated, refined.Method);
        Assert.InRange(counted.PValue, 2e-5, 5e-3);
        Assert.InRange(refined.Draws, 0, counted.Draws / 2);
        Expect.WithinError(counted.PValue, 0.1, refined.PValue, 0.15);
        Assert.Equal(refined.ToString(), model.Test(x, "double-cauchy", options with { Threads = 3 }).ToString());
    }

    [Fact]
    public void AnAsymptoticPValueThatOnlySkewnessMakesSignificantWarns()
    {
        // One of three carriers is a case, which 25 cases in 500 give 14% of the time.
        NullModel model = NullModel.Fit(
            Frames.Of(
                ("y", Frames.Make(500, i => i < 25 ? 1 : 0)),
                ("x", Frames.Make(500, i => i is 0 or 99 or 100 ? 1 : 0))
            ),
            "y ~ 1"
        );
        var options = new TestOptions { Weights = Weights.InOrder([1]) };
        TestResult asymptotic = model.Test("x", "side-information", options with { PValue = PValueMethod.Asymptotic }),
            calibrated = model.Test("x", "side-information", options);
        Assert.InRange(asymptotic.PValue, 0.01, 0.05);
        Assert.Contains(asymptotic.Warnings, warning => warning.Contains("skewed") && warning.Contains("calibrated"));
        Expect.WithinError(1 - (475.0 * 474 * 473 / (500 * 499 * 498)), 0, calibrated.PValue, calibrated.RelativeError);
        Assert.Empty(calibrated.Warnings);
    }
}
