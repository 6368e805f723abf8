using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.SetTests;
using Glmaspu.Tails;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;
using static Glmaspu.Tests.ZeroInflated.FitTests;
using static Glmaspu.Tests.ZeroInflated.VarianceComponentTests;

namespace Glmaspu.Tests.ZeroInflated;

public class CalibratedTests
{
    private static readonly TestOptions Calibrated = new() { PValue = PValueMethod.Calibrated, Threads = 1 };

    /// <summary>The method as it is defined, with whole matrices in double precision and draws of its own.</summary>
    [Theory]
    [InlineData(Family.Zip)]
    [InlineData(Family.Zinb)]
    public void MatchesAPlainImplementation(Family family)
    {
        const int N = 240,
            Draws = 4000;
        DataFrame data = Reference.Data;
        ZeroInflatedModel model = Fit(family, "plaques ~ age + sex | age", data);
        ZeroInflatedCount[] laws = model.Mixture.Laws;
        MatrixBuilder<double> build = Matrix<double>.Build;
        Matrix<double> x = build.DenseOfColumnArrays(
            Enumerable
                .Range(1, 10)
                .Select(j => data.Numbers($"x{j}"))
                .Select(column => column.Select(value => value - column.Average()).ToArray())
        );
        Matrix<double>[] designs =
        [
            .. model.Covariates.Select(part => build.DenseOfColumnArrays(part.Select(column => column.Values))),
        ];
        Matrix<double> z = designs[0].DiagonalStack(designs[1]),
            w = build.Dense(2 * N, 2 * N, (a, b) => a % N == b % N ? laws[a % N].ExpectedInformation(a / N, b / N) : 0);
        Matrix<double> back = w * z * z.TransposeThisAndMultiply(w * z).Inverse();
        double[] Statistics(double[] y)
        {
            Vector<double> e = Vector<double>.Build.Dense(2 * N, row =>
                row < N ? laws[row].RateScore(y[row]) : laws[row - N].SusceptibleScore(y[row - N])
            );
            e -= back * (e * z);
            Vector<double>[] scores = [.. Parts.Both.Select(part => e.SubVector(part * N, N).Normalize(2) * x)];
            return [.. scores.SelectMany(u => new[] { Math.Abs(u.Sum()), u * u })];
        }

        var random = new RandomStream(1, Purpose.Simulation, 0);
        double[] observed = Statistics(data.Numbers("plaques"));
        double[][] drawn =
        [
            .. Enumerable.Range(0, Draws).Select(_ => Statistics([.. laws.Select(law => law.Draw(ref random))])),
        ];
        double[] expected = [.. observed.Select((value, k) => drawn.Average(draw => draw[k] >= value ? 1.0 : 0))];
        TestResult aspu = model.Aspu("x1..x10", new() { Draws = 20_000, Powers = [1, 2] }),
            vc = model.Test("x1..x10", options: Calibrated with { Draws = 20_000 });
        Assert.Equal(
            ["rate-1", "rate-2", "susceptible-1", "susceptible-2"],
            aspu.Components.Select(component => component.Name)
        );
        foreach ((double p, TestComponent component) in expected.Zip(aspu.Components))
            Expect.WithinError(
                p,
                Expect.CountingError(p, Draws),
                component.PValue,
                component.RelativeError,
                component.Name
            );
        // Q is SPU(2), on the same draws.
        Assert.Equal(aspu["rate-2"].PValue, vc["rate"].PValue, 2e-4);
        Assert.Equal(aspu["susceptible-2"].PValue, vc["susceptible"].PValue, 2e-4);
        Expect.Close(N * aspu["rate-2"].Statistic, vc["rate"].Statistic);
    }

    [Theory]
    [InlineData(2, double.PositiveInfinity)]
    [InlineData(2, 3)]
    [InlineData(500, 3)]
    public void ALawsScoresHaveMeanZeroAndTheExpectedCovariance(double mean, double theta)
    {
        var count = new ZeroInflatedCount(Math.Log(mean), 0.3, theta);
        var law = new ZeroInflatedLaw([.. Enumerable.Repeat(count, 1000)], [1, 1]);
        DrawBlock block = law.NewBlock();
        law.Fill(block, 1, 0);
        float[] moved = new float[2000 * DrawBlock.Width];
        var random = new RandomStream(1, Purpose.Splitting, 0);
        for (int draw = 0; draw < DrawBlock.Width; draw++)
            law.Draw(new int[2000], moved.AsSpan(2000 * draw), ref random);
        foreach (
            Func<int, int, double> e in new Func<int, int, double>[]
            {
                (k, part) => block[(2 * (k % 1000)) + part, k / 1000],
                (k, part) => moved[(2 * k) + part],
            }
        )
        {
            void MeanIs(double expected, Func<int, double> value)
            {
                double[] values = Frames.Make(64_000, value);
                Assert.Equal(
                    expected,
                    values.Average(),
                    4 * Math.Sqrt(values.Sum(v => (v - expected) * (v - expected))) / values.Length
                );
            }

            foreach ((int part, int other) in new[] { (0, 0), (0, 1), (1, 1) })
            {
                MeanIs(0, k => e(k, part));
                MeanIs(count.ExpectedInformation(part, other), k => e(k, part) * e(k, other));
            }
        }
    }

