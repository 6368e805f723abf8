using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>The parametric bootstrap: e is the residuals of a refit to an outcome drawn from the fit, over the original √φ̂.</summary>
internal sealed class BootstrapLaw(GlmFit fit) : NullLaw(fit.N, null)
{
    /// <summary>y* from the fit; for a Gaussian outcome, μ̂ plus permuted residuals.</summary>
    public static void DrawOutcome(
        Family family,
        double[] mean,
        double[] residuals,
        ref RandomStream random,
        double[] y
    )
    {
        if (family == Family.Gaussian)
        {
            residuals.CopyTo(y, 0);
            random.Shuffle(y.AsSpan());
        }
        for (int i = 0; i < y.Length; i++)
        {
            y[i] = family switch
            {
                Family.Gaussian => y[i] + mean[i],
                Family.Binomial => random.NextUniform() < mean[i] ? 1 : 0,
                _ => random.NextPoisson(mean[i], Math.Exp(-mean[i])),
            };
        }
    }

    public override void Fill(DrawBlock block, long seed, long firstDraw)
    {
        var solver = new GlmSolver(fit.Distribution, fit.Span, fit.N);
        var y = new double[fit.N];
        var e = new float[fit.N];
        for (int draw = 0; draw < DrawBlock.Width; draw++)
        {
            var random = new RandomStream(seed, Purpose.Bootstrap, firstDraw + draw);
            DrawOutcome(fit.Family, fit.Mean, fit.Residuals, ref random, y);
            // A draw that separates has infinite coefficients, but its residuals still reach their limit.
            solver.Refit(y, fit.Eta);
            TensorPrimitives.Divide(solver.Slope, Math.Sqrt(fit.Dispersion), solver.Slope);
            TensorPrimitives.ConvertTruncating<double, float>(solver.Slope, e);
            block.SetDraws(draw, e);
        }
    }
}
