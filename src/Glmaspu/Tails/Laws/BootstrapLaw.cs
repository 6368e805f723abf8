using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>The parametric bootstrap: e is the residuals of a refit to an outcome drawn from the fit, over the original √φ̂.</summary>
internal sealed class BootstrapLaw(GlmFit fit) : NullLaw(fit.N, null)
{
    public override void Fill(DrawBlock block, long seed, long firstDraw)
    {
        var solver = new GlmSolver(fit.Distribution, fit.Span, fit.N);
        var y = new double[fit.N];
        var e = new float[fit.N];
        for (int draw = 0; draw < DrawBlock.Width; draw++)
        {
            var random = new RandomStream(seed, Purpose.Bootstrap, firstDraw + draw);
            fit.Distribution.DrawOutcome(fit.Mean, fit.Residuals, ref random, y);
            // A draw that separates has infinite coefficients, but its residuals still reach their limit.
            solver.Refit(y, fit.Eta);
            TensorPrimitives.Divide(solver.Slope, Math.Sqrt(fit.Dispersion), solver.Slope);
            TensorPrimitives.ConvertTruncating<double, float>(solver.Slope, e);
            block.SetDraws(draw, e);
        }
    }
}
