using System.Numerics;
using System.Runtime.CompilerServices;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Rows of <see cref="JumpLaw"/>. A tilt adds to the log odds of each jump, and shifts the normal terms.</summary>
internal sealed class JumpRows(JumpRows.Row[] rows) : TiltedRowSampler
{
    private const float BlurVariance = (float)(Jumps.Blur * Jumps.Blur);

    /// <summary>Larger log odds would overflow a float, and the jump is certain long before.</summary>
    private const float LargestExponent = 60;

    private readonly LaneRandom[] _randoms = new LaneRandom[Lanes.PerRow];

    public override void Begin(long seed) => Begin(seed, 0);

    public void Begin(long seed, long firstDraw)
    {
        for (int strip = 0; strip < _randoms.Length; strip++)
            _randoms[strip] = LaneRandom.Start(seed, firstDraw + (strip * Vector<float>.Count));
    }

    public override void Draw(int first, Span<float> e) => Draw(first, [], e);

    /// <summary>No tilts means tilts of 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(int first, ReadOnlySpan<float> tilts, Span<float> e)
    {
        ReadOnlySpan<Vector<float>> t = Lanes.ToRead(tilts);
        Span<Vector<float>> values = Lanes.Vectors(e);
        for (int at = 0; at < values.Length; at++)
        {
            Row row = rows[first + (at / Lanes.PerRow)];
            values[at] = row.Draw(t.IsEmpty ? default : t[at], ref _randoms[at % Lanes.PerRow]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Expect(
        int first,
        ReadOnlySpan<float> tilts,
        Span<float> logs,
        Span<float> means,
        Span<float> variances
    )
    {
        ReadOnlySpan<Vector<float>> t = Lanes.ToRead(tilts);
        Span<Vector<float>> log = Lanes.Vectors(logs);
        Span<Vector<float>> mean = Lanes.Vectors(means);
        Span<Vector<float>> variance = Lanes.Vectors(variances);
        for (int at = 0; at < t.Length; at++)
            (log[at], mean[at], variance[at]) = rows[first + (at / Lanes.PerRow)].Expect(t[at]);
    }

    /// <summary>A <see cref="RowLaw"/> in single precision.</summary>
    internal sealed class Row(float normalVariance, (float Size, float Trials, float Chance)[] terms)
    {
        public static Row Of(RowLaw law) =>
            new(
                (float)law.NormalVariance,
                Array.ConvertAll(law.Jumps, jumps => ((float)jumps.Size, (float)jumps.Trials, (float)jumps.Chance))
            );

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Vector<float> Draw(Vector<float> tilt, ref LaneRandom random)
        {
            var noise = new Vector<float>(normalVariance);
            Vector<float> value = default;
            foreach ((float size, float trials, float chance) in terms)
            {
                Vector<float> growth = tilt == default ? default : chance * Growth(Exponent(tilt * size));
                Vector<float> count = LaneBinomial.Draw(
                    trials,
                    new Vector<float>(chance) + growth,
                    new(1 - chance),
                    ref random
                );
                value += (count - new Vector<float>(trials * chance)) * size;
                noise += count * (BlurVariance * size * size);
            }
            (Vector<float> normal, _) = LaneMath.Normals(random.Next(), random.Next());
            return value + (noise * tilt) + (Vector.SquareRoot(noise) * normal);
        }

        /// <summary>ln E exp(te), and the mean and variance under that tilt.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public (Vector<float> Log, Vector<float> Mean, Vector<float> Variance) Expect(Vector<float> tilt)
        {
            var variance = new Vector<float>(normalVariance);
            Vector<float> mean = variance * tilt;
            Vector<float> log = mean * tilt * 0.5f;
            foreach ((float size, float trials, float chance) in terms)
            {
                Vector<float> along = tilt * size;
                Vector<float> exponent = Exponent(along);
                Vector<float> growth = chance * Growth(exponent);
                Vector<float> inverse = Vector<float>.One / (Vector<float>.One + growth);
                Vector<float> tilted = (new Vector<float>(chance) + growth) * inverse;
                Vector<float> jump = (Vector<float>.One + (along * BlurVariance)) * size;
                Vector<float> beyond = Vector.MaxNative(exponent - new Vector<float>(LargestExponent), default);
                Vector<float> ofCount = inverse * (1 - chance) * jump * jump;

                log += (LaneBinomial.LogOfOnePlus(growth) + beyond - (along * chance)) * trials;
                mean += ((tilted * jump) - new Vector<float>(chance * size)) * trials;
                variance += tilted * (ofCount + new Vector<float>(BlurVariance * size * size)) * trials;
            }
            return (log, mean, variance);
        }

        /// <summary>ln E exp(t × one blurred jump), given t × its size.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<float> Exponent(Vector<float> along) => along + (along * along * (BlurVariance / 2));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<float> Growth(Vector<float> exponent) =>
            LaneBinomial.ExpLessOne(Vector.MinNative(exponent, new(LargestExponent)));
    }
}
