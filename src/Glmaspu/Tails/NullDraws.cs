using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>The numbered null draws of one model and seed. They do not depend on the set, so a scan keeps them for every set to share.</summary>
internal sealed class NullDraws
{
    private readonly DrawBlock?[] _kept;
    private readonly ConcurrentStack<DrawBlock?[]> _spareScratch = [];

    private readonly Lazy<double>? _target;
    private readonly Lazy<ResidualNorm>? _norm;

    /// <summary>Draws that are multiplied by the variables as they are.</summary>
    /// <param name="law">The law of e.</param>
    /// <param name="residuals">The observed r.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="keptBytes">The memory for keeping the first draws.</param>
    public NullDraws(NullLaw law, double[] residuals, long seed, long keptBytes)
    {
        (Law, Residuals, Seed) = (law, residuals, seed);
        _kept = new DrawBlock?[Math.Min(1 << 14, keptBytes / DrawBlock.BytesFor(law.Subjects, law.Centre is not null))];
    }

    /// <summary>Draws with the model's covariates taken out, and rescaled to bring one part's ‖r*‖ to its <see cref="Target"/>.</summary>
    public NullDraws(MovableLaw law, ScoreModel model, int part, long seed, long keptBytes)
        : this(law, model.Residuals, seed, keptBytes)
    {
        Model = model;
        _target = new(() => TargetNorm.Of(law, model, part));
        _norm = new(() =>
        {
            var weights = new double[model.Rows];
            model.Embed([.. Enumerable.Repeat(1.0, model.Subjects)], part, weights);
            return NormWith(weights);
        });
    }

    public NullLaw Law { get; }

    /// <summary>Null unless the draws are calibrated ones.</summary>
    public ScoreModel? Model { get; private init; }

    /// <summary>r in the units of the draws. A Gaussian outcome's are its residual standard deviation, so that float holds any scale.</summary>
    public double[] Residuals { get; }

    public long Seed { get; }

    /// <summary>The <see cref="TargetNorm"/> of draws that are rescaled.</summary>
    public double Target => _target!.Value;

    /// <summary>‖r*‖²; null when draws are not rescaled.</summary>
    public ResidualNorm? Norm => _norm?.Value;

    public static NullDraws Calibrated(TamedFit tamed, long seed, long keptBytes = 0)
    {
        (MovableLaw law, double[] variances) = FittedLaw.Of(tamed);
        LawShape? shape = FittedLaw.ShapeOf(law, tamed.Fit.Design.Count);
        return new(law, ScoreModel.Of(tamed.Fit, variances, shape), 0, seed, keptBytes);
    }

    /// <summary>Calibrated draws that are not rescaled: for rows that are not subjects, or whose number of cases is fixed.</summary>
    public static NullDraws Unscaled(MovableLaw law, ScoreModel model, long seed) =>
        new(law, model.Residuals, seed, keptBytes: 0) { Model = model };

    public static NullDraws Bootstrap(GlmFit fit, long seed, long keptBytes = 0) =>
        new(new BootstrapLaw(fit), fit.ScaledResiduals(), seed, keptBytes);

    public static NullDraws Permutation(GlmFit fit, long seed, long keptBytes = 0)
    {
        double[] r = fit.ScaledResiduals();
        return new(PermutationLaw.Of(r), r, seed, keptBytes);
    }

    public ResidualNorm NormWith(double[] weights) => new(weights, Model?.Basis ?? [], Model?.Duals ?? [], Law.Centre);

    /// <summary>‖r‖ / ‖r*‖. A draw that the covariates explain entirely has scores of 0, which rounding must not blow up.</summary>
    public double ScaleFor(double squaredNorm) =>
        _norm is null ? 1
        : squaredNorm > 1e-5 * Target ? Math.Sqrt(Target / squaredNorm)
        : 0;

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
