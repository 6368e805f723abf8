using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>The subjects that are in every genotype file.</summary>
/// <param name="Subjects">Those subjects.</param>
/// <param name="Samples">Their places in each file.</param>
/// <param name="Note">How many matched.</param>
/// <param name="Warnings">Signs that more should have.</param>
internal sealed record GenotypedSubjects(
    Subjects Subjects,
    IReadOnlyDictionary<GenotypeFile, SampleSelection> Samples,
    string Note,
    IReadOnlyList<string> Warnings
)
{
    public static GenotypedSubjects Match(Subjects subjects, IReadOnlyList<GenotypeFile> files, string? idColumn)
    {
        SampleIds ids = SampleIds.Of(subjects.Data, idColumn).Take(subjects.Rows);
        List<string> warnings = [];
        List<(GenotypeFile[] Files, int[] Found)> groups = FindInEach(ids, files, warnings);
        int[] kept = InEvery(groups, subjects.Count, warnings);
        SampleIds samples = files[0].Samples;
        if (2 * kept.Length < Math.Min(subjects.Count, samples.Count))
            warnings.Add(
                $"Only {kept.Length} of {subjects.Count} subjects are among the {samples.Count} samples of {samples.Source}. Check that both use the same IDs."
            );
        int[] analysed = Array.ConvertAll(kept, subject => groups[0].Found[subject]);
        if (!subjects.MayBeRelated && IgnoredRelatives.OfParents(samples, analysed) is { } relatives)
            warnings.Add(relatives);
        string others = files.Count > 1 ? $", and in all {files.Count} genotype files" : "";
        return new GenotypedSubjects(
            kept.Length == subjects.Count
                ? subjects
                : new Subjects(subjects.Data, Array.ConvertAll(kept, i => subjects.Rows[i])),
            Selections(groups, kept),
            $"{kept.Length} of {subjects.Count} subjects matched by {string.Join(" and ", ids.Columns)} among the {samples.Count} samples of {samples.Source}{others}.",
            warnings
        );
    }

    /// <summary>The first file's samples that are in every file, for work that has no table.</summary>
    public static GenotypedSubjects Everyone(IReadOnlyList<GenotypeFile> files)
    {
        List<string> warnings = [];
        List<(GenotypeFile[] Files, int[] Found)> groups = FindInEach(files[0].Samples, files, warnings);
        int[] kept = InEvery(groups, files[0].Samples.Count, warnings);
        Subjects all = Subjects.All(new(new Microsoft.Data.Analysis.Int32DataFrameColumn("row", kept.Length)));
        return new GenotypedSubjects(all, Selections(groups, kept), "", warnings);
    }

    /// <summary>Each ID's place in each file, or -1. Files with the same samples, as most are, are matched once.</summary>
    private static List<(GenotypeFile[] Files, int[] Found)> FindInEach(
        SampleIds ids,
        IReadOnlyList<GenotypeFile> files,
        List<string> warnings
    )
    {
        List<(GenotypeFile[], int[])> groups = [];
        for (List<GenotypeFile> left = [.. files]; left is [var first, ..]; )
        {
            GenotypeFile[] alike = [.. left.Where(first.HasSameSamples)];
            left.RemoveAll(alike.Contains);
            bool isItself = ReferenceEquals(ids, first.Samples);
            int[] found = isItself ? [.. Enumerable.Range(0, ids.Count)] : SampleMatch.Find(ids, first.Samples);
            if (SampleMatch.NearMisses(ids, first.Samples, found) is { } nearMisses)
                warnings.Add(nearMisses);
            groups.Add((alike, found));
        }
        return groups;
    }

    private static int[] InEvery(List<(GenotypeFile[] Files, int[] Found)> groups, int count, List<string> warnings)
    {
        int[] kept = [.. Enumerable.Range(0, count)];
        foreach ((_, int[] found) in groups)
            kept = Array.FindAll(kept, subject => found[subject] >= 0);
        if (groups.Count == 1)
            return kept;

        int inAny = Enumerable.Range(0, count).Count(subject => groups.Exists(group => group.Found[subject] >= 0));
        string smallest = groups.MaxBy(group => group.Found.AsSpan().Count(-1)).Files[0].Paths[0];
        if (kept.Length == 0)
            throw new GlmaspuException(
                $"No subject is in every genotype file; '{smallest}' has the fewest. Several files must hold different variants of the same samples."
            );
        if (kept.Length < inAny)
            warnings.Add(
                $"{inAny - kept.Length} subjects are in some genotype files but not in all, and were left out of every test. '{smallest}' has the fewest: to keep them, test it apart."
            );
        return kept;
    }

    private static Dictionary<GenotypeFile, SampleSelection> Selections(
        List<(GenotypeFile[] Files, int[] Found)> groups,
        int[] kept
    )
    {
        Dictionary<GenotypeFile, SampleSelection> selections = [];
        foreach ((GenotypeFile[] files, int[] found) in groups)
        {
            SampleSelection shared = files[0].Select(Array.ConvertAll(kept, subject => found[subject]));
            foreach (GenotypeFile file in files)
                selections[file] = shared;
        }
        return selections;
    }
}
