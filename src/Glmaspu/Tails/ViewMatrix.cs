using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>A view of a summary. Its columns over all the subjects are made only if the kernel has to draw it.</summary>
/// <param name="summary">The summary.</param>
/// <param name="view">Weighted so that scores are of the order of 1.</param>
/// <param name="adjusted">Xᵀr* = X̃ᵀe: taking the covariates out of X stands in for taking them out of every draw.</param>
internal sealed class ViewMatrix(SetSummary summary, ScoreView view, bool adjusted) : IScoreMatrix
{
    private const long MostValuesAtOnce = 32 << 20;

    private PackedMatrix? _whole;

    public SetSummary Summary { get; } = summary;

    public ScoreView View { get; } = view;

    public int Columns => View.Variables.Count;

    public int ColumnsAtOnce =>
        (int)Math.Max(PackedMatrix.PanelWidth, MostValuesAtOnce / Summary.Model.Rows / Summary.Model.Parts);

    /// <summary>This view as a part of a problem, with its observed scores.</summary>
    public ScorePart Under(NullDraws draws, ScoreSums sums) =>
        new(draws, this, sums, [.. View.Variables.Select(variable => Summary.ScoreOf(variable, View.Part))]);

    /// <summary>The same scores as a view of the set that this one was selected from; null if there is none.</summary>
    public ViewMatrix? OnWholeSet()
    {
        if (Summary.Selection is not var (whole, places))
            return null;
        Combination Moved(Combination variable) =>
            variable with
            {
                Columns = Array.ConvertAll(variable.Columns, column => places[column]),
            };
        return new(whole, View with { Variables = [.. View.Variables.Select(Moved)] }, adjusted);
    }

    public PackedMatrix Pack(int firstColumn, int count, Workers workers)
    {
        if (count == Columns && _whole is not null)
            return _whole;
        int rows = Summary.Model.Rows;
        var packed = new PackedMatrix(rows, count);
        workers.For(
            packed.Panels,
            () => new double[rows],
            (panel, x) =>
            {
                int end = Math.Min(count, (panel + 1) * PackedMatrix.PanelWidth);
                for (int j = panel * PackedMatrix.PanelWidth; j < end; j++)
                {
                    Summary.Read(View.Variables[firstColumn + j], View.Part, adjusted, x);
                    packed.SetColumn(j, x, 1);
                }
            }
        );
        return count == Columns ? _whole = packed : packed;
    }
}
