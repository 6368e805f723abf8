using System.Numerics;
using System.Runtime.CompilerServices;

namespace Glmaspu.Numerics;

/// <summary>Binomial counts with another chance in each lane.</summary>
internal static class LaneBinomial
{
    /// <summary>From this variance on, a normal law with Cornish and Fisher's term for the skewness stands in for the count's.</summary>
    private const float SmoothVariance = 9;

    /// <summary>Below this size a short series is exact to single precision, where the direct form would cancel.</summary>
    private const float Small = 0.1f;

    /// <summary>Past the mean, a tail is never this many times its first term. More than that is rounding, which would never run out.</summary>
    private const float MostTailOverTerm = 100;

    /// <param name="trials">A whole number.</param>
    /// <param name="success">The chance of a success, up to a factor.</param>
    /// <param name="failure">That of a failure, up to the same factor.</param>
    /// <param name="random">Gives two numbers, whichever method is used.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<float> Draw(float trials, Vector<float> success, Vector<float> failure, ref LaneRandom random)
    {
        (Vector<uint> bits, Vector<uint> moreBits) = (random.Next(), random.Next());
        Vector<float> rarer = Vector.MinNative(success, failure) / (success + failure);
        Vector<float> variance = rarer * (Vector<float>.One - rarer) * trials;
        Vector<int> isSmooth = Vector.GreaterThan(variance, new(SmoothVariance));

        Vector<float> count = Invert(trials, Vector.ConditionalSelect(isSmooth, default, rarer), bits);
        if (isSmooth != default)
        {
            (Vector<float> z, _) = LaneMath.Normals(bits, moreBits);
            Vector<float> skew = (Vector<float>.One - (2 * rarer)) * ((z * z) - Vector<float>.One) / 6;
            Vector<float> smooth = (rarer * trials) + (Vector.SquareRoot(variance) * z) + skew;
            count = Vector.ConditionalSelect(isSmooth, Vector.ClampNative(smooth, default, new(trials)), count);
        }
        return Vector.ConditionalSelect(Vector.GreaterThan(success, failure), new Vector<float>(trials) - count, count);
    }

    /// <summary>exp(x) − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> ExpLessOne(Vector<float> x)
    {
        Vector<float> one = Vector<float>.One;
        Vector<float> series =
            x * (one + (x * 0.5f * (one + (x * (1f / 3) * (one + (x * 0.25f * (one + (x * 0.2f))))))));
        return Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(x), new(Small)), series, LaneMath.Exp(x) - one);
    }

    /// <summary>ln(1 + x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> LogOfOnePlus(Vector<float> x)
    {
        Vector<float> one = Vector<float>.One;
        Vector<float> s = x / (one + one + x);
        Vector<float> series = 2 * s * (one + (s * s * (new Vector<float>(1f / 3) + (s * s * 0.2f))));
        return Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(x), new(Small)), series, LaneMath.Log(one + x));
    }

    /// <summary>Counts up for as long as a uniform number lies within the upper tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Invert(float trials, Vector<float> chance, Vector<uint> bits)
    {
        Vector<float> uniform = LaneMath.Uniform(bits);
        Vector<float> mean = chance * trials;
        // The mean bounds the chance of any success, which spares most draws of a rare event the rest.
        Vector<int> goesOn = Vector.LessThan(uniform, mean);
        if (goesOn == default)
            return default;

        Vector<float> logOfNone = LogOfOnePlus(-chance) * trials;
        Vector<float> term = LaneMath.Exp(logOfNone);
        Vector<float> tail = -ExpLessOne(logOfNone);
        Vector<float> odds = chance / (Vector<float>.One - chance);
        Vector<float> count = default;
        for (int k = 0; k < trials && goesOn != default; k++)
        {
            term *= odds * ((trials - k) / (k + 1));
            Vector<int> isReal = Vector.LessThan(new(k), mean) | Vector.LessThan(uniform, term * MostTailOverTerm);
            goesOn &= Vector.LessThan(uniform, tail) & isReal;
            count += Vector.AsVectorSingle(goesOn) & Vector<float>.One;
            tail -= term;
        }
        return count;
    }
}
