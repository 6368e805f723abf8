using Glmaspu.Numerics;
using Glmaspu.SetTests;
using Glmaspu.Tails;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Microsoft.Data.Analysis;
using Xunit.Abstractions;

namespace Glmaspu.Tests.Tails;

public class FarTailTests(ITestOutputHelper log)
{
    [Theory]
    [InlineData(400, 200, 100, 71)] // 1e-6
    [InlineData(400, 200, 100, 81)] // 1e-12
    [InlineData(400, 200, 100, 89)] // 1e-20
    [InlineData(400, 200, 100, 97)] // 1e-31
    [InlineData(2000, 140, 60, 30)] // few cases and few carriers
    [InlineData(2000, 20, 3, 3)] // three carriers, all cases: the largest possible value
    [InlineData(60, 30, 30, 30)] // the variable is the outcome
    [InlineData(100_000, 1000, 3, 3)]
    [InlineData(100_000, 2000, 300, 30)]
    public void AHypergeometricTailIsMatchedWithinAFactorOfTwo(int n, int cases, int carriers, int both)
    {
        TestResult result = NullModel
            .Fit(TwoByTwo(n, cases, carriers, both), "y ~ 1")
            .Aspu("x", new() { Precision = 0.2 });
        Near(Hypergeometric(n, cases, carriers, both), result);
    }

    /// <summary>Here the subjects are pooled in groups, and drawn independently.</summary>
    [Theory]
    [InlineData(100_000, 5000, 30_000, 1730)]
    [InlineData(100_000, 1000, 3000, 75)]
    public void ALargeStudyMatchesItsExactTail(int n, int cases, int carriers, int both) =>
        Near(
            Hypergeometric(n, cases, carriers, both),
            NullModel.Fit(TwoByTwo(n, cases, carriers, both), "y ~ 1").Aspu("x", new() { Precision = 0.2 })
        );

