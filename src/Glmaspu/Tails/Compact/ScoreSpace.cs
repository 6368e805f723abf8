using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>The scores that a problem's views are made of, each divided by its standard deviation.</summary>
/// <remarks>Score s belongs to column s % columns in part s / columns.</remarks>
internal sealed class ScoreSpace
{
    private ScoreSpace(TailProblem problem, ViewMatrix[] views)
    {
        (Problem, Summary, Shape) = (problem, views[0].Summary, views[0].Summary.Model.Shape!);
        Columns =
        [
            .. views
                .SelectMany(view => view.View.Variables)
                .SelectMany(variable => variable.Columns)
                .Distinct()
                .Order(),
        ];
        Moments = [.. Enumerable.Range(0, Parts).SelectMany(part => Columns.Select(column => Summary[column, part]))];
        Deviations = Array.ConvertAll(Moments, moments => Math.Sqrt(moments.Variance * Model.Probes.VarianceFactor));
        PartOfView = [.. views.Select(view => view.View.Part)];
        Views = [.. views.Select(view => MapOf(view.View))];
    }

    public TailProblem Problem { get; }

    public SetSummary Summary { get; }

    public ScoreModel Model => Summary.Model;

    public LawShape Shape { get; }

    public MovableLaw Law => (MovableLaw)Problem.Draws.Law;

    /// <summary>The summary's columns that some view uses.</summary>
    public int[] Columns { get; }

    public int Parts => Model.Parts;

    /// <summary>The number of scores.</summary>
    public int Size => Moments.Length;

    public ScoreMoments[] Moments { get; }

    public double[] Deviations { get; }

    /// <summary>For each view, its variables × the scores.</summary>
    public SparseLaneMatrix[] Views { get; }

    public int[] PartOfView { get; }

    /// <summary>Null unless the problem is one of calibrated scores from one summary.</summary>
    public static ScoreSpace? Of(TailProblem problem)
    {
        ViewMatrix[] views = [.. problem.Parts.Select(part => part.Matrix).OfType<ViewMatrix>()];
        bool isOfOneSummary =
            views.Length == problem.Parts.Length && views.All(view => view.Summary == views[0].Summary);
        if (!isOfOneSummary || problem.WeightedNorm is not null || problem.Draws.Model != views[0].Summary.Model)
            return null;
        return views[0].Summary is { HasCovariance: true, Model.Shape: not null } ? new(problem, views) : null;
    }

    public float[] ObservedScores() =>
        [.. Moments.Zip(Deviations, (moments, deviation) => (float)(moments.Score / deviation))];

    /// <summary>The scores that some view uses.</summary>
    public IEnumerable<int> ScoresAlone() =>
        Views.SelectMany(view => view.Entries.ToArray()).Select(entry => entry.Column).Distinct();

    /// <summary>The weights of the scores in the sum of a view's variables.</summary>
    public float[] SumOf(int view)
    {
        var weights = new float[Size];
        foreach (SparseLaneMatrix.Entry entry in Views[view].Entries)
            weights[entry.Column] += entry.Value;
        return weights;
    }

    /// <summary>One draw's variables of a view.</summary>
    public void Project(int view, ReadOnlySpan<double> scores, Span<double> variables)
    {
        variables.Clear();
        foreach (SparseLaneMatrix.Entry entry in Views[view].Entries)
            variables[entry.Row] += entry.Value * scores[entry.Column];
    }

    private SparseLaneMatrix MapOf(ScoreView view)
    {
        var map = new SparseLaneMatrix(view.Variables.Count, Size);
        foreach ((int row, Combination variable) in view.Variables.Index())
        {
            for (int k = 0; k < variable.Columns.Length; k++)
            {
                int score = (view.Part * Columns.Length) + Array.BinarySearch(Columns, variable.Columns[k]);
                map.Add(row, score, (float)(variable.Weights[k] * Deviations[score]));
            }
        }
        return map;
    }
}
