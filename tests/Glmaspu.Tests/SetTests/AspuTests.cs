using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.SetTests;

public class AspuTests
{
    private static readonly NullModel Binary = Reference.Model("binomial");

    [Theory]
    [InlineData(PValueMethod.Calibrated)]
    [InlineData(PValueMethod.Bootstrap)]
    [InlineData(PValueMethod.Permutation)]
    [InlineData(PValueMethod.Asymptotic)]
    [InlineData(PValueMethod.Banded)]
    public void TheSeedDecidesTheResultAndThreadsDoNot(PValueMethod method)
    {
        double[] Run(int threads, long seed) =>
            Binary
                .Aspu(
                    Reference.Set,
                    new()
                    {
                        PValue = method,
                        Threads = threads,
                        Seed = seed,
                    }
                )
                .ToDataFrame()
                .Numbers("log10P");
        Assert.Equal(Run(1, 7), Run(2, 7));
        if (method != PValueMethod.Banded)
            Assert.NotEqual(Run(2, 7), Run(2, 8));
    }

    [Fact]
    public void ASelectionAFrameAndAMatrixAreTheSameSet()
    {
        DataFrame data = Reference.Data;
        string[] names = [.. Enumerable.Range(1, 9).Select(j => $"x{j}")];
        double expected = Binary.Aspu("x1..x9").PValue;
        Assert.Equal(expected, Binary.Aspu("x?").PValue);
        Assert.Equal(expected, Binary.Aspu("x1..x4, X5,x3..x9").PValue);
        Assert.Equal(expected, Binary.Aspu(new DataFrame(names.Select(name => data[name]))).PValue);
        Assert.Equal(
            expected,
            Binary.Aspu(Matrix<double>.Build.DenseOfColumnArrays(names.Select(data.Numbers))).PValue
        );
    }

    [Theory]
    [InlineData(1e-30, 1e30)]
    [InlineData(1e30, 1e-30)]
    public void TheUnitsOfTheDataDoNotMatter(double outcomeUnit, double setUnit)
    {
        DataFrame data = Reference.Data;
        double expected = NullModel.Fit(data, "y ~ age").Aspu("x20..x29").PValue;
        foreach (string name in Enumerable.Range(20, 10).Select(j => $"x{j}"))
            data.With(name, data.Numbers(name).Select(x => (x + 100) * setUnit));
        Expect.Close(
            expected,
            NullModel
                .Fit(data.With("y", data.Numbers("y").Select(y => y * outcomeUnit)), "y ~ age")
                .Aspu("x20..x29")
                .PValue,
            0.01
        );
    }

    [Fact]
    public void WeightsMultiplyColumnsAfterStandardizing()
    {
        DataFrame data = Reference.Data;
        double[] weights = [3, 0.5, -2];
        TestResult weighted = Binary.Aspu("x1..x3", new() { Weights = Weights.InOrder(weights), Standardize = true });
        for (int j = 0; j < 3; j++)
        {
            double[] x = data.Numbers($"x{j + 1}");
            data.With(
                $"x{j + 1}",
                x.Select(value => value * weights[j] / MathNet.Numerics.Statistics.Statistics.StandardDeviation(x))
            );
        }
        TestResult scaled = NullModel.Fit(data, Binary.Formula).Aspu("x1..x3");
        Expect.Close(scaled["3"].Statistic, weighted["3"].Statistic);
        Expect.Close(scaled.PValue, weighted.PValue, 0.01);
    }

    // R, with X the centred x1 to x5: m <- glm(case ~ age + offset(X %*% beta0), binomial); sum((crossprod(X, case - fitted(m)) / 240)^2)
    [Fact]
    public void Beta0IsAnOffset() =>
        Expect.Close(
            0.0019968371993,
            NullModel
                .Fit(Reference.Data, "case ~ age")
                .Aspu("x1..x5", new() { Beta0 = [0.1, -0.2, 0.3, 0, 0.5] })["2"]
                .Statistic
        );

    // R: K <- tcrossprod(X * r); diag(K) <- 0; pnorm(sum(K) / sqrt(2 * sum(K^2)), lower.tail = FALSE)
    [Fact]
    public void HdglmsLawMatchesItsFormula() =>
        Expect.Close(
            0.0879524308032,
            Binary.Test(Reference.Set, "hdglm", new() { PValue = PValueMethod.Asymptotic }).PValue
        );

    [Fact]
    public void AHighPowerIsLedByTheLargestScore()
    {
        TestResult result = Binary.Aspu(
            Reference.Set,
            new()
            {
                Powers = [64, 7, 63, double.PositiveInfinity],
                Standardize = true,
                Draws = 50_000,
            }
        );
        Assert.Equal(["7", "63", "64", "inf"], result.Components.Select(component => component.Name));
        Expect.Close(result.Scores.Sum(score => Math.Pow(score.Score, 7)), result["7"].Statistic);
        Expect.WithinError(
            result["inf"].PValue,
            result["inf"].RelativeError.Value,
            result["64"].PValue,
            result["64"].RelativeError
        );
        Assert.Equal(1, result.Scores.Sum(score => score.Share), 1e-12);
    }

