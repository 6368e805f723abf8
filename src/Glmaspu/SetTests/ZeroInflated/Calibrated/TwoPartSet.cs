using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>A set's scores in both parts of a zero-inflated model, from one summary, with their law under calibrated draws.</summary>
internal sealed class TwoPartSet
{
    private readonly PreparedSet _set;
    private readonly TwoPartDraws _draws;

    public TwoPartSet(PreparedSet set, TwoPartDraws draws, Workers workers)
    {
        (_set, _draws, Summary) = (set, draws, set.Source.SummaryUnder(draws.Model, workers));
        Scores = [.. Parts.Both.Select(ScoresOf)];
    }

    public SetSummary Summary { get; }

    public PartScores[] Scores { get; }

    /// <summary>A single test keeps some draws too, since zip-vc goes through them three times.</summary>
    public static TwoPartDraws DrawsOf(TestContext context) =>
        context.Shared(nameof(TwoPartDraws), () =>
            new TwoPartDraws(
                ((ZeroInflatedModel)context.Model).Tamed,
                context.Options.Seed,
                Math.Max(context.KeptBytes, 32 << 20)
            )
        );

    /// <summary>Rescaling mends the variance of Poisson draws, but not their tails, which decide a rare variant's p-value.</summary>
    public static TailEstimate WarnIfOverdispersed(TailEstimate tails, ZeroInflatedModel model)
    {
        const string Warning =
            "Calibrated p-values draw Poisson counts here, and these counts are overdispersed, so small p-values can be too small. Use the zinb family.";
        return model.NeedsNegativeBinomial ? tails with { Warnings = [.. tails.Warnings, Warning] } : tails;
    }

    /// <summary>One part's scores, times a unit that brings them to the order of 1.</summary>
    public ScorePart Part(int part, double unit, ScoreSums sums) =>
        new ViewMatrix(Summary, new(Variables(part, unit), part), adjusted: true).Under(_draws.Draws[part], sums);

    /// <summary>[part][variable]: columns whose inner products are about the covariances of the drawn scores.</summary>
    public double[][][] Deviations(Workers workers)
    {
        Combination[] all = [.. Parts.Both.SelectMany(part => Variables(part, _draws.Inflation[part]))];
        int[] columns = [.. _set.Variables.Select(variable => variable.Column)];
        if (columns.Length >= _set.Fit.N || !Summary.IsWellConditioned(columns))
            return [.. all.Select((variable, k) => FromSubjects(variable, k / _set.Count)).Chunk(_set.Count)];

        double[] covariance = Summary.Covariance(columns, workers);
        double[] ColumnOf(int j) =>
            [
                .. all.Select(
                    (variable, k) => covariance[(j * all.Length) + k] * variable.Weights[0] * all[j].Weights[0]
                ),
            ];
        double[] diagonal =
        [
            .. all.Select(
                (variable, j) => covariance[j * (all.Length + 1)] * variable.Weights[0] * variable.Weights[0]
            ),
        ];
        return [.. Gram.Transpose([.. PivotedCholesky.Columns(diagonal, ColumnOf)]).Chunk(_set.Count)];
    }

    /// <summary>The weighted variables, turned from the draws' units to those of the fit's scores.</summary>
    private Combination[] Variables(int part, double factor) =>
        Array.ConvertAll(_set.Weighted(), variable => variable.Times(factor / _draws.Units[part]));

    private PartScores ScoresOf(int part)
    {
        Combination[] variables = Variables(part, 1);
        return new(
            _set,
            Array.ConvertAll(variables, variable => Summary.ScoreOf(variable, part)),
            Array.ConvertAll(variables, variable =>
                _draws.Inflation[part] * Math.Sqrt(Summary.VarianceOf(variable, part))
            )
        );
    }

    private double[] FromSubjects(Combination variable, int part)
    {
        var adjusted = new double[_draws.Model.Rows];
        Summary.Read(variable, part, adjusted: true, adjusted);
        return _draws.Whiten(adjusted);
    }
}
