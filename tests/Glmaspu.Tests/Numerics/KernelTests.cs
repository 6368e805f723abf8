using System.Runtime.Intrinsics.X86;
using CsCheck;
using Glmaspu.Numerics;

namespace Glmaspu.Tests.Numerics;

/// <summary>Every vectorised routine against plain loops, on each instruction set that this machine has.</summary>
public class KernelTests
{
    private static readonly SimdPath[] Paths =
    [
        .. Enum.GetValues<SimdPath>()
            .Where(path =>
                path switch
                {
                    SimdPath.Avx512 => Avx512F.IsSupported,
                    SimdPath.Avx2 => Avx2.IsSupported && Fma.IsSupported,
                    _ => true,
                }
            ),
    ];

    [Fact]
    public void FusedSumsEqualPlainSums() =>
        Seeded.Check(Gen.Select(Gen.Int[1, 1500], Gen.Int[1, 110], Gen.Int[1, 3], Gen.Bool, Gen.Int), 25, sample =>
        {
            (int n, int p, int count, bool bits, int seed) = sample;
            var random = new Random(seed);
            double[][] x =
            [
                .. Enumerable
                    .Range(0, p)
                    .Select(_ => Frames.Make(n, _ => (random.NextDouble() - 0.5) * 6 / Math.Sqrt(n))),
            ];
            float[] centre = bits ? [.. Enumerable.Range(0, n).Select(_ => random.NextSingle())] : null;
            float[][] draws =
            [
                .. Enumerable
                    .Range(0, count * DrawBlock.Width)
                    .Select(_ =>
                        Enumerable
                            .Range(0, n)
                            .Select(i => bits ? random.Next(2) - centre[i] : random.NextSingle() - 0.5f)
                            .ToArray()
                    ),
            ];
            DrawBlock[] blocks = [.. Enumerable.Range(0, count).Select(_ => new DrawBlock(n, centre))];
            for (int draw = 0; draw < draws.Length; draw++)
            {
                blocks[draw / DrawBlock.Width].SetDraws(draw % DrawBlock.Width, draws[draw]);
                blocks[draw / DrawBlock.Width].Scale[draw % DrawBlock.Width] = 0.5f + random.NextSingle();
            }
            double[] w = Frames.Make(p, _ => random.NextDouble() - 0.5);
            var wanted = new ScoreSums(
                Frames.Make(p, _ => 1 + random.NextDouble()),
                [
                    new FunctionTerm((j, score) => j * Math.Abs(score)),
                    new PowerTerm(7),
                    new WeightedTerm(w, squared: false),
                    new WeightedTerm(w, squared: true),
                ]
            );
            double[][] results =
            [
                .. Paths.Select(path =>
                {
                    var sums = new double[count * wanted.Count * DrawBlock.Width];
                    new ScoreKernel(path).Accumulate(PackedMatrix.Of(n, x), 0, blocks, wanted, sums);
                    return sums;
                }),
            ];
            for (int draw = 0; draw < draws.Length; draw += 7)
            {
                (int block, int lane) = Math.DivRem(draw, DrawBlock.Width);
                double[] u =
                [
                    .. x.Select(column => column.Zip(draws[draw], (a, e) => a * e).Sum() * blocks[block].Scale[lane]),
                ];
                double[] plain =
                [
                    .. Enumerable.Range(1, 6).Select(power => u.Sum(score => Math.Pow(score, power))),
                    u.Select((score, j) => Math.Abs(score) * wanted.InverseDeviations[j]).Max(),
                    u.Select((score, j) => j * Math.Abs(score)).Sum(),
                    u.Sum(score => Math.Pow(score, 7)),
                    u.Select((score, j) => w[j] * score).Sum(),
                    u.Select((score, j) => w[j] * score * score).Sum(),
                ];
                var single = new double[wanted.Count];
                wanted.Compute([.. u.Select(score => score / 2)], 2, single);
                for (int k = 0; k < plain.Length; k++)
                {
                    double size =
                        1
                        + (
                            k is 6 or 7
                                ? plain[k]
                                : u.Sum(score => Math.Pow(Math.Abs(score), k > 8 ? k - 8 : Math.Min(k + 1, 7)))
                        );
                    Assert.Equal(plain[k], single[k], 1e-12 * size);
                    Assert.All(results, sums =>
                        Assert.Equal(
                            plain[k],
                            sums[(((block * wanted.Count) + k) * DrawBlock.Width) + lane],
                            1e-5 * size
                        )
                    );
                }
            }
        });

