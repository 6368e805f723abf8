using System.Numerics.Tensors;
using Glmaspu.Numerics;
using MathNet.Numerics.Statistics;

namespace Glmaspu.Tails;

/// <summary>The null times about exp(s‖RU‖²), for a sum of squares whose tail lies in too many directions to list.</summary>
/// <remarks>
/// exp(s‖RU‖²) is the mean of exp(η·RU) over normal η (Hubbard and Stratonovich). So each draw takes a ray Rᵀη of its own,
/// with η from the law that is right for normal scores. The factor exp(K − its normal part) keeps the weight exact for any.
/// </remarks>
/// <param name="map">R.</param>
/// <param name="strength">s.</param>
/// <param name="logNormalizer">ln E exp(s‖RU‖²) for normal scores.</param>
/// <param name="precision">Of η.</param>
internal sealed class QuadraticTilt(
    SparseLaneMatrix map,
    double strength,
    double logNormalizer,
    CholeskyFactor precision
)
{
    /// <summary>Where the log of that factor varies by more, its weights are too uneven to trust.</summary>
    private const double MostSpread = 1;

    /// <summary>K less its normal part, for the loaded rays at these scales; NaN where a row's tilt would pass its limit.</summary>
    public static double[] Excess(TiltLanes lanes, float[] scales)
    {
        lanes.Expect(new float[Lanes.Width]);
        double[] variances = [.. lanes.Curvatures];
        bool[] fits = [.. scales.Zip(lanes.LargestScales, (scale, largest) => scale < largest)];
        for (int lane = 0; lane < scales.Length; lane++)
            scales[lane] = fits[lane] ? scales[lane] : 0;
        lanes.Expect(scales);
        return
        [
            .. variances.Select(
                (variance, lane) =>
                    fits[lane] ? lanes.LogNormalizers[lane] - (scales[lane] * scales[lane] * variance / 2) : double.NaN
            ),
        ];
    }

    /// <summary>A ray, to be drawn from at a scale of 1.</summary>
    public Ray NextRay(ref RandomStream random)
    {
        double[] eta = random.NextNormals(map.Rows);
        precision.Unwhiten(eta);
        var direction = new float[map.Columns];
        foreach ((int row, int score, float weight) in map.Entries)
            direction[score] += (float)(weight * eta[row]);
        return new([.. Enumerable.Range(0, direction.Length)], direction);
    }

    /// <summary>The log of the tilted density over the null's, for normal scores.</summary>
    public void LogRatios(ReadOnlySpan<float> scores, Span<float> ratios)
    {
        float[] mapped = Lanes.New(map.Rows);
        map.AddProduct(scores, mapped);
        ratios.Clear();
        Lanes.AddProducts(mapped, mapped, ratios);
        TensorPrimitives.Multiply(ratios, (float)strength, ratios);
        TensorPrimitives.Subtract(ratios, (float)logNormalizer, ratios);
    }

    /// <summary>A few rays, the same for the same seed.</summary>
    public Ray[] Examples(long seed, int count)
    {
        var random = new RandomStream(seed, Purpose.Tilting, -2);
        var rays = new Ray[count];
        for (int k = 0; k < count; k++)
            rays[k] = NextRay(ref random);
        return rays;
    }

    /// <summary>Whether the scores are near enough to normal for this tilt.</summary>
    public bool IsEven(TiltedNull law)
    {
        double[] excess = [];
        law.ForRays(Examples(law.Space.Problem.Draws.Seed, Lanes.Width), (_, _, lanes) =>
            excess = Excess(lanes, [.. Enumerable.Repeat(1f, Lanes.Width)])
        );
        return excess.StandardDeviation() <= MostSpread;
    }
}
