using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The matrix that turns a two-part draw into one part's scores, times a unit that brings them to the order of 1.</summary>
internal sealed class PartMatrix(PreparedSet set, TwoPartDraws draws, int part, double unit) : IScoreMatrix
{
    private const long MostValuesAtOnce = 8 << 20;

    private PackedMatrix? _whole;

    public int Columns => set.Count;

    public int ColumnsAtOnce => (int)Math.Max(PackedMatrix.PanelWidth, MostValuesAtOnce / set.Fit.N);

    /// <summary>A single test keeps some draws too, since zip-vc goes through them three times.</summary>
    public static TwoPartDraws DrawsOf(TestContext context) =>
        context.Shared(nameof(TwoPartDraws), () =>
            new TwoPartDraws(
                ((ZeroInflatedModel)context.Model).Mixture,
                context.Options.Seed,
                Math.Max(context.KeptBytes, 32 << 20)
            )
        );

    /// <summary>Rescaling mends the variance of Poisson draws, but not their tails, which decide a rare variant's p-value.</summary>
    public static TailEstimate WarnIfOverdispersed(TailEstimate tails, ZeroInflatedModel model) =>
        model.NeedsNegativeBinomial
            ? tails with
            {
                Warnings =
                [
                    .. tails.Warnings,
                    "Calibrated p-values draw Poisson counts here, and these counts are overdispersed, so small p-values can be too small. Use the zinb family.",
                ],
            }
            : tails;

    public PackedMatrix Pack(int firstColumn, int count, Workers workers)
    {
        if (count < Columns)
            return Make(firstColumn, count, workers);
        return _whole ??= Make(0, count, workers);
    }

    private PackedMatrix Make(int firstColumn, int count, Workers workers)
    {
        var packed = new PackedMatrix(2 * set.Fit.N, count);
        workers.For(
            count,
            () => new double[set.Fit.N],
            (j, x) =>
            {
                set.Read(firstColumn + j, x, adjusted: false);
                packed.SetColumn(j, draws.Adjust(x, part), unit);
            }
        );
        return packed;
    }
}
