using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>What a zero-inflated model is fitted to.</summary>
/// <param name="Y">The counts.</param>
/// <param name="Weights">What each subject's log-likelihood is multiplied by.</param>
/// <param name="Spans">An orthonormal basis of each part's covariates, which makes the fit blind to their scale.</param>
/// <param name="Offsets">Each part's offset.</param>
internal sealed record ZeroInflatedDesign(double[] Y, double[] Weights, WeightedBasis[] Spans, double[][] Offsets)
{
    public int N => Y.Length;

    public bool IsWeighted => Weights.AsSpan().ContainsAnyExcept(1);

    /// <summary>The number of coefficients in the two parts.</summary>
    public int Size => Spans.Sum(span => span.Columns.Count);

    /// <summary>The same counts without inflation: everyone is susceptible.</summary>
    public static ZeroInflatedDesign Plain(double[] y, double[] weights, WeightedBasis span, double[] offset) =>
        new(y, weights, [span, new(weights)], [offset, [.. y.Select(_ => double.PositiveInfinity)]]);

    public ZeroInflatedDesign WithoutInflation() => Plain(Y, Weights, Spans[Parts.Rate], Offsets[Parts.Rate]);

    /// <summary>With more columns at the end of both parts. None may lie in the span of those before it.</summary>
    public ZeroInflatedDesign With(double[][] columns)
    {
        double[] ones = [.. Y.Select(_ => 1.0)];
        return this with { Spans = [.. Spans.Select(span => WeightedBasis.Of(span.Columns.Concat(columns), ones))] };
    }

    /// <summary>Where a part's coefficients are among all of them.</summary>
    public Range Place(int part) =>
        part == Parts.Rate ? ..Spans[Parts.Rate].Columns.Count : Spans[Parts.Rate].Columns.Count..Size;
}
