using System.Buffers;
using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>
/// Σ dᵢ r*ᵢ² for r* = e − CBᵀe, without forming r*: it is Σ dᵢeᵢ² − 2aᵀb + aᵀ(CᵀDC)a, where a = Bᵀe and b = CᵀDe are linear in e.
/// </summary>
internal sealed class ResidualNorm
{
    private readonly double[] _gram;
    private readonly PackedMatrix _packed;
    private readonly SquareSum _squares;

    /// <param name="weights">d.</param>
    /// <param name="b">B; empty when nothing is taken out of e.</param>
    /// <param name="c">C.</param>
    /// <param name="centre">The law's centre.</param>
    public ResidualNorm(double[] weights, IReadOnlyList<double[]> b, IReadOnlyList<double[]> c, float[]? centre)
    {
        double[][] weighted = [.. c.Select(column => column.Zip(weights, (value, d) => value * d).ToArray())];
        Weights = weights;
        Functionals = [.. b, .. weighted];
        _gram = [.. weighted.SelectMany(left => c.Select(right => TensorPrimitives.Dot<double>(left, right)))];
        _squares = new(weights, centre);
        _packed = PackedMatrix.Of(
            weights.Length,
            _squares.Slopes is { } slopes ? [.. Functionals, slopes] : Functionals
        );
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

    /// <summary>The norms of several blocks' draws, as [block, draw].</summary>
    public void Of(ReadOnlySpan<DrawBlock> blocks, Span<double> norms)
    {
        const int Width = DrawBlock.Width;
        int count = Functionals.Count,
            perBlock = _packed.Columns * Width;
        float[] products = ArrayPool<float>.Shared.Rent(blocks.Length * perBlock);
        Span<double> parts = stackalloc double[count + 1];
        ScoreKernel.OfThisThread.Multiply(_packed, blocks, products);
        for (int b = 0; b < blocks.Length; b++)
        {
            if (_squares.Slopes is null)
                _squares.Of(blocks[b], norms.Slice(b * Width, Width));
            for (int draw = 0; draw < Width; draw++)
            {
                for (int k = 0; k < _packed.Columns; k++)
                    parts[k] = products[(b * perBlock) + (k * Width) + draw];
                parts[count] = _squares.Slopes is null ? norms[(b * Width) + draw] : parts[count] + _squares.Constant;
                norms[(b * Width) + draw] = Of(parts);
            }
        }
        ArrayPool<float>.Shared.Return(products);
    }
}
