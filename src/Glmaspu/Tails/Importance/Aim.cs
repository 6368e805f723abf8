using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>One tail that the mixture must cover, with what its draws have taught about where that tail lies.</summary>
/// <param name="component">Whose tail.</param>
/// <param name="isOwn">Whether it starts at the data's value, and not at the size of the best component's tail.</param>
/// <param name="form">The component as a sum of squares, if it is one.</param>
internal sealed class Aim(int component, bool isOwn, QuadraticForm? form)
{
    /// <summary>Of an aim's draws: those from a quadratic tilt, and those of the rest that follow its earlier hits.</summary>
    private const double QuadraticShare = 0.6;
    private const double LearnedShare = 0.6;

    /// <summary>With fewer hits, the draws that came nearest stand in for them.</summary>
    private const int FewestHits = 16;

    private Shares<Tilt> _learned = new();
    private QuadraticTilt? _quadratic;

    public int Component { get; } = component;

    public bool IsOwn { get; } = isOwn;

    /// <summary>Where the tail starts, as far as is known.</summary>
    public float Threshold { get; private set; }

    /// <summary>Whether the tail is spread over directions that only rays cover, so that one mixture could miss much of it unawares.</summary>
    public bool IsDiffuse { get; private set; }

    /// <summary>Its part of the draws, up to a factor.</summary>
    public double Priority { get; set; }

    public TailEvent EventIn(WeightedTails tails) => (IsOwn ? tails.Own : tails.Joined)[Component];

    /// <summary>Sets the threshold. A sum of squares gets its quadratic tilt, or where that is uneven, some of its rays.</summary>
    public void PointAt(float threshold, TiltedNull law, RayLibrary library)
    {
        Threshold = threshold;
        QuadraticTilt? tilt = form?.Towards(threshold, law.Space.Size);
        _quadratic = tilt?.IsEven(law) == true ? tilt : null;
        if (tilt is null || _quadratic is not null || IsDiffuse)
            return;
        IsDiffuse = true;
        library.Add(tilt.Examples(law.Space.Problem.Draws.Seed, Lanes.Width).Select(ray => Ray.Along(ray.Weights)));
    }

    public void AddTo(Shares<Tilt> tilts, Shares<QuadraticTilt> quadratics, RayLibrary library)
    {
        double linear = Priority * (_quadratic is null ? 1 : 1 - QuadraticShare);
        if (_quadratic is not null)
            quadratics.Add(_quadratic, Priority * QuadraticShare);
        double learned = _learned.Total > 0 ? LearnedShare : 0;
        tilts.Add(_learned, linear * learned);
        tilts.Add(library.Towards(Component, Threshold), linear * (1 - learned));
    }

    /// <summary>Hits picked in proportion to their weight, each moved along its own line to the edge of the tail.</summary>
    public (float[] Point, StatisticSlope Slope)[] Examples(TiltedSample sample, ScoreSpace space, int count)
    {
        float[] values = sample[Component];
        float least = Math.Min(Threshold, OrderStatistics.Largest(values.AsSpan(0, sample.Kept).ToArray(), FewestHits));
        int[] hits =
        [
            .. Enumerable.Range(0, sample.Kept).Where(draw => values[draw] >= least && sample.Weights[draw] > 0),
        ];
        // Roots of the weights, or one heavy draw would be the only example.
        double[] sizes = [.. hits.Select(draw => Math.Sqrt(sample.Weights[draw]))];
        double spacing = sizes.Sum() / count;

        List<(float[], StatisticSlope)> examples = [];
        double due = spacing / 2;
        foreach ((int draw, double size) in hits.Zip(sizes))
        {
            due -= size;
            if (due > 0)
                continue;
            due += spacing * Math.Floor(1 - (due / spacing));
            float[] point = sample.ScoresOf(draw);
            var slope = new StatisticSlope(space, Component, point);
            double factor = Math.Pow(Threshold / values[draw], 1 / slope.Degree);
            factor = double.IsNaN(factor) ? 1 : Math.Clamp(factor, 0.3, 1.5);
            examples.Add((Array.ConvertAll(point, score => (float)(factor * score)), slope));
        }
        return [.. examples];
    }

    /// <summary>Adds a tilt towards each example, along the library's ray for it.</summary>
    public void Learn((float[] Point, StatisticSlope Slope)[] examples, ReadOnlySpan<Ray?> rays)
    {
        var fresh = new Shares<Tilt>();
        for (int k = 0; k < examples.Length; k++)
        {
            if (rays[k] is { } ray)
                RayLibrary.AddAt(ray, ray.Dot(examples[k].Point), 1, fresh);
        }
        var learned = new Shares<Tilt>();
        learned.Add(_learned, 1 - LearnedShare);
        learned.Add(fresh, LearnedShare);
        _learned = learned;
    }
}
