using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>A set as the kernel takes it: scaled by <see cref="Unit"/>, so that the largest null standard deviation of a score is about 1.</summary>
internal sealed class ScoreMatrix : IScoreMatrix
{
    private const long MostValuesAtOnce = 32 << 20;

    private readonly PreparedSet _set;
    private readonly NullDraws _draws;
    private PackedMatrix? _whole;

    public ScoreMatrix(PreparedSet set, NullDraws draws)
    {
        (_set, _draws) = (set, draws);
        Unit = 1 / Math.Sqrt(set.Variables.Max(variable => variable.ModelVariance));
        ScoreFactor = Unit * set.Fit.N / Math.Sqrt(set.Fit.Dispersion);
    }

    /// <summary>What X is multiplied by.</summary>
    public double Unit { get; }

    /// <summary>What U is multiplied by, to be in the units of the draws' scores.</summary>
    public double ScoreFactor { get; }

    public int Columns => _set.Count;

    public int ColumnsAtOnce => (int)Math.Max(PackedMatrix.PanelWidth, MostValuesAtOnce / _set.Fit.N);

    /// <summary>One over each scaled score's standard deviation under the model.</summary>
    public double[] InverseModelDeviations() =>
        [.. _set.Variables.Select(variable => 1 / (Unit * Math.Sqrt(variable.ModelVariance)))];

    public TailProblem Problem(ScoreStatistic statistic) =>
        new(_draws, this, statistic, [.. _set.Variables.Select(variable => variable.Score * ScoreFactor)]);

    public PackedMatrix Pack(int firstColumn, int count, Workers workers)
    {
        if (count == Columns && _whole is not null)
            return _whole;
        var packed = new PackedMatrix(_set.Fit.N, count);
        workers.For(
            packed.Panels,
            () => new double[_set.Fit.N],
            (panel, x) =>
            {
                for (
                    int j = panel * PackedMatrix.PanelWidth;
                    j < Math.Min(count, (panel + 1) * PackedMatrix.PanelWidth);
                    j++
                )
                {
                    // Xᵀr* = X̃ᵀe: taking the covariates out of X stands in for taking them out of every draw.
                    _set.Read(firstColumn + j, x, adjusted: _draws.Covariates is not null);
                    packed.SetColumn(j, x, Unit);
                }
            }
        );
        return count == Columns ? _whole = packed : packed;
    }
}
