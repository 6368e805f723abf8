using System.Text.Json;
using CsCheck;
using Glmaspu.Numerics;

namespace Glmaspu.Tests.Numerics;

public class DistanceCorrelationTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ItMatchesREnergy(bool byPairs)
    {
        var data = Reference.Data;
        var distance = new DistanceCorrelation(data.Numbers("y"), byPairs);
        foreach (JsonProperty expected in Reference.At("doubleCauchy", "distanceCorrelation_y").EnumerateObject())
            Expect.Close(expected.Value.GetDouble(), distance.With(data.Numbers(expected.Name)), what: expected.Name);
    }

    [Fact]
    public void BothWaysMatchTheDefinitionWithAndWithoutTies() =>
        Seeded.Check(Gen.Select(Gen.Int[2, 45], Gen.Bool, Gen.Bool, Gen.Int), 200, shape =>
        {
            (int n, bool tiedX, bool tiedY, int seed) = shape;
            var random = new RandomStream(seed, Purpose.Simulation, 0);
            double[] Draw(bool tied) => Frames.Make(n, _ => 100 + (tied ? random.NextIndex(3) : random.NextNormal()));
            double[] x = Draw(tiedX),
                y = Draw(tiedY);
            double variances = Covariance(x, x) * Covariance(y, y),
                squared = variances > 0 ? Covariance(x, y) / Math.Sqrt(variances) : 0;
            Assert.Equal(squared, Math.Pow(new DistanceCorrelation(y, byPairs: true).With(x), 2), 1e-10);
            Assert.Equal(squared, Math.Pow(new DistanceCorrelation(y, byPairs: false).With(x), 2), 1e-10);
        });

    [Fact]
    public void ManySubjectsNeedNoSquareOfMemory()
    {
        // For a standard normal pair of correlation ρ, dCor² has a closed form.
        const double Rho = 0.6;
        var random = new RandomStream(1, Purpose.Simulation, 0);
        double[] y = Frames.Make(200_000, _ => random.NextNormal()),
            x = Frames.Make(y.Length, i => (Rho * y[i]) + (0.8 * random.NextNormal()));
        double squared =
            (
                (Rho * Math.Asin(Rho))
                + Math.Sqrt(1 - (Rho * Rho))
                - (Rho * Math.Asin(Rho / 2))
                - Math.Sqrt(4 - (Rho * Rho))
                + 1
            ) / (1 + (Math.PI / 3) - Math.Sqrt(3));
        Expect.Close(Math.Sqrt(squared), new DistanceCorrelation(y).With(x), 0.01);
    }

    private static double Covariance(double[] x, double[] y) => Centered(x).Zip(Centered(y), (a, b) => a * b).Sum();

    private static IEnumerable<double> Centered(double[] values)
    {
        double[] means = [.. values.Select(one => values.Average(other => Math.Abs(one - other)))];
        double grand = means.Average();
        return values.SelectMany(
            (one, i) => values.Select((other, k) => Math.Abs(one - other) - means[i] - means[k] + grand)
        );
    }
}
