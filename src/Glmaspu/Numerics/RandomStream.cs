using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Glmaspu.Numerics;

/// <summary>What a stream is for, so that two uses of one seed never share numbers. Seeded results depend on these values.</summary>
internal enum Purpose
{
    NullDraw = 1,
    Bootstrap = 2,
    Splitting = 3,
    Folds = 4,
    Simulation = 5,
    Splits = 6,
    Perturbation = 7,
    Multiplier = 8,
    Basis = 9,
    LargeCounts = 10,
    CompactDraw = 11,
    Tilting = 12,
    Strata = 13,
}

/// <summary>
/// Random numbers addressed by (seed, purpose, index), so that a draw is the same whichever thread, scan or shard makes it.
/// The key is hashed into the state of xoshiro256++ (Blackman and Vigna 2021).
/// </summary>
internal struct RandomStream
{
    private const ulong Golden = 0x9E3779B97F4A7C15;
    private ulong _s0,
        _s1,
        _s2,
        _s3;

    public RandomStream(long seed, Purpose purpose, long index)
    {
        ulong key = Mix(Mix((ulong)seed + Golden) + (ulong)purpose),
            counter = Mix((ulong)index + Golden);
        _s0 = Mix(key + counter);
        _s1 = Mix(_s0 + key + Golden);
        _s2 = Mix(_s1 + counter + Golden);
        _s3 = Mix(_s2 + Golden);
    }

    /// <summary>Starts the streams of consecutive indices.</summary>
    public static void Start(Span<RandomStream> streams, long seed, Purpose purpose, long firstIndex)
    {
        for (int k = 0; k < streams.Length; k++)
            streams[k] = new(seed, purpose, firstIndex + k);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(_s0 + _s3, 23) + _s0,
            shifted = _s1 << 17;
        _s2 ^= _s0;
        _s3 ^= _s1;
        _s1 ^= _s2;
        _s0 ^= _s3;
        _s2 ^= shifted;
        _s3 = BitOperations.RotateLeft(_s3, 45);
        return result;
    }

    /// <summary>A seed for a task that needs streams of its own.</summary>
    public long NextSeed() => (long)NextBits();

    /// <summary>Uniform strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUniform() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Uniform on 0 to <paramref name="count"/> − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextIndex(int count) => (int)(((UInt128)NextBits() * (uint)count) >> 64);

    public double NextNormal() => Constants.Sqrt2 * SpecialFunctions.ErfInv((2 * NextUniform()) - 1);

    /// <summary>Many normals at once, by Box and Muller's transform, which vectorises.</summary>
    public double[] NextNormals(int count)
    {
        var values = new double[count + (count % 2)];
        Span<double> uniforms = stackalloc double[2 * Vector<double>.Count];
        // Pairs are neighbours, so the vector width changes nothing.
        for (int first = 0; first < count; first += uniforms.Length)
        {
            int pairs = Math.Min(Vector<double>.Count, (count - first + 1) / 2);
            for (int k = 0; k < pairs; k++)
                (uniforms[k], uniforms[Vector<double>.Count + k]) = (NextUniform(), NextUniform());
            Vector<double> radius = Vector.SquareRoot(-2 * Vector.Log(new Vector<double>(uniforms)));
            (Vector<double> sine, Vector<double> cosine) = Vector.SinCos(
                Constants.Pi2 * new Vector<double>(uniforms[Vector<double>.Count..])
            );
            for (int k = 0; k < pairs; k++)
                (values[first + (2 * k)], values[first + (2 * k) + 1]) = (radius[k] * sine[k], radius[k] * cosine[k]);
        }
        return count % 2 == 0 ? values : values[..count];
    }

    /// <summary>A Poisson count: by inversion for a small mean, else by transformed rejection (Hörmann 1993).</summary>
    /// <param name="mean">The mean.</param>
    /// <param name="chanceOfZero">exp(−mean), which callers that draw often compute once.</param>
    public double NextPoisson(double mean, double chanceOfZero)
    {
        if (mean < 16)
        {
            int count = 0;
            for (double u = NextUniform(), mass = chanceOfZero; u > mass && mass > 0; mass *= mean / ++count)
                u -= mass;
            return count;
        }
        double b = 0.931 + (2.53 * Math.Sqrt(mean)),
            a = -0.059 + (0.02483 * b);
        while (true)
        {
            double u = NextUniform() - 0.5,
                v = NextUniform(),
                edge = 0.5 - Math.Abs(u);
            double count = Math.Floor((((2 * a / edge) + b) * u) + mean + 0.43);
            if (edge >= 0.07 && v <= 0.9277 - (3.6224 / (b - 2)))
                return count;
            if (count < 0 || (edge < 0.013 && v > edge))
                continue;
            double hat = v * (1.1239 + (1.1328 / (b - 3.4))) / ((a / (edge * edge)) + b);
            if (Math.Log(hat) <= (count * Math.Log(mean)) - mean - SpecialFunctions.GammaLn(count + 1))
                return count;
        }
    }

    public void Shuffle<T>(Span<T> values)
    {
        RandomStream local = this; // A local copy stays in registers.
        for (int i = values.Length - 1; i > 0; i--)
        {
            int j = local.NextIndex(i + 1);
            (values[i], values[j]) = (values[j], values[i]);
        }
        this = local;
    }

    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
