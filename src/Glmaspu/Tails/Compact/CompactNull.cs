using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>The null law of a set's scores, at the cost of a few subjects: U* = X̃ᵀe over the exact rows, plus a normal rest.</summary>
internal sealed class CompactNull
{
    /// <summary>A sum of scores with less than this share of their variances may rest on a few subjects, though none of them does.</summary>
    private const double LeastShareInSum = 0.05;

    private readonly NullDraws[] _drawsOfPart;

    private CompactNull(ScoreSpace space, DrawPlan plan, Workers workers)
    {
        (Space, Plan) = (space, plan);
        Exact = new(space, plan.Exact);
        Rest = new(space, plan, Exact, workers);
        Loadings = new(space.Size, Exact.DenseColumns);
        for (int score = 0; score < space.Size; score++)
        {
            double[] loadings = space.Moments[score].Loadings;
            for (int k = 0; k < loadings.Length; k++)
                Loadings[score][k] = (float)(-loadings[k] / space.Deviations[score]);
            if (space.Shape.IsPermutation)
                Loadings[score][^1] = (float)-Rest.MeanRow[score];
        }
        _drawsOfPart =
        [
            .. Enumerable
                .Range(0, space.Parts)
                .Select(part => space.Problem.Parts[Math.Max(0, Array.IndexOf(space.PartOfView, part))].Draws),
        ];
    }

    public ScoreSpace Space { get; }

    public DrawPlan Plan { get; }

    public SubjectRows Exact { get; }

    public NormalRest Rest { get; }

    /// <summary>−β: what each dense column's sum adds to each score.</summary>
    public LaneMatrix Loadings { get; }

    /// <summary>Whether the exact rows' squares are part of ‖r*‖².</summary>
    public bool CountsSquares => !Space.Shape.IsPermutation;

    /// <summary>Null if a view's smooth scores all but cancel in their sum.</summary>
    public static CompactNull? Of(ScoreSpace space, DrawPlan plan, Workers workers)
    {
        var compact = new CompactNull(space, plan, workers);
        return Enumerable.Range(0, space.Views.Length).Any(compact.Cancels) ? null : compact;
    }

    /// <summary>Adds the dense columns' share to the scores, in sums from <see cref="SubjectRows.Collect"/>.</summary>
    public void ToScores(Span<float> sums) => Loadings.AddProduct(sums[(Space.Size * Lanes.Width)..], sums);

    /// <summary>Fills the dense columns' weights from the scores', for <see cref="SubjectRows.Spread"/>.</summary>
    public void FromScores(Span<float> weights)
    {
        Span<float> dense = weights[(Space.Size * Lanes.Width)..];
        dense.Clear();
        Loadings.AddTransposedProduct(weights, dense);
    }

    /// <summary>‖r‖ / ‖r*‖.</summary>
    public double ScaleFor(int part, double squaredNorm) => _drawsOfPart[part].ScaleFor(squaredNorm);

    private bool Cancels(int view)
    {
        if (Plan.Smooth.Length < 2)
            return false;
        float[] weights = Space.SumOf(view);
        var sum = new float[Rest.Rank];
        double separately = 0;
        for (int score = 0; score < weights.Length && sum.Length > 0; score++)
        {
            TensorPrimitives.MultiplyAdd<float>(Rest.Factor[score], weights[score], sum, sum);
            separately += weights[score] * weights[score] * TensorPrimitives.SumOfSquares<float>(Rest.Factor[score]);
        }
        bool matters = separately > 0.5 * TensorPrimitives.SumOfSquares<float>(weights);
        return matters && TensorPrimitives.SumOfSquares<float>(sum) < LeastShareInSum * separately;
    }
}
