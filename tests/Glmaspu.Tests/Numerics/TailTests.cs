using System.Text.Json;
using Glmaspu.Numerics;
using MathNet.Numerics.Distributions;

namespace Glmaspu.Tests.Numerics;

public class TailTests
{
    [Fact]
    public void WeightedChiSquareMatchesHighPrecisionArithmetic()
    {
        foreach (JsonElement form in Reference.Tails.GetProperty("quadraticForm").EnumerateArray())
        {
            foreach (JsonElement tail in form.GetProperty("cases").EnumerateArray())
            {
                double logP = WeightedChiSquare.LogTail(
                    form.GetProperty("eigenvalues").Numbers(),
                    tail.GetProperty("q").GetDouble()
                );
                Assert.Equal(tail.GetProperty("log10P").GetDouble() * Math.Log(10), logP, 1e-6);
            }
        }
    }

    // χ²ₐ / a − f χ²ᵦ / b > 0 is the F distribution's tail, which is the other tail of F(b, a) at 1 / f.
    [Theory]
    [InlineData(1, 1, 3)]
    [InlineData(1, 200, 80)]
    [InlineData(5, 30, 0.2)]
    [InlineData(40, 300, 12)]
    public void WeightsOfBothSignsGiveTheFDistribution(int a, int b, double f) =>
        Assert.Equal(
            Math.Log(FisherSnedecor.CDF(b, a, 1 / f)),
            WeightedChiSquare.LogTail([.. Enumerable.Repeat(1.0 / a, a), .. Enumerable.Repeat(-f / b, b)], 0),
            1e-6
        );

    // χ²₂ − 3χ²₂ is a difference of exponentials of means 2 and 6.
    [Theory]
    [InlineData(500)]
    [InlineData(1)]
    [InlineData(-4)]
    public void ADifferenceOfExponentialsIsAsymmetricLaplace(double q) =>
        Assert.Equal(
            q > 0 ? Math.Log(0.25) - (q / 2) : Math.Log(1 - (0.75 * Math.Exp(q / 6))),
            WeightedChiSquare.LogTail([1, 1, -3, -3], q),
            1e-6
        );

    [Theory]
    [InlineData(1, 1e-9)]
    [InlineData(3, 0.01)]
    [InlineData(2000, 1500)]
    public void AStatisticFarBelowItsMeanHasATailNearOne(int count, double q) =>
        Assert.Equal(
            1 - ChiSquared.CDF(count, q),
            Math.Exp(WeightedChiSquare.LogTail([.. Enumerable.Repeat(1.0, count)], q)),
            1e-7
        );

    [Fact]
    public void MaxNormalMatchesHighPrecisionArithmetic()
    {
        foreach (JsonElement law in Reference.Tails.GetProperty("maxNormal").EnumerateArray())
        {
            double[,] correlation = MathNet
                .Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfRowArrays(
                    law.GetProperty("correlation").EnumerateArray().Select(row => row.Numbers())
                )
                .ToArray();
            foreach (JsonElement tail in law.GetProperty("cases").EnumerateArray())
            {
                double t = tail.GetProperty("t").GetDouble();
                Assert.Equal(
                    tail.GetProperty("log10OneSided").GetDouble() * Math.Log(10),
                    MaxNormal.LogTail(correlation, t, twoSided: false),
                    0.005
                );
                Assert.Equal(
                    tail.GetProperty("log10TwoSided").GetDouble() * Math.Log(10),
                    MaxNormal.LogTail(correlation, t, twoSided: true),
                    0.005
                );
            }
        }
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(4)]
    [InlineData(60)]
    public void IdenticalNormalsCountOnce(double t) =>
        Assert.Equal(
            LogProbability.NormalTail(t),
            MaxNormal.LogTail(
                new double[,]
                {
                    { 1, 1, 1 },
                    { 1, 1, 1 },
                    { 1, 1, 1 },
                },
                t,
                twoSided: false
            ),
            1e-3
        );

    // R: pnorm(z, lower.tail = FALSE, log.p = TRUE)
    [Theory]
    [InlineData(10, -53.23128515051247)]
    [InlineData(40, -804.6084420137538)]
    [InlineData(100, -5005.524208694205)]
    public void TheNormalTailDoesNotUnderflow(double z, double logP) =>
        Assert.Equal(logP, LogProbability.NormalTail(z), 1e-9);
}
