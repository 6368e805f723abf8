using System.Numerics.Tensors;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>What calibrated draws rescale ‖r*‖² to: the observed ‖r‖², unless that is too small to be one of the draws'.</summary>
/// <remarks>
/// A model that fits imperfectly leaves a norm a few percent below its law's. In a large study every draw would then be shrunk,
/// and none could reach a rare variant whose carriers are all cases, however likely that is.
/// </remarks>
internal static class TargetNorm
{
    /// <summary>In standard deviations of the draws' norm. A shortfall up to this is chance, and one of twice this is not followed at all.</summary>
    private const double UsualShortfall = 1;

    public static double Of(MovableLaw law, ScoreModel model, int part)
    {
        double observed = TensorPrimitives.SumOfSquares<double>(model.PartOf(model.Residuals, part));
        if (law.SumOfSquares(model, part) is not var (mean, variance))
            return observed;
        double expected = mean * (1 - (model.Probes.TakenFromNorm[part] / model.Probes.Powers[part].TotalVariance));
        double shortfall = expected - observed;
        double followed = Math.Max(0, (2 * UsualShortfall * Math.Sqrt(Math.Max(0, variance))) - shortfall);
        return shortfall > followed ? expected - followed : observed;
    }
}
