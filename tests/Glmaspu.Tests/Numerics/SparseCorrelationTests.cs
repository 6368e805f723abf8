using System.Text.Json;
using Glmaspu.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Glmaspu.Tests.Numerics;

public class SparseCorrelationTests
{
    [Fact]
    public void ItMatchesTheReference()
    {
        var data = Reference.Data;
        JsonElement expected = Reference.At("doubleCauchy", "rothman_rows1to40_x1_to_x12");
        Matrix<double> correlation = Correlation.PearsonMatrix(
            Enumerable.Range(1, 12).Select(j => data.Numbers($"x{j}")[..40])
        );
        Matrix<double> theta = SparseCorrelation.Estimate(
            correlation,
            expected.GetProperty("lambda").GetDouble(),
            1e-10,
            default
        );
        Assert.All(theta.EnumerateIndexed(), entry =>
            Assert.Equal(expected.GetProperty("correlation")[entry.Item1][entry.Item2].GetDouble(), entry.Item3, 1e-8)
        );
    }

    [Fact]
    public void WhereThresholdingIsNotPositiveDefiniteItMeetsTheOptimalityConditions()
    {
        const double Lambda = 0.05;
        Matrix<double> correlation = Correlation.PearsonMatrix(Columns(subjects: 6, count: 25, shared: 0.5));
        Assert.True(
            correlation
                .MapIndexed((j, k, r) => j == k ? r : r - Math.Clamp(r, -Lambda, Lambda))
                .Evd()
                .EigenValues.Min(value => value.Real) < -0.01
        );
        Matrix<double> theta = SparseCorrelation.Estimate(correlation, Lambda, 1e-11, default),
            pull = correlation - theta + (1e-4 * theta.Inverse());
        Assert.True(theta.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real) > 0);
        foreach ((int j, int k, double value) in theta.EnumerateIndexed())
        {
            double expected =
                j == k ? 0
                : Math.Abs(value) > 1e-8 ? Lambda * Math.Sign(value)
                : Math.Clamp(pull[j, k], -Lambda, Lambda);
            Assert.Equal(expected, pull[j, k], 1e-6);
        }
    }

    [Theory]
    [InlineData(0, 0, 0.03)]
    [InlineData(2, 0.7, 0.85)]
    public void CrossValidationShrinksNoiseAwayAndKeepsStrongCorrelation(double shared, double least, double most)
    {
        double[][] columns = Columns(subjects: 100, count: 15, shared);
        var random = new RandomStream(1, Purpose.Folds, 0);
        Matrix<double> estimate = Gram.Of(SparseCorrelation.Root(columns, ref random, default));
        Assert.All(columns.Index(), column =>
            Expect.Close(column.Item.Sum(x => x * x), estimate[column.Index, column.Index])
        );
        double mean = estimate
            .EnumerateIndexed()
            .Where(entry => entry.Item1 != entry.Item2)
            .Average(entry =>
                Math.Abs(entry.Item3)
                / Math.Sqrt(estimate[entry.Item1, entry.Item1] * estimate[entry.Item2, entry.Item2])
            );
        Assert.InRange(mean, least, most);
    }

    private static double[][] Columns(int subjects, int count, double shared)
    {
        var random = new RandomStream(1, Purpose.Simulation, 0);
        double[] common = Frames.Make(subjects, _ => random.NextNormal());
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => Frames.Make(subjects, i => (shared * common[i]) + random.NextNormal())),
        ];
    }
}
