using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>Some variables of a summary as a statistic takes them: scaled by <see cref="Unit"/>, so that the largest null standard deviation is 1.</summary>
internal sealed class ScoreMatrix
{
    private readonly NullDraws _draws;
    private readonly ViewMatrix _view;
    private readonly double[] _variances;

    /// <summary>The set's own weighted variables.</summary>
    public ScoreMatrix(PreparedSet set, NullDraws draws)
        : this(set.Summary, draws, new(set.Weighted())) => ScoreFactor = Unit * set.N / Math.Sqrt(set.Dispersion);

    public ScoreMatrix(SetSummary summary, NullDraws draws, ScoreView view)
    {
        _draws = draws;
        _variances = [.. view.Variables.Select(variable => summary.VarianceOf(variable, view.Part))];
        Unit = 1 / Math.Sqrt(_variances.Max());
        _view = new(
            summary,
            view with
            {
                Variables = [.. view.Variables.Select(variable => variable.Times(Unit))],
            },
            draws.Model is not null
        );
    }

    /// <summary>What X is multiplied by.</summary>
    public double Unit { get; }

    /// <summary>What a prepared set's U is multiplied by, to be in the units of the draws' scores.</summary>
    public double ScoreFactor { get; }

    /// <summary>One over each scaled score's standard deviation under the model.</summary>
    public double[] InverseModelDeviations() =>
        Array.ConvertAll(_variances, variance => 1 / (Unit * Math.Sqrt(variance)));

    /// <summary>As one of several parts of a problem, all on the same draws.</summary>
    public ScorePart Part(ScoreSums sums) => _view.Under(_draws, sums);

    public TailProblem Problem(ScoreStatistic statistic) => new([Part(statistic.Sums)], statistic);
}
