namespace Glmaspu.Tails;

/// <summary>The components of several statistics side by side, each made from its own run of a problem's parts.</summary>
internal sealed class JoinedStatistic : ScoreStatistic
{
    private readonly (ScoreStatistic Statistic, int FirstSum, int FirstComponent)[] _members;
    private readonly float[] _negligible;

    /// <param name="members">Each statistic, with the number of parts that it takes.</param>
    public JoinedStatistic(IReadOnlyList<(ScoreStatistic Statistic, int Parts)> members)
        : base(members[0].Statistic.Sums, members.Sum(member => member.Statistic.Components))
    {
        _members = new (ScoreStatistic, int, int)[members.Count];
        List<float> negligible = [];
        int sums = 0;
        foreach ((int index, (ScoreStatistic statistic, int parts)) in members.Index())
        {
            _members[index] = (statistic, sums, negligible.Count);
            sums += parts * statistic.Sums.Count;
            negligible.AddRange(Enumerable.Range(0, statistic.Components).Select(k => statistic.HighestTie(k, 0)));
        }
        _negligible = [.. negligible];
    }

    public override void Evaluate(ReadOnlySpan<double> sums, double weightedNorm, Span<float> components)
    {
        foreach ((ScoreStatistic statistic, int firstSum, int firstComponent) in _members)
            statistic.Evaluate(sums[firstSum..], weightedNorm, components.Slice(firstComponent, statistic.Components));
    }

    protected override float Negligible(int component) => _negligible[component];
}
