using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>The subjects that are in a genotype file.</summary>
/// <param name="Subjects">Those subjects.</param>
/// <param name="Samples">Each one's place in the file.</param>
/// <param name="Note">How many matched.</param>
/// <param name="Warnings">Signs that more should have.</param>
internal sealed record GenotypedSubjects(
    Subjects Subjects,
    SampleSelection Samples,
    string Note,
    IReadOnlyList<string> Warnings
)
{
    public static GenotypedSubjects Match(Subjects subjects, GenotypeFile file, string? idColumn)
    {
        SampleIds samples = file.Samples;
        SampleIds ids = SampleIds.Of(subjects.Data, idColumn).Take(subjects.Rows);
        int[] found = SampleMatch.Find(ids, samples),
            rows = [.. subjects.Rows.Where((_, i) => found[i] >= 0)];
        List<string> warnings = [];
        if (SampleMatch.NearMisses(ids, samples, found) is { } nearMisses)
            warnings.Add(nearMisses);
        if (2 * rows.Length < Math.Min(subjects.Count, samples.Count))
            warnings.Add(
                $"Only {rows.Length} of {subjects.Count} subjects are among the {samples.Count} samples of {samples.Source}. Check that both use the same IDs."
            );
        return new GenotypedSubjects(
            rows.Length == subjects.Count ? subjects : new Subjects(subjects.Data, rows),
            file.Select(Array.FindAll(found, sample => sample >= 0)),
            $"{rows.Length} of {subjects.Count} subjects matched by {string.Join(" and ", ids.Columns)} among the {samples.Count} samples of {samples.Source}.",
            warnings
        );
    }
}
