using CsCheck;
using Glmaspu.Numerics;

namespace Glmaspu.Tests.Numerics;

public class SpectrumTests
{
    [Fact]
    public void ItMatchesMathNetOnSingularSparseAndGradedMatrices() =>
        Seeded.Check(Gen.Select(Gen.Int[1, 40], Gen.Int[1, 40], Gen.Int[0, 3], Gen.Int), 200, shape =>
        {
            (int size, int length, int kind, int seed) = shape;
            var random = new RandomStream(seed, Purpose.Simulation, 0);
            double Value(int j, int i) =>
                kind switch
                {
                    0 => random.NextNormal(),
                    1 => i == j % length || random.NextUniform() < 0.03 ? 1 : 0,
                    2 => random.NextNormal() * Math.Pow(0.3, j),
                    _ => (1 + (1e-4 * random.NextNormal())) * 1e30,
                };
            var gram = Gram.Of([.. Enumerable.Range(0, size).Select(j => Frames.Make(length, i => Value(j, i)))]);
            double[] expected = [.. Gram.Eigenvalues(gram).OrderDescending()],
                actual = [.. Spectrum.Of(gram.ToColumnMajorArray(), size).OrderDescending()];
            for (int k = 0; k < size; k++)
                Assert.InRange(
                    actual.ElementAtOrDefault(k) - expected.ElementAtOrDefault(k),
                    -2e-12 * expected[0],
                    2e-12 * expected[0]
                );
        });

    [Fact]
    public void AZeroMatrixHasNone() => Assert.Empty(Spectrum.Of(new double[9], 3));
}
