using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Draws e for some of a law's rows, a slab at a time, as [row, lane]. One for each thread.</summary>
internal abstract class RowSampler
{
    /// <summary>A slab's draws stay in the second-level cache while they are used.</summary>
    public const int SlabRows = 256;

    /// <summary>Begins a block of draws, whose slabs must then be asked for in order.</summary>
    public abstract void Begin(long seed);

    public abstract void Draw(int first, Span<float> e);
}

/// <summary>Can also draw each row from its law times exp(te), with a tilt t for each row and lane.</summary>
internal abstract class TiltedRowSampler : RowSampler
{
    /// <summary>No |t| may be larger. Every law is at the end of its range long before.</summary>
    public const float LargestTilt = 40;

    /// <summary>Comes before each pass over the slabs, for a law whose rows cannot be tilted apart. A row's tilt is its unit tilt times its lane's scale.</summary>
    public virtual void Foresee(float[] unitTilts, float[] scales) { }

    /// <summary>Each row's ln E exp(te), and the mean and variance of e under its tilt.</summary>
    public abstract void Expect(
        int first,
        ReadOnlySpan<float> tilts,
        Span<float> logs,
        Span<float> means,
        Span<float> variances
    );

    public abstract void Draw(int first, ReadOnlySpan<float> tilts, Span<float> e);

    /// <summary>Tilted rows are independent. This is a finished draw's chance under the true law, over its chance as such.</summary>
    public virtual double Correction(int lane) => 1;
}

/// <summary>Serves any law of independent subjects, through its own way of filling a block.</summary>
internal sealed class IndependentRows(MovableLaw law, int[] rows) : RowSampler
{
    private readonly NullLaw[] _slabs = [.. rows.Chunk(SlabRows).Select(law.Independent)];
    private readonly DrawBlock _block = new(SlabRows, centre: null);
    private RandomStream _random;

    public override void Begin(long seed) => _random = new(seed, Purpose.NullDraw, 0);

    public override void Draw(int first, Span<float> e)
    {
        _slabs[first / SlabRows].Fill(_block, _random.NextSeed(), 0);
        _block.Values.Span[..e.Length].CopyTo(e);
    }
}