    /// <summary>With normal scores for residuals and many subjects, n r² is all but χ²₁.</summary>
    [Theory]
    [InlineData(3000)]
    [InlineData(20_000)]
    public void AGaussianTailMatchesStudentsT(int n)
    {
        var random = new Random(1);
        double[] x = Frames.Make(n, _ => random.NextDouble()),
            z = Frames.Make(n, _ => random.NextDouble());
        double[] y = Frames.Make(n, i =>
            z[i] + (25 / Math.Sqrt(n) * x[i]) + MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1)
        );
        DataFrame data = Frames.Of(("y", y), ("x", x), ("z", z));
        Coefficient effect = NullModel.Fit(data, "y ~ z + x").Coefficients[2];
        double exact =
            2 * MathNet.Numerics.Distributions.StudentT.CDF(0, 1, n - 3, -effect.Estimate / effect.StandardError);
        Near(exact, NullModel.Fit(data, "y ~ z").Aspu("x", new() { Precision = 0.2 }));
    }

    [Theory]
    [InlineData("y ~ age + sex + site", Family.Gaussian, "x1..x11")]
    [InlineData("count ~ age + sex", Family.Poisson, "x2..x4,x11,x20")]
    public void SplittingAgreesWithPlainDrawsInTheOtherFamilies(string formula, Family family, string columns)
    {
        var context = new TestContext(NullModel.Fit(Reference.Data, formula, family), new());
        var workers = new Workers(2, default);
        PreparedSet set = context.Prepare(
            ((VariableSet)columns).Open(context.Model.Subjects),
            PValueMethod.Calibrated,
            workers
        );
        var matrix = new ScoreMatrix(set, context.Draws(PValueMethod.Calibrated));
        TailProblem problem = matrix.Problem(
            new SpuStatistic(Powers.Of(context.Options), matrix.InverseModelDeviations())
        );
        TailEstimate plain = MonteCarlo.Fixed(problem, 1_000_000, workers),
            split = MultilevelSplitting.Estimate(problem, 0.05, workers);
        foreach (
            (Tail counted, Tail climbed) in plain
                .Components.Append(plain.Overall)
                .Zip(split.Components.Append(split.Overall))
        )
            Expect.WithinError(
                Math.Exp(counted.LogP),
                counted.RelativeError,
                Math.Exp(climbed.LogP),
                climbed.RelativeError
            );
    }

    [Theory]
    [InlineData("goeman")]
    [InlineData("hdglm")]
    public void SplittingAgreesWithPlainDrawsForOtherStatistics(string test) =>
        AgreesWithPlainDraws(Reference.Model("farTail"), "x1..x30", test);

    /// <summary>The covariate blurs each count of carrier cases into a narrow cluster, which splitting must not mistake for progress.</summary>
    [Fact]
    public void ThreeCarriersWithCovariatesAgreeWithPlainDraws() =>
        AgreesWithPlainDraws(
            NullModel.Fit(TwoByTwo(600, 20, 3, 3).With("z", Frames.Make(600, i => Math.Sin(i))), "y ~ z"),
            "x",
            "aspu"
        );

    [Fact]
    public void AnOverwhelmingSignalIsReportedAsTheFloor()
    {
        DataFrame data = TwoByTwo(600, 300, 300, 290)
            .With("other", Frames.Make(600, i => i % 3))
            .With("z", Frames.Make(600, i => Math.Sin(i)));
        TestResult result = NullModel
            .Fit(data, "y ~ z")
            .Aspu("x,other", new() { Powers = [2, double.PositiveInfinity] });
        Assert.True(result.IsBound);
        Assert.Equal(-50, result.Log10P, 1e-9);
        Assert.Contains("p ≤ 1e-50", result.ToString());
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData("calibrated by plain draws")]
    [InlineData("calibrated by splitting")]
    [InlineData("deep")]
    public void TheSpreadOverSeedsAgreesWithTheReportedError(string kind)
    {
        (NullModel model, string set) = kind switch
        {
            "calibrated by plain draws" => (Reference.Model("binomial"), Reference.Set),
            "calibrated by splitting" => (Reference.Model("farTail"), "x1..x20"),
            _ => (NullModel.Fit(TwoByTwo(400, 200, 100, 89), "y ~ 1"), "x"),
        };
        TestResult[] results =
        [
            .. Enumerable.Range(1, 40).Select(seed => model.Aspu(set, new() { Seed = seed, Precision = 0.25 })),
        ];
        double spread = results.Select(result => Math.Log(result.PValue)).StandardDeviation(),
            reported = results.Select(result => result.RelativeError.Value).RootMeanSquare();
        log.WriteLine($"mean {results.Average(result => result.PValue)}, spread {spread:P1}, reported {reported:P1}");
        // The standard deviation of 40 values is itself uncertain by 11%.
        Assert.InRange(spread / reported, 0.6, 1.4);
        if (kind == "deep")
            Expect.WithinError(
                Hypergeometric(400, 200, 100, 89),
                0,
                results.Average(result => result.PValue),
                spread / Math.Sqrt(results.Length)
            );
    }

    [Fact]
    public void SplittingGivesTheSameResultOnAnyNumberOfThreads()
    {
        NullModel model = Reference.Model("farTail");
        Assert.Equal(
            model.Aspu("x1..x20", new() { Threads = 1 }).Log10P,
            model.Aspu("x1..x20", new() { Threads = 2 }).Log10P
        );
    }

    [Fact]
    public void SplittingReportsProgressAndCanBeCancelled()
    {
        using var stop = new CancellationTokenSource();
        var progress = new ProgressCallback(report =>
        {
            if (report.Stage == "far-tail runs")
                stop.Cancel();
        });
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Reference.Model("farTail").Aspu("x1..x20", null, progress, stop.Token)
        );
    }

    private static DataFrame TwoByTwo(int n, int cases, int carriers, int both) =>
        Frames.Of(
            ("y", Frames.Make(n, i => i < cases ? 1 : 0)),
            ("x", Frames.Make(n, i => i < both || i >= n - (carriers - both) ? 1 : 0))
        );

    /// <summary>The chance of a count of carrier cases at least as far from its mean.</summary>
    private static double Hypergeometric(int n, int cases, int carriers, int both)
    {
        double mean = (double)cases * carriers / n;
        return Enumerable
            .Range(0, Math.Min(cases, carriers) + 1)
            .Where(k => Math.Abs(k - mean) >= Math.Abs(both - mean) - 1e-9)
            .Sum(k =>
                Math.Exp(
                    SpecialFunctions.BinomialLn(cases, k)
                        + SpecialFunctions.BinomialLn(n - cases, carriers - k)
                        - SpecialFunctions.BinomialLn(n, carriers)
                )
            );
    }

    private void AgreesWithPlainDraws(NullModel model, string set, string test)
    {
        TestResult plain = model.Test(set, test, new() { Draws = 5_000_000 }),
            split = model.Test(set, test);
        log.WriteLine(
            $"plain {plain.PValue} ± {plain.RelativeError:P0}, split {split.PValue} ± {split.RelativeError:P0}"
        );
        Assert.NotEqual(FarTailMethod.None, split.FarTail);
        Assert.InRange(plain.RelativeError.Value, 0, 0.2);
        Expect.WithinError(plain.PValue, plain.RelativeError.Value, split.PValue, split.RelativeError);
    }

    private void Near(double exact, TestResult result)
    {
        log.WriteLine($"exact {exact}, got {result.PValue} ± {result.RelativeError:P0}");
        Assert.NotEqual(FarTailMethod.None, result.FarTail);
        Assert.False(result.IsBound);
        Assert.InRange(result.RelativeError.Value, 1e-3, 0.2);
        // A tail of one outcome can be found very closely, but an error that small must be earned.
        if (result.RelativeError < 0.01)
            Expect.WithinError(exact, 0, result.PValue, result.RelativeError.Value);
        Assert.InRange(result.PValue / exact, 0.5, 2);
    }
}
