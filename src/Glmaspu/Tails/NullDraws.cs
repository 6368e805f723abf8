using System.Collections.Concurrent;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>The numbered null draws of one model and seed. They do not depend on the set, so a scan keeps them for every set to share.</summary>
internal sealed class NullDraws
{
    private readonly DrawBlock?[] _kept;
    private readonly ConcurrentStack<DrawBlock?[]> _spareScratch = [];
    private readonly double _observedNorm;

    /// <param name="law">The law of e.</param>
    /// <param name="variances">Each subject's variance under it, up to one factor.</param>
    /// <param name="residuals">The observed r.</param>
    /// <param name="covariates">If given, they are taken out of each draw, which is then rescaled to ‖r‖.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="keptBytes">The memory for keeping the first draws.</param>
    public NullDraws(
        NullLaw law,
        double[] variances,
        double[] residuals,
        WeightedBasis? covariates,
        long seed,
        long keptBytes
    )
        : this(
            law,
            covariates is null ? null : new([.. Enumerable.Repeat(1.0, law.Subjects)], covariates, law.Centre),
            TensorPrimitives.SumOfSquares<double>(residuals),
            seed,
            keptBytes
        ) => (Variances, Residuals, Covariates) = (variances, residuals, covariates);

    /// <summary>Draws that are rescaled to bring a given squared norm, if any, to its observed value. They serve no statistic with subject weights.</summary>
    public NullDraws(NullLaw law, ResidualNorm? norm, double observedNorm, long seed, long keptBytes)
    {
        (Law, Norm, _observedNorm, Seed) = (law, norm, observedNorm, seed);
        _kept = new DrawBlock?[Math.Min(1 << 14, keptBytes / DrawBlock.BytesFor(law.Subjects, law.Centre is not null))];
    }

    public NullLaw Law { get; }

    public double[] Variances { get; } = [];

    /// <summary>r in the units of the draws. A Gaussian outcome's are its residual standard deviation, so that float holds any scale.</summary>
    public double[] Residuals { get; } = [];

    public WeightedBasis? Covariates { get; }

    public long Seed { get; }

    /// <summary>‖r*‖²; null when draws are not rescaled.</summary>
    public ResidualNorm? Norm { get; }

    public static NullDraws Calibrated(GlmFit fit, long seed, long keptBytes = 0)
    {
        double[] r = fit.ScaledResiduals();
        if (fit.IsExchangeable)
            return new(PermutationLaw.Of(r), fit.Variance, r, fit.Basis, seed, keptBytes);
        if (fit.Family != Family.Gaussian)
            return new(
                fit.Family == Family.Binomial ? new BernoulliLaw(fit.Mean) : new PoissonLaw(fit.Mean),
                fit.Variance,
                r,
                fit.Basis,
                seed,
                keptBytes
            );
        double[] sigma = ResidualSpread.RelativeToPooled(fit, fit.Design.Select(column => column.Values));
        return new(PermutationLaw.Of(r, sigma), [.. sigma.Select(s => s * s)], r, fit.Basis, seed, keptBytes);
    }

    public static NullDraws Bootstrap(GlmFit fit, long seed, long keptBytes = 0) =>
        new(new BootstrapLaw(fit), fit.Variance, fit.ScaledResiduals(), null, seed, keptBytes);

    public static NullDraws Permutation(GlmFit fit, long seed, long keptBytes = 0)
    {
        double[] r = fit.ScaledResiduals();
        return new(PermutationLaw.Of(r), fit.Variance, r, null, seed, keptBytes);
    }

    public ResidualNorm NormWith(double[] weights) => new(weights, Covariates, Law.Centre);

    /// <summary>‖r‖ / ‖r*‖. A draw that the covariates explain entirely has scores of 0, which rounding must not blow up.</summary>
    public double ScaleFor(double squaredNorm) =>
        squaredNorm > 1e-5 * _observedNorm ? Math.Sqrt(_observedNorm / squaredNorm) : 0;

    /// <summary>Scratch for <see cref="Get"/>. It is lent, since a large study's blocks are too large to leave to the collector after each set.</summary>
    public DrawBlock?[] RentScratch() =>
        _spareScratch.TryPop(out DrawBlock?[]? scratch) ? scratch : new DrawBlock?[ScoreKernel.MostBlocks];

    public void ReturnScratch(DrawBlock?[] scratch) => _spareScratch.Push(scratch);

    /// <summary>Gives consecutive blocks of draws: those that are kept, and others filled anew.</summary>
    /// <param name="first">The index of the first block.</param>
    /// <param name="blocks">Receives them.</param>
    /// <param name="scratch">Holds the blocks that are not kept.</param>
    /// <param name="drawn">Whether <paramref name="blocks"/> are the same blocks of another part of the problem, whose e need not be drawn again.</param>
    public void Get(long first, Span<DrawBlock> blocks, DrawBlock?[] scratch, bool drawn)
    {
        List<DrawBlock> fresh = [];
        for (int b = 0; b < blocks.Length; b++)
        {
            bool keep = first + b < _kept.Length;
            if (keep && Volatile.Read(ref _kept[first + b]) is { } kept)
            {
                blocks[b] = kept;
                continue;
            }
            DrawBlock block = keep ? Law.NewBlock() : scratch[b] ??= Law.NewBlock();
            if (!drawn || Law.Centre is not null)
                Law.Fill(block, Seed, (first + b) * DrawBlock.Width);
            else if (blocks[b] != block)
                blocks[b].Values.Span.CopyTo(block.Values.Span);
            fresh.Add(blocks[b] = block);
        }
        if (Norm is not null && fresh.Count > 0)
        {
            Span<double> norms = stackalloc double[fresh.Count * DrawBlock.Width];
            Norm.Of(CollectionsMarshal.AsSpan(fresh), norms);
            for (int at = 0; at < norms.Length; at++)
                fresh[at / DrawBlock.Width].Scale[at % DrawBlock.Width] = (float)ScaleFor(norms[at]);
        }
        for (int b = 0; b < blocks.Length && first + b < _kept.Length && fresh.Count > 0; b++)
            Volatile.Write(ref _kept[first + b], blocks[b]);
    }
}