    [Fact]
    public void CombinedRowsEqualPlainSums() =>
        Seeded.Check(Gen.Select(Gen.Int[1, 200], Gen.Int[0, 19].Array[0, 30], Gen.Int), 50, sample =>
        {
            (int columns, int[] rows, int seed) = sample;
            var random = new Random(seed);
            var table = new RowTable(20, columns);
            for (int at = 0; at < 20 * columns; at++)
                table[at / columns][at % columns] = random.NextSingle();
            float[] factors = [.. rows.Select(_ => random.NextSingle() - 0.5f)];
            double[] start = Frames.Make(table.Stride, _ => random.NextDouble()),
                result = new double[table.Stride];
            foreach (SimdPath path in Paths)
            {
                table.Combine(rows, factors, start, result, path);
                for (int j = 0; j < columns; j++)
                    Assert.Equal(
                        start[j] + rows.Select((row, k) => (double)factors[k] * table[row][j]).Sum(),
                        result[j],
                        1e-5
                    );
            }
        });

    [Fact]
    public void OrderStatisticsEqualASort() =>
        Seeded.Check(Gen.Select(Gen.Int[0, 12].Array[1, 60], Gen.Double[0, 0.999]), 200, sample =>
        {
            float[] values = [.. sample.Item1.Select(value => (float)value)];
            int above = (int)(sample.Item2 * values.Length);
            float expected = values.OrderDescending().ElementAt(above);
            Assert.Equal(expected, OrderStatistics.Largest([.. values], above));
            Assert.Equal(expected, OrderStatistics.Largest([.. values], [.. values.Select(_ => 0.25)], 0.25 * above));
            var places = new int[values.Length];
            Assert.Equal(
                Enumerable.Range(0, values.Length).Where(i => values[i] >= expected),
                places.Take(OrderStatistics.Reaching(values, expected, places))
            );
        });

    [Fact]
    public void MissingValuesTakeThePlainMean() => Seeded.Check(Gen.Int[-1, 3].Array[1, 40], 200, codes =>
        {
            double[] x = [.. codes.Select(code => code < 0 ? double.NaN : code)],
                present = [.. x.Where(double.IsFinite)];
            double mean = present.Sum() / present.Length;
            Assert.Equal((present.Sum(), present.Length), MissingValues.Present(x));
            Assert.Equal(mean, MissingValues.Fill(x));
            Assert.Equal(codes.Select(code => code < 0 ? mean : code), x);
        });

    [Fact]
    public void DrawnBitsHaveTheirChances()
    {
        double[] chances = Frames.Make(70, i => (i + 0.5) / 70);
        var block = new DrawBlock(chances.Length, new float[chances.Length]);
        var ones = new double[chances.Length];
        const int Draws = 200 * DrawBlock.Width;
        for (int first = 0; first < Draws; first += DrawBlock.Width)
        {
            DiscreteDraws.Bits(block, [.. chances.Select(LaneRandom.Threshold)], 1, first);
            for (int at = 0; at < chances.Length * DrawBlock.Width; at++)
                ones[at / DrawBlock.Width] += block[at / DrawBlock.Width, at % DrawBlock.Width];
        }
        double chiSquare = chances
            .Zip(ones, (chance, count) => Math.Pow(count - (Draws * chance), 2) / (Draws * chance * (1 - chance)))
            .Sum();
        Assert.InRange(MathNet.Numerics.Distributions.ChiSquared.CDF(chances.Length, chiSquare), 1e-4, 1 - 1e-4);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(12)]
    [InlineData(17)]
    [InlineData(900)]
    public void PoissonDrawsFollowTheirLaw(double mean)
    {
        var random = new RandomStream(1, Purpose.Simulation, 0);
        double[] draws = Frames.Make(100_000, _ => random.NextPoisson(mean, Math.Exp(-mean)));
        int below = 0;
        foreach ((double value, int count) in draws.CountBy(value => value).OrderBy(pair => pair.Key))
        {
            below += count;
            // Kolmogorov's bound at a chance of 1e-4.
            Assert.Equal(
                MathNet.Numerics.Distributions.Poisson.CDF(mean, value),
                (double)below / draws.Length,
                2.23 / Math.Sqrt(draws.Length)
            );
        }
    }
}
