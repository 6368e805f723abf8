using System.Buffers;
using System.Numerics.Tensors;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using MathNet.Numerics.Statistics;

namespace Glmaspu.Tails;

/// <summary>e = σ × a permutation of fixed values.</summary>
internal sealed class PermutationLaw : MovableLaw
{
    /// <summary>A tilt t may make the largest value this many times e as likely before the series stops describing it.</summary>
    private const double ReachOfLargest = 3;

    /// <summary>With unequal σ, the largest value changes a draw's squared norm by where it lands. A compact draw ignores that.</summary>
    private const double MostChangeOfNorm = 0.05;

    private readonly float[] _values,
        _sigma;
    private readonly Lazy<float[]> _ring;
    private readonly Lazy<TiltedPool> _pool;

    private PermutationLaw(float[] values, float[] sigma, float[]? centre)
        : base(values.Length, centre)
    {
        (_values, _sigma) = (values, sigma);
        _ring = new(Ring);
        _pool = new(() => new(values, TiltedRowSampler.LargestTilt * sigma.Max()));
    }

    public override bool IsExchangeable => !_sigma.AsSpan().ContainsAnyExcept(1);

    /// <summary>Permutes the residuals, as bits if they are a binary outcome less its mean.</summary>
    public static PermutationLaw Of(double[] residuals)
    {
        float[] values = [.. residuals.Select(r => (float)r)];
        float low = values.Min(),
            high = values.Max();
        bool bits = Math.Abs(high - low - 1) < 2e-7 && values.All(value => value == low || value == high);
        return new(values, [.. values.Select(_ => 1f)], bits ? [.. values.Select(_ => -low)] : null);
    }

    /// <summary>Permutes r / σ about its mean, and multiplies by σ again.</summary>
    /// <param name="residuals">The robust r.</param>
    /// <param name="sigma">σ.</param>
    /// <param name="observed">The residuals that the scores are made of. The pool reaches as far as they do.</param>
    public static PermutationLaw Of(double[] residuals, double[] sigma, double[] observed)
    {
        double[] values = [.. residuals.Zip(sigma, (r, s) => r / s)];
        TensorPrimitives.Subtract(values, values.Average(), values);
        double[] reached = [.. observed.Zip(sigma, (r, s) => r / s)];
        (int highest, int lowest) = (
            TensorPrimitives.IndexOfMax<double>(values),
            TensorPrimitives.IndexOfMin<double>(values)
        );
        (values[highest], values[lowest]) = (
            Math.Max(values[highest], reached.Max()),
            Math.Min(values[lowest], reached.Min())
        );
        double mean = values.Average();
        return new([.. values.Select(value => (float)(value - mean))], [.. sigma.Select(s => (float)s)], null);
    }

    public override void Fill(DrawBlock block, long seed, long firstDraw)
    {
        float[] rented = ArrayPool<float>.Shared.Rent(DrawBlock.Run * Subjects);
        for (int first = 0; first < DrawBlock.Width; first += DrawBlock.Run)
        {
            for (int draw = 0; draw < DrawBlock.Run; draw++)
            {
                Span<float> e = rented.AsSpan(draw * Subjects, Subjects);
                _values.CopyTo(e);
                new RandomStream(seed, Purpose.NullDraw, firstDraw + first + draw).Shuffle(e);
                TensorPrimitives.Multiply(e, _sigma, e);
            }
            block.SetDraws(first, rented.AsSpan(0, DrawBlock.Run * Subjects));
        }
        ArrayPool<float>.Shared.Return(rented);
    }

    public override NullLaw Independent(int[] subjects) =>
        Centre is null
            ? new WithReplacement(_values, [.. subjects.Select(i => _sigma[i])])
            : new BernoulliLaw([.. subjects.Select(i => (double)Centre[i])]);

    public override ISubjectMoves Moves(int[] subjects) => new Swaps(_values, [.. subjects.Select(i => _sigma[i])]);

    public override RowSampler Sampler(int[] subjects) =>
        new PermutedRows(_ring.Value, _pool, Array.ConvertAll(subjects, i => _sigma[i]));

    public override LawShape? Shape()
    {
        double[] ofPool = PoolCumulants();
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude<float>(_values));
        double typical = _sigma.Average(sigma => (double)sigma * sigma);
        double unevenness = Math.Min(1, _sigma.Max(sigma => Math.Abs((sigma * sigma / typical) - 1)));
        if (unevenness * largest * largest > MostChangeOfNorm * Subjects * ofPool[2])
            return null;
        double[][] cumulants = LawShape.ByOrder(Subjects, LawShape.HighestOrder, (i, own) =>
        {
            double power = _sigma[i];
            for (int order = 2; order < own.Length; order++)
                own[order] = ofPool[order] * (power *= _sigma[i]);
        });
        return new(cumulants, [Array.ConvertAll(_sigma, sigma => (double)sigma)])
        {
            IsPermutation = true,
            SeriesReach = ReachOfLargest / (largest * Math.Sqrt(typical)),
            Step = IsExchangeable ? LeastGap() : 0,
        };
    }

    public override (double Mean, double Variance)? SumOfSquares(ScoreModel model, int part)
    {
        if (IsExchangeable)
            return null;
        (double values, double ofValues) = _values.Select(value => (double)value * value).MeanVariance();
        (double sigmas, double ofSigmas) = _sigma.Select(sigma => (double)sigma * sigma).MeanVariance();
        // Compact draws all have the mean norm.
        return (Subjects * values * sigmas, model.Shape is null ? (Subjects - 1) * ofValues * ofSigmas : 0);
    }

    private double[] PoolCumulants()
    {
        var m = new double[LawShape.HighestOrder + 1];
        foreach (double value in _values)
        {
            double power = value / Subjects;
            for (int order = 2; order < m.Length; order++)
                m[order] += power *= value;
        }
        double sixth = m[6] - (15 * m[4] * m[2]) - (10 * m[3] * m[3]) + (30 * m[2] * m[2] * m[2]);
        return [0, 0, m[2], m[3], m[4] - (3 * m[2] * m[2]), m[5] - (10 * m[3] * m[2]), sixth];
    }

    private double LeastGap()
    {
        float[] distinct = [.. _values.Distinct().Order()];
        return distinct.Zip(distinct.Skip(1), (low, high) => high - low).Min();
    }

    private float[] Ring()
    {
        float[] shuffled = [.. _values];
        new RandomStream(0, Purpose.CompactDraw, -1).Shuffle(shuffled.AsSpan());
        return [.. shuffled, .. shuffled.AsSpan(0, Lanes.Width)];
    }

    private sealed class WithReplacement(float[] values, float[] sigma) : NullLaw(sigma.Length, null)
    {
        public override void Fill(DrawBlock block, long seed, long firstDraw)
        {
            Span<float> e = block.Values.Span;
            for (int draw = 0; draw < DrawBlock.Width; draw++)
            {
                var random = new RandomStream(seed, Purpose.NullDraw, firstDraw + draw);
                for (int i = 0; i < sigma.Length; i++)
                    e[(i * DrawBlock.Width) + draw] = sigma[i] * values[random.NextIndex(values.Length)];
            }
        }
    }
}