    /// <summary>The larger study is past the size at which subjects are pooled.</summary>
    [Theory]
    [InlineData(150, 0.3)]
    [InlineData(4200, 0.05)]
    public void SplittingAgreesWithPlainDraws(int n, double effect)
    {
        DataFrame data = Simulated(n, effect, effect);
        data.With("rare", Frames.Make(n, i => i % (n / 10) == 0 ? Math.Sqrt(n / 50.0) : 0));
        ZeroInflatedModel model = Fit(Family.Zip, "y ~ z", data);
        var workers = new Workers(1, default);
        PreparedSet set = ZeroInflatedTest.Prepare(
            model,
            ((VariableSet)"g*,rare").Open(model.Subjects),
            Calibrated,
            workers
        );
        TailProblem problem = FormProblems.Calibrated(new(set, new(model.Mixture, 1, 0), workers), workers).Each;
        TailEstimate plain = MonteCarlo.Fixed(problem, 60_000_000 / n, workers),
            split = MultilevelSplitting.Estimate(problem, 0.2, workers);
        Assert.InRange(Math.Exp(plain.Overall.LogP), 20.0 * n / 60_000_000, 0.1);
        foreach (
            (Tail expected, Tail actual) in plain
                .Components.Append(plain.Overall)
                .Zip(split.Components.Append(split.Overall))
        )
            Expect.WithinError(
                Math.Exp(expected.LogP),
                expected.RelativeError,
                Math.Exp(actual.LogP),
                actual.RelativeError
            );
    }

    [Fact]
    public void FindsARareVariantThatTheClosedFormCannot()
    {
        DataFrame data = Simulated(300);
        data.With("rare", Frames.Make(300, i => i < 4 ? 1 : 0))
            .With("y", data.Numbers("y").Select((y, i) => i < 4 ? 8 : y));
        ZeroInflatedModel model = Fit(Family.Zip, "y ~ z", data);
        TestResult closed = model.Test("rare", options: new() { PValue = PValueMethod.Asymptotic }),
            calibrated = model.Test("rare", options: Calibrated with { Precision = 0.3 });
        // With k carriers, the squared score is at most about k times its empirical variance.
        Assert.InRange(closed.PValue, 0.03, 1);
        Assert.Contains(closed.Warnings, warning => warning.Contains("calibrated"));
        Assert.InRange(calibrated["rate"].PValue, 1e-30, 1e-5);
        Assert.False(calibrated["rate"].IsBound);
    }

    [Fact]
    public void AspuNamesThePartAndIsTheSameOnAnyThreadsAndWhenKept()
    {
        ZeroInflatedModel model = Fit(Family.Zinb, "y ~ z", Simulated(400, 0, 1, 5));
        var options = new TestOptions
        {
            Draws = 30_000,
            Threads = 1,
            Powers = [1, double.PositiveInfinity],
        };
        TestResult result = model.Aspu("g*", options);
        Assert.Contains("susceptible part", result.Interpretation);
        Assert.Equal("g2", result.Top.Name);
        TestResult kept = new TestContext(model, options, keptBytes: 1 << 28).Run(
            new ZeroInflatedAspuTest(),
            ((VariableSet)"g*").Open(model.Subjects),
            new(3, default)
        );
        Assert.Equal(
            result.Components.Select(component => component.PValue),
            kept.Components.Select(component => component.PValue)
        );
    }

    [Fact]
    public void RefusesWeightsAndWarnsOfOverdispersion()
    {
        Expect.Refused(() => Fit(Family.Zip, "plaques ~ weights(age)").Aspu("x1"), "weighted", "asymptotic");
        Expect.Refused(() => Fit(Family.Zip).Aspu("x1", new() { PValue = PValueMethod.Bootstrap }), "calibrated");
        Assert.Contains(Fit(Family.Zip).Aspu("x1").Warnings, warning => warning.Contains("draw Poisson counts"));
    }
}