    /// <summary>The moments of the bootstrap are close to those of the paper's propositions, when the band is wide.</summary>
    [Fact]
    public void TheTwoAsymptoticMethodsAgree()
    {
        NullModel model = Reference.Model("poisson");
        TestResult drawn = model.Aspu(Reference.Set, new() { PValue = PValueMethod.Asymptotic }),
            banded = model.Aspu(Reference.Set, new() { PValue = PValueMethod.Banded, Bandwidth = 10 });
        Assert.All(drawn.Components, component => Assert.Equal(banded[component.Name].PValue, component.PValue, 0.08));
        Assert.InRange(drawn["2"].RelativeError.Value, 0.001, 0.1);
    }

    [Fact]
    public void CrossValidationFindsTheTrueBandwidth()
    {
        var random = new Random(1);
        Matrix<double> noise = Matrix<double>.Build.Dense(300, 202, (_, _) => random.NextDouble());
        Matrix<double> movingSums = Matrix<double>.Build.Dense(300, 200, (i, j) =>
            noise[i, j] + noise[i, j + 1] + noise[i, j + 2]
        );
        TestResult result = NullModel
            .Fit(Frames.Of(("y", Frames.Make(300, _ => random.Next(2)))), "y ~ 1")
            .Aspu(movingSums, new() { PValue = PValueMethod.Banded });
        Assert.StartsWith("Bandwidth 2,", Assert.Single(result.Notes));
    }

    [Fact]
    public void ANegativeBandedVarianceIsTaperedWithAWarning()
    {
        double[] x = Reference.Data.Numbers("x1");
        TestResult result = Binary.Aspu(
            Matrix<double>.Build.Dense(240, 11, (i, j) => j % 2 == 0 ? x[i] : -x[i]),
            new() { PValue = PValueMethod.Banded, Bandwidth = 1 }
        );
        Assert.Contains(result.Warnings, warning => warning.Contains("Bartlett"));
        Assert.InRange(result.PValue, 1e-3, 1);
    }

    [Fact]
    public void MissingValuesTakeTheMeanAndUselessColumnsAreNamed()
    {
        DataFrame data = Reference.Data;
        double[] x = data.Numbers("x3");
        double mean = x.Skip(10).Average();
        data.With("gaps", x.Select((value, i) => i < 10 ? double.NaN : value))
            .With("filled", x.Select((value, i) => i < 10 ? mean : value))
            .With("flat", x.Select(_ => 0.1))
            .With("empty", x.Select(_ => double.NaN));
        NullModel model = NullModel.Fit(data, "case ~ age");
        TestResult result = model.Aspu("x1,gaps,flat,age,empty");
        Expect.Close(model.Aspu("x1,filled")["2"].Statistic, result["2"].Statistic);
        Assert.Equal(
            ["flat (constant)", "age (explained by the covariates)", "empty (always missing)"],
            result.Dropped.Select(variable => variable.ToString())
        );
    }

    /// <summary>Eight subjects have 70 equally likely sets of four cases, of which two are as extreme as these.</summary>
    [Theory]
    [InlineData(PValueMethod.Calibrated)]
    [InlineData(PValueMethod.Permutation)]
    public void TiesAreHits(PValueMethod method)
    {
        DataFrame data = Frames.Of(
            ("y", [1, 1, 1, 1, 0, 0, 0, 0]),
            ("a", [0.3, 0.3, 0.7, 0.7, 0.1, 0.1, 0.1, 0.1]),
            ("b", [3, 3, 7, 7, 1, 1, 1, 1])
        );
        TestResult result = NullModel.Fit(data, "y ~ 1").Aspu("a,b", new() { PValue = method, Draws = 100_000 });
        Expect.WithinError(2.0 / 70, 0, result.PValue, result.RelativeError);
    }

    [Fact]
    public void WhenNoDrawReachesTheDataThePValueIsABound()
    {
        TestResult result = Reference.Model("farTail").Aspu("x1..x20", new() { Draws = 999, Powers = [2] });
        Assert.Equal((true, 999), (result.IsBound, result.Draws));
        Assert.Equal(1e-3, result.PValue, 1e-12);
    }

    [Fact]
    public void UnfitSetsAndOptionsAreRefused()
    {
        Expect.Refused(() => Binary.Aspu("x1,case"), "outcome 'case'");
        Expect.Refused(() => Binary.Aspu(" , "), "empty");
        Expect.Refused(() => Binary.Aspu("x9..x2"), "x2..x9");
        Expect.Refused(() => Binary.Aspu("x1,site"), "'site'", "row 1");
        Expect.Refused(() => Binary.Aspu("age"), "explained by the covariates");
        Expect.Refused(() => Binary.Aspu(Matrix<double>.Build.Dense(10, 2)), "10 rows", "240");
        Expect.Refused(() => Binary.Test("x1", "goemann"), "Did you mean 'goeman'?");
        Expect.Refused(() => Binary.Test("x1", "goeman", new() { PValue = PValueMethod.Banded }), "no 'banded'");
        Expect.Refused(() => Binary.Aspu("x1", new() { Powers = [1.5] }), "1.5");
        Expect.Refused(() => Binary.Aspu("x1", new() { Bandwidth = 3 }), "only to banded");
        Expect.Refused(() => Binary.Aspu("x1", new() { Draws = 1000, Precision = 0.1 }), "one or the other");
        Expect.Refused(() => Binary.Aspu("x1", new() { Draws = int.MaxValue }), "100,000,000");
        Expect.Refused(
            () => Binary.Aspu("x1..x3", new() { Weights = Weights.InOrder([1, 2]) }),
            "2 weights for 3 variables"
        );
    }
}
