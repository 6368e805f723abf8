using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>The people behind a table that may have several rows for each, as repeated measures do.</summary>
/// <param name="Distinct">The first row of each person.</param>
/// <param name="PersonOf">For each subject, its person's place among those.</param>
internal sealed record RepeatedSubjects(Subjects Distinct, int[] PersonOf)
{
    /// <summary>Rows with one ID are one person only if the model has a group for each such ID. Otherwise they are an error when matched.</summary>
    public static RepeatedSubjects Of(Subjects subjects, string? idColumn)
    {
        var alone = new RepeatedSubjects(subjects, [.. Enumerable.Range(0, subjects.Count)]);
        if (subjects.Groupings is not { Count: > 0 } groupings)
            return alone;
        SampleIds ids = SampleIds.Of(subjects.Data, idColumn);
        Dictionary<(string?, string), int> people = [];
        List<int> firstRows = [];
        int PersonOf(int row)
        {
            if (ids.Individuals[row] is { } id && !people.TryAdd((ids.Families?[row], id), firstRows.Count))
                return people[(ids.Families?[row], id)];
            firstRows.Add(row);
            return firstRows.Count - 1;
        }
        int[] personOf = Array.ConvertAll(subjects.Rows, PersonOf);
        bool HoldsEachPerson(int[] groups) =>
            subjects.Rows.Index().All(row => groups[row.Item] == groups[firstRows[personOf[row.Index]]]);
        return firstRows.Count < subjects.Count && groupings.Any(HoldsEachPerson)
            ? new(subjects.With([.. firstRows]), personOf)
            : alone;
    }

    public bool HasRepeats => Distinct.Count < PersonOf.Length;

    /// <summary>The subjects whose person is among some of the <see cref="Distinct"/> ones.</summary>
    public Subjects RowsOf(Subjects subjects, Subjects people)
    {
        if (people == Distinct)
            return subjects;
        HashSet<int> kept = [.. people.Rows];
        return subjects.With([.. subjects.Rows.Where((_, i) => kept.Contains(Distinct.Rows[PersonOf[i]]))]);
    }

    /// <summary>The people's variants, with a value for each of their rows. Quality control has counted each person once.</summary>
    public IColumnSource Spread(IColumnSource people) => HasRepeats ? new Columns(people, this) : people;

    private sealed class Columns(IColumnSource people, RepeatedSubjects repeats) : IColumnSource
    {
        public IReadOnlyList<string> Names => people.Names;

        public IReadOnlyList<DroppedVariable> Dropped => people.Dropped;

        public IReadOnlyList<string> Notes => people.Notes;

        public IReadOnlyList<string> Warnings => people.Warnings;

        public Locus? LocusOf(int column) => people.LocusOf(column);

        public void Read(int column, Span<double> values)
        {
            var own = new double[repeats.Distinct.Count];
            people.Read(column, own);
            for (int i = 0; i < repeats.PersonOf.Length; i++)
                values[i] = own[repeats.PersonOf[i]];
        }
    }
}
