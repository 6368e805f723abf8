using Glmaspu.SetTests;
using Glmaspu.Tails;
using Glmaspu.Tests.Tails;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Exome;

public class CombinedTests
{
    private static readonly int[][] Nested =
    [
        [0, 1, 2, 3],
        [0, 1, 2, 3, 4, 5, 6, 7],
        [6, 7],
        [2, 3, 4, 5, 6],
    ];

    /// <summary>Masks of one normal variable each are independent, so Šidák's rule is exact.</summary>
    [Theory]
    [InlineData(2.5, "burden")]
    [InlineData(7, "aspu")]
    public void IndependentMasksCombineAsSidakSays(double z, string test)
    {
        const int N = 5000;
        var random = new Random(1);
        DataFrame data = Frames.Of([
            .. "abcd".Select(name =>
                ($"x{name}", (IEnumerable<double>)Frames.Make(N, _ => Normal.Sample(random, 0, 1)))
            ),
        ]);
        double[] x = data.Numbers("xa");
        data.With("y", x.Select(value => (z * value / Math.Sqrt(N)) + Normal.Sample(random, 0, 1)));
        double Exact(char name) =>
            NullModel.Fit(data, $"y ~ x{name}").Coefficients[1] is var effect
                ? 2 * StudentT.CDF(0, 1, N - 2, -Math.Abs(effect.Estimate / effect.StandardError))
                : 1;
        double expected = -SpecialFunctions.Expm1(4 * SpecialFunctions.Log1p(-"abcd".Min(Exact)));

        TestComponent combined = Run(
            NullModel.Fit(data, "y ~ 1"),
            "x*",
            [
                [0],
                [1],
                [2],
                [3],
            ],
            test,
            new()
        ).Combined;
        Expect.WithinError(expected, 0, combined.PValue, combined.RelativeError);
    }

    /// <summary>A variable that is a copy of another adds no test, where Bonferroni's rule would double the p-value.</summary>
    [Fact]
    public void MasksThatSayTheSameCostNothing()
    {
        NullModel model = AwkwardStudy.Fit(Family.Gaussian, 3000, effect: 2.5);
        model.Subjects.Data.With("copy", model.Subjects.Data.Numbers("r7"));
        MaskResults results = Run(
            model,
            "r7,copy",
            [
                [0],
                [1],
            ],
            "aspu",
            new() { Precision = 0.05 }
        );
        TestResult mask = results.Rows[0].Result;
        Expect.WithinError(
            mask.PValue,
            mask.RelativeError.Value,
            results.Combined.PValue,
            results.Combined.RelativeError
        );
    }

    [Theory]
    [InlineData(Family.Binomial, "aspu", 1_000_000)]
    [InlineData(Family.Gaussian, "skat", 150_000)]
    public void TheFarTailAgreesWithPlainDrawsOfAllSubjects(Family family, string test, int draws)
    {
        NullModel model = AwkwardStudy.Reaching(-1.7, family, 4000);
        MaskResults quick = Run(model, AwkwardStudy.Set, Nested, test, new() { Standardize = true, Precision = 0.03 });
        TestComponent plain = Run(
            model,
            AwkwardStudy.Set,
            Nested,
            test,
            new() { Standardize = true, Draws = draws }
        ).Combined;
        Assert.Equal(FarTailMethod.ImportanceSampling, quick.Tails.FarTail);
        Assert.InRange(plain.RelativeError.Value, 0, 0.35);
        Expect.WithinError(
            plain.PValue,
            plain.RelativeError.Value,
            quick.Combined.PValue,
            quick.Combined.RelativeError
        );
    }

    [Fact]
    public void ATestThatSharesNoDrawsUsesBonferronisRule()
    {
        NullModel model = AwkwardStudy.Fit(Family.Gaussian, 1000, effect: 3);
        MaskResults results = Run(model, AwkwardStudy.Set, Nested, "skat", new() { PValue = PValueMethod.Asymptotic });
        Expect.Close(4 * results.Rows.Min(row => row.Result.PValue), results.Combined.PValue);
        Assert.Contains("Bonferroni", results.ToString());
    }

    private static MaskResults Run(NullModel model, string columns, int[][] masks, string test, TestOptions options)
    {
        var set = new MaskedSet(
            ((VariableSet)columns).Open(model.Subjects),
            [.. masks.Select((mask, k) => new MaskMembers($"M{k}", "0.5", mask, null))]
        );
        return new MaskTester(new(model, options), TestRegistry.Choose(test, model, options)[0], set).Run(
            "gene",
            new(2, default)
        );
    }
}
