namespace Glmaspu.Tails;

/// <summary>A problem on some of a larger set's variables, restated on the whole set's summary so that others can share its draws.</summary>
/// <param name="Parts">Its views of that summary.</param>
/// <param name="Statistic">Its statistic.</param>
internal sealed record JoinableProblem(ScorePart[] Parts, ScoreStatistic Statistic)
{
    /// <summary>Null unless every part is a view of a selection from a larger set.</summary>
    public static JoinableProblem? Of(TailProblem problem)
    {
        List<ScorePart> parts = [];
        foreach (ScorePart part in problem.Parts)
        {
            if ((part.Matrix as ViewMatrix)?.OnWholeSet() is not { } view)
                return null;
            parts.Add(part with { Matrix = view });
        }
        return problem.Statistic.SubjectWeights is null ? new([.. parts], problem.Statistic) : null;
    }

    /// <summary>One problem with all their components.</summary>
    /// <param name="problems">Problems on the same draws.</param>
    /// <param name="leader">The component that is known to have the smallest tail.</param>
    public static TailProblem Join(IReadOnlyList<JoinableProblem> problems, int? leader) =>
        new(
            [.. problems.SelectMany(problem => problem.Parts)],
            new JoinedStatistic([.. problems.Select(problem => (problem.Statistic, problem.Parts.Length))])
        )
        {
            Leader = leader,
        };
}
