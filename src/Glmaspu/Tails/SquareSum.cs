using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Σ dᵢeᵢ² for a block. For bits it is linear in e, since e² = (1 − 2c)e + c(1 − c) about the centre c.</summary>
internal sealed class SquareSum(double[] weights, float[]? centre)
{
    private readonly float[] _weights = [.. weights.Select(d => (float)d)];

    /// <summary>For bits, the sum is <see cref="Constant"/> plus the product of e with these. Null for values.</summary>
    public double[]? Slopes { get; } = centre is null ? null : [.. weights.Zip(centre, (d, c) => d * (1 - (2.0 * c)))];

    public double Constant { get; } = weights.Zip(centre ?? [], (d, c) => d * c * (1.0 - c)).Sum();

    /// <summary>For a block of values.</summary>
    public void Of(DrawBlock block, Span<double> sums) => block.SumSquares(_weights, sums);
}
