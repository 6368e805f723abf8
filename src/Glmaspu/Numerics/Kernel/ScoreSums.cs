using System.Numerics;

namespace Glmaspu.Numerics;

/// <summary>
/// The sums over variables that every statistic is made of: Σ U to Σ U⁶, then the largest standardised |U|, then any further terms.
/// </summary>
/// <param name="inverseDeviations">One over each score's standard deviation.</param>
/// <param name="terms">Further terms.</param>
internal sealed class ScoreSums(double[] inverseDeviations, IReadOnlyList<ScoreTerm> terms)
{
    public const int FusedPowers = 6;
    public const int Largest = FusedPowers;
    public const int FirstTerm = Largest + 1;

    public double[] InverseDeviations { get; } = inverseDeviations;

    public float[] SingleInverseDeviations { get; } = Array.ConvertAll(inverseDeviations, value => (float)value);

    public IReadOnlyList<ScoreTerm> Terms { get; } = terms;

    public int Count => FirstTerm + Terms.Count;

    /// <summary>The sums of one draw, whose scores are <paramref name="scores"/> × <paramref name="scale"/>.</summary>
    public void Compute(ReadOnlySpan<double> scores, double scale, Span<double> sums)
    {
        Vector<double> s1 = default,
            s2 = default,
            s3 = default,
            s4 = default,
            s5 = default,
            s6 = default,
            largest = default;
        Span<double> rest = stackalloc double[2 * Vector<double>.Count];
        ReadOnlySpan<double> deviations = InverseDeviations;
        for (int j = 0; j < scores.Length; j += Vector<double>.Count)
        {
            Vector<double> u,
                inverse;
            if (j + Vector<double>.Count <= scores.Length)
            {
                (u, inverse) = (new(scores[j..]), new(deviations[j..]));
            }
            else
            {
                for (int k = j; k < scores.Length; k++)
                    (rest[k - j], rest[Vector<double>.Count + k - j]) = (scores[k], deviations[k]);
                (u, inverse) = (new(rest), new(rest[Vector<double>.Count..]));
            }
            u *= scale;
            Vector<double> u2 = u * u,
                u3 = u2 * u;
            (s1, s2, s3, s4, s5, s6) = (s1 + u, s2 + u2, s3 + u3, s4 + (u2 * u2), s5 + (u3 * u2), s6 + (u3 * u3));
            largest = Vector.MaxNative(largest, Vector.Abs(u) * inverse);
        }
        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]) = (
            Vector.Sum(s1),
            Vector.Sum(s2),
            Vector.Sum(s3),
            Vector.Sum(s4),
            Vector.Sum(s5),
            Vector.Sum(s6)
        );
        double most = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            most = double.MaxNative(most, largest[lane]);
        sums[Largest] = most;
        for (int term = 0; term < Terms.Count; term++)
        {
            double sum = 0;
            for (int j = 0; j < scores.Length; j++)
                sum += Terms[term].Of(j, scores[j] * scale);
            sums[FirstTerm + term] = sum;
        }
    }
}
