using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Resampling;

/// <summary>
/// Σ dᵢ r*ᵢ² for r* = e − CBᵀe, without forming r*: it is Σ dᵢeᵢ² − 2aᵀb + aᵀ(CᵀDC)a, where a = Bᵀe and b = CᵀDe are linear in e.
/// </summary>
internal sealed class ResidualNorm
{
    private readonly double[] _gram;
    private readonly PackedMatrix _packed;
    private readonly SquareSum _squares;

    /// <param name="weights">d.</param>
    /// <param name="covariates">B, with C = WB; null when nothing is taken out of e.</param>
    /// <param name="centre">The law's centre.</param>
    public ResidualNorm(double[] weights, WeightedBasis? covariates, float[]? centre)
        : this(weights, covariates?.Columns ?? [], covariates?.WeightedColumns ?? [], centre)
    {
    }

    /// <summary>From B and C themselves, for a W that is not diagonal.</summary>
    public ResidualNorm(double[] weights, IReadOnlyList<double[]> b, IReadOnlyList<double[]> c, float[]? centre)
    {
        double[][] weighted = [.. c.Select(column => column.Zip(weights, (value, d) => value * d).ToArray())];
        Weights = weights;
        Functionals = [.. b, .. weighted];
        _gram = [.. weighted.SelectMany(left => c.Select(right => TensorPrimitives.Dot<double>(left, right)))];
        _packed = PackedMatrix.Of(weights.Length, Functionals);
        _squares = new(weights, centre);
    }

    public double[] Weights { get; }

    /// <summary>The columns whose products with e are a, then b.</summary>
    public IReadOnlyList<double[]> Functionals { get; }

    /// <summary>From the products of e with the <see cref="Functionals"/>, followed by Σ dᵢeᵢ².</summary>
    public double Of(ReadOnlySpan<double> parts)
    {
        int q = Functionals.Count / 2;
        double norm = parts[2 * q];
        for (int j = 0; j < q; j++)
        {
            double pull = -2 * parts[q + j];
            for (int k = 0; k < q; k++)
                pull += _gram[(j * q) + k] * parts[k];
            norm += parts[j] * pull;
        }
        return Math.Max(norm, 0);
    }

    public void Of(DrawBlock block, Span<double> norms)
    {
        int count = Functionals.Count;
        Span<float> products = count <= 64 ? stackalloc float[count * DrawBlock.Width] : new float[count * DrawBlock.Width];
        Span<double> parts = stackalloc double[count + 1];
        ScoreKernel.OfThisThread.Multiply(_packed, [block], products);
        _squares.Of(block, norms);
        for (int draw = 0; draw < DrawBlock.Width; draw++)
        {
            for (int k = 0; k < count; k++)
                parts[k] = products[(k * DrawBlock.Width) + draw];
            parts[count] = norms[draw];
            norms[draw] = Of(parts);
        }
    }
}

/// <summary>Σ dᵢeᵢ² for a block. For bits it is linear in e, since e² = (1 − 2c)e + c(1 − c) about the centre c.</summary>
internal sealed class SquareSum(double[] weights, float[]? centre)
{
    private readonly float[] _weights = [.. weights.Select(d => (float)d)];
    private readonly PackedMatrix? _slopes = centre is null ? null : PackedMatrix.Of(weights.Length, [[.. weights.Zip(centre, (d, c) => d * (1 - (2.0 * c)))]]);
    private readonly double _constant = weights.Zip(centre ?? [], (d, c) => d * c * (1.0 - c)).Sum();

    public void Of(DrawBlock block, Span<double> sums)
    {
        if (_slopes is null)
        {
            block.SumSquares(_weights, sums);
            return;
        }
        Span<float> linear = stackalloc float[DrawBlock.Width];
        ScoreKernel.OfThisThread.Multiply(_slopes, [block], linear);
        for (int draw = 0; draw < DrawBlock.Width; draw++)
            sums[draw] = _constant + linear[draw];
    }
}
