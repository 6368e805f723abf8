using System.Numerics;
using System.Runtime.CompilerServices;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Tilted nulls in fixed shares. A draw's weight is the null's density over the whole mixture's (Veach and Guibas 1995).</summary>
internal sealed class Mixture
{
    private const int Width = Lanes.Width;

    private readonly ScoreSpace _space;
    private readonly Tilt[] _tilts;
    private readonly QuadraticTilt[] _quadratics;

    /// <summary>The running total of the shares: the tilts', then the quadratics'.</summary>
    private readonly double[] _cumulative;

    private readonly SparseLaneMatrix _rays;

    /// <summary>A tilt's term of the log density is scale × its ray's d·U + offset.</summary>
    private readonly (int Ray, float Scale, float Offset)[] _terms;
    private readonly float[] _logQuadraticShares;

    public Mixture(ScoreSpace space, Shares<Tilt> tilts, Shares<QuadraticTilt> quadratics)
    {
        (_space, _tilts, _quadratics) = (
            space,
            [.. tilts.All.Select(one => one.Item)],
            [.. quadratics.All.Select(one => one.Item)]
        );
        double total = tilts.Total + quadratics.Total;
        double[] shares =
        [
            .. tilts.All.Select(one => one.Share / total),
            .. quadratics.All.Select(one => one.Share / total),
        ];
        double running = 0;
        _cumulative = Array.ConvertAll(shares, share => running += share);

        Ray[] rays = [.. _tilts.Select(tilt => tilt.Ray).Distinct()];
        Dictionary<Ray, int> places = rays.Index().ToDictionary(ray => ray.Item, ray => ray.Index);
        _rays = MatrixOf(rays, space.Size);
        _terms =
        [
            .. _tilts.Select(
                (tilt, k) => (places[tilt.Ray], tilt.Scale, (float)(Math.Log(shares[k]) - tilt.LogNormalizer))
            ),
        ];
        _logQuadraticShares = [.. shares.Skip(_tilts.Length).Select(share => (float)Math.Log(share))];
    }

    public static SparseLaneMatrix MatrixOf(Ray[] rays, int scores)
    {
        var matrix = new SparseLaneMatrix(rays.Length, scores);
        foreach ((int row, Ray ray) in rays.Index())
        {
            for (int k = 0; k < ray.Scores.Length; k++)
                matrix.Add(row, ray.Scores[k], ray.Weights[k]);
        }
        return matrix;
    }

    /// <summary>Draws a block, and gives each lane's weight.</summary>
    /// <param name="start">Where in the shares, from 0 to 1, the first lane falls.</param>
    /// <param name="spacing">How far on each next one does. Even spacing gives every tilt its due.</param>
    /// <param name="lanes">Is left holding the draws.</param>
    /// <param name="random">The sweep's stream.</param>
    /// <param name="weights">Receives the weights.</param>
    public void Draw(double start, double spacing, TiltLanes lanes, ref RandomStream random, Span<double> weights)
    {
        var rays = new Ray[Width];
        var scales = new float[Width];
        int linear = 0;
        for (int lane = 0; lane < Width; lane++)
        {
            int found = Array.BinarySearch(_cumulative, start + (lane * spacing));
            int chosen = Math.Min(found < 0 ? ~found : found, _cumulative.Length - 1);
            linear += chosen < _tilts.Length ? 1 : 0;
            (rays[lane], scales[lane]) =
                chosen < _tilts.Length
                    ? (_tilts[chosen].Ray, _tilts[chosen].Scale)
                    : (_quadratics[chosen - _tilts.Length].NextRay(ref random), 1);
        }
        lanes.Load(rays);
        double[] excess = linear < Width ? QuadraticTilt.Excess(lanes, scales) : [];
        lanes.Draw(scales, ref random);

        float[] heaviness = _quadratics.Length > 0 ? Heaviness(lanes.Scores) : [];
        float[] logDensities = LogDensities(lanes.Scores, heaviness);
        for (int lane = 0; lane < Width; lane++)
        {
            double logWeight = (lane < linear ? 0 : excess[lane] - heaviness[lane]) - logDensities[lane];
            weights[lane] = double.IsNaN(logWeight) ? 0 : lanes.Correction(lane) * Math.Exp(logWeight);
        }
    }

    /// <summary>
    /// How much likelier than under a normal law a draw's most extreme score is, in logs. A quadratic tilt seldom gets
    /// there, and must leave such draws to the rays.
    /// </summary>
    private float[] Heaviness(float[] scores)
    {
        var heaviness = new float[Width];
        for (int score = 0; score < _space.Size; score++)
        {
            double deviation = _space.Deviations[score];
            float third = (float)(_space.Moments[score].Powers.Third / (6 * deviation * deviation * deviation));
            float fourth = (float)(
                _space.Moments[score].Powers.Fourth / (24 * deviation * deviation * deviation * deviation)
            );
            for (int lane = 0; lane < Width; lane++)
            {
                float z = scores[(score * Width) + lane];
                // Near the centre the series says nothing, and no quadratic tilt needs to be held back.
                float beyond = z * z > 9 ? z * z * z * (third + (z * fourth)) : 0;
                heaviness[lane] = Math.Max(heaviness[lane], Math.Min(beyond, z * z / 2));
            }
        }
        return heaviness;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] LogDensities(float[] scores, float[] heaviness)
    {
        float[] along = System.Buffers.ArrayPool<float>.Shared.Rent((_rays.Rows + _quadratics.Length) * Width);
        Array.Clear(along, 0, _rays.Rows * Width);
        _rays.AddProduct(scores, along);
        (int Ray, float Scale, float Offset)[] terms =
            _quadratics.Length == 0
                ? _terms
                : [.. _terms, .. _logQuadraticShares.Select((share, k) => (_rays.Rows + k, 1f, share))];
        for (int k = 0; k < _quadratics.Length; k++)
        {
            Span<float> ratios = Lanes.Row(along, _rays.Rows + k);
            _quadratics[k].LogRatios(scores, ratios);
            System.Numerics.Tensors.TensorPrimitives.Subtract(ratios, heaviness, ratios);
        }

        var logs = new float[Width];
        ReadOnlySpan<Vector<float>> values = Lanes.ToRead(along);
        for (int strip = 0; strip < Lanes.PerRow; strip++)
        {
            var largest = new Vector<float>(float.MinValue);
            foreach ((int ray, float scale, float offset) in terms)
                largest = Vector.MaxNative(
                    largest,
                    (values[(ray * Lanes.PerRow) + strip] * scale) + new Vector<float>(offset)
                );
            Vector<float> sum = default;
            foreach ((int ray, float scale, float offset) in terms)
                sum += LaneMath.Exp(
                    (values[(ray * Lanes.PerRow) + strip] * scale) + new Vector<float>(offset) - largest
                );
            Lanes.Vectors(logs)[strip] = largest + LaneMath.Log(sum);
        }
        System.Buffers.ArrayPool<float>.Shared.Return(along);
        return logs;
    }
}
