using System.Numerics;
using System.Runtime.CompilerServices;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Rows of <see cref="BernoulliLaw"/>. A tilt adds to the log odds.</summary>
internal sealed class BernoulliRows(float[] means, uint[] thresholds) : TiltedRowSampler
{
    private readonly LaneRandom[] _randoms = new LaneRandom[Lanes.PerRow];

    public override void Begin(long seed)
    {
        for (int strip = 0; strip < _randoms.Length; strip++)
            _randoms[strip] = LaneRandom.Start(seed, strip * Vector<float>.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(int first, Span<float> e)
    {
        Span<Vector<float>> values = Lanes.Vectors(e);
        for (int strip = 0; strip < Lanes.PerRow; strip++)
        {
            LaneRandom random = _randoms[strip];
            for (int at = strip, row = first; at < values.Length; at += Lanes.PerRow, row++)
            {
                Vector<uint> isCase = Vector.LessThan(random.Next(), new Vector<uint>(thresholds[row]));
                values[at] = (Vector.AsVectorSingle(isCase) & Vector<float>.One) - new Vector<float>(means[row]);
            }
            _randoms[strip] = random;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(int first, ReadOnlySpan<float> tilts, Span<float> e)
    {
        ReadOnlySpan<Vector<float>> t = Lanes.ToRead(tilts);
        Span<Vector<float>> values = Lanes.Vectors(e);
        for (int strip = 0; strip < Lanes.PerRow; strip++)
        {
            LaneRandom random = _randoms[strip];
            for (int at = strip, row = first; at < t.Length; at += Lanes.PerRow, row++)
            {
                var mean = new Vector<float>(means[row]);
                Vector<float> ofCase = mean * LaneMath.Exp(t[at]);
                Vector<float> total = ofCase + (Vector<float>.One - mean);
                Vector<int> isCase = Vector.LessThanOrEqual(LaneMath.Uniform(random.Next()) * total, ofCase);
                values[at] = (Vector.AsVectorSingle(isCase) & Vector<float>.One) - mean;
            }
            _randoms[strip] = random;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Expect(
        int first,
        ReadOnlySpan<float> tilts,
        Span<float> logs,
        Span<float> tiltedMeans,
        Span<float> variances
    )
    {
        ReadOnlySpan<Vector<float>> t = Lanes.ToRead(tilts);
        Span<Vector<float>> log = Lanes.Vectors(logs);
        Span<Vector<float>> shift = Lanes.Vectors(tiltedMeans);
        Span<Vector<float>> variance = Lanes.Vectors(variances);
        for (int at = 0; at < t.Length; at++)
        {
            var mean = new Vector<float>(means[first + (int)((uint)at / Lanes.PerRow)]);
            Vector<float> ofControl = Vector<float>.One - mean;
            Vector<float> ofCase = mean * LaneMath.Exp(t[at]);
            Vector<float> total = ofCase + ofControl;
            Vector<float> inverse = Vector<float>.One / total;
            log[at] = LaneMath.Log(total) - (mean * t[at]);
            shift[at] = (ofCase * inverse) - mean;
            variance[at] = ofCase * inverse * ofControl * inverse;
        }
    }
}
