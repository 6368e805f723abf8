using System.Numerics.Tensors;

namespace Glmaspu.Tails;

/// <summary>A direction d in which to tilt the null: the law times exp(s d·U), for scales s from 0 up.</summary>
/// <param name="scores">The scores that d involves.</param>
/// <param name="weights">Their weights.</param>
internal sealed class Ray(int[] scores, float[] weights)
{
    public int[] Scores { get; } = scores;

    public float[] Weights { get; } = weights;

    /// <summary>Null until the ray is first loaded, and where no subjects are bent.</summary>
    public Bend? Bend { get; set; }

    /// <summary>Tilts about one standard deviation apart, from no tilt outwards.</summary>
    public List<Tilt> Ladder { get; } = [];

    /// <summary>The direction at unit length, without the scores that hardly count; null if it is 0.</summary>
    public static Ray? Along(float[] direction)
    {
        float length = TensorPrimitives.Norm<float>(direction);
        if (!(length > 0 && float.IsFinite(length)))
            return null;
        int[] kept =
        [
            .. Enumerable.Range(0, direction.Length).Where(score => Math.Abs(direction[score]) > 1e-3 * length),
        ];
        return new(kept, Array.ConvertAll(kept, score => direction[score] / length));
    }

    public double Dot(ReadOnlySpan<float> scores)
    {
        double sum = 0;
        for (int k = 0; k < Scores.Length; k++)
            sum += Weights[k] * scores[Scores[k]];
        return sum;
    }
}

/// <summary>One point of a ray.</summary>
/// <param name="ray">The ray.</param>
/// <param name="scale">s.</param>
/// <param name="logNormalizer">K = ln E exp(s d·U).</param>
/// <param name="along">The tilted mean of d·U.</param>
/// <param name="statistics">Each component's value at the tilted mean of U.</param>
internal sealed class Tilt(Ray ray, float scale, double logNormalizer, double along, float[] statistics)
{
    public Ray Ray { get; } = ray;

    public float Scale { get; } = scale;

    public double LogNormalizer { get; } = logNormalizer;

    public double Along { get; } = along;

    public float[] Statistics { get; } = statistics;

    /// <summary>Chernoff's exponent: the null goes this far along the ray with a chance of about exp(−depth).</summary>
    public double Depth => Math.Max(0, (Scale * Along) - LogNormalizer);
}

/// <summary>What the bent subjects add along a ray, beyond their normal law. With t = x̃·d, each is a sum over them.</summary>
/// <param name="Cumulants">Σ κᵣtʳ, indexed by the order r from 3 up.</param>
/// <param name="Third">Σ κ₃t²x̃, which bends the tilted mean.</param>
/// <param name="Fourth">Σ κ₄t³x̃.</param>
internal sealed record Bend(double[] Cumulants, float[] Third, float[] Fourth)
{
    /// <summary>Σ κ₄t², by which the tilt changes Σe². It takes the place of order 2.</summary>
    public double Squares => Cumulants[2];

    /// <summary>A derivative in s of their share of K, from the terms of order <paramref name="lowest"/> and above.</summary>
    public double Series(double scale, int derivative, int lowest = 3)
    {
        double sum = 0;
        double term = 1;
        for (int order = derivative + 1; order < Cumulants.Length; order++)
        {
            term *= scale / (order - derivative);
            sum += order >= lowest ? Cumulants[order] * term : 0;
        }
        return sum;
    }
}
