using Glmaspu.Data;
using Microsoft.Data.Analysis;

namespace Glmaspu.Genetics;

/// <summary>Notices relatives among subjects whom a model takes for unrelated.</summary>
internal static class IgnoredRelatives
{
    /// <summary>A family ID that more subjects share on average names a population or a batch.</summary>
    private const double LargestMeanFamily = 12;

    private const double SmallestMeanSite = 40;

    private const string Consequence = "The model takes them for unrelated, which makes p-values too small.";

    /// <summary>The warning if the table has columns of parents or of families that show relatives; else null.</summary>
    /// <param name="subjects">The analysed rows.</param>
    /// <param name="modelled">The columns that the formula uses.</param>
    public static string? InTable(Subjects subjects, IEnumerable<string> modelled)
    {
        DataFrame data = subjects.Data;
        string[] names = [.. data.Columns.Select(column => column.Name)];
        string?[] Texts(int column) => ColumnValues.Texts(data.Columns[column]);
        int family = ListFile.ColumnNamed(names, "family", "familyid", "famid", "fid");
        if (
            Pedigree.ParentColumns(names) is (>= 0 and int father, >= 0 and int mother)
            && SampleIds.Find(data) is { } ids
        )
        {
            SampleIds pedigree = ids with { Parents = [.. Texts(father).Zip(Texts(mother))] };
            // Columns of those names may hold the parents' traits, whose few values would pass for huge sibships.
            if (Sibships(pedigree, subjects.Rows) is { } sizes && sizes.Average() <= LargestMeanFamily)
                return OfParents(pedigree, subjects.Rows);
        }
        if (family < 0 || modelled.Contains(names[family]))
            return null;
        string?[] families = Texts(family);
        int[] counts =
        [
            .. subjects
                .Rows.Select(row => families[row])
                .Where(name => name is not null && !Pedigree.IsUnknown(name))
                .CountBy(name => name!)
                .Select(same => same.Value),
        ];
        int related = counts.Where(count => count > 1).Sum();
        string column = new Expression.Column(names[family]).Label;
        return related > 0 && counts.Average() <= LargestMeanFamily && counts.Length > 2
            ? $"{Summary.Count(related, "subject")} share their '{names[family]}' with another. {Consequence} Add (1 | {column}) to the formula, give a kinship (--kinship), or keep one of each family."
            : null;
    }

    /// <summary>The warning if some of these samples are parents or siblings of others; else null.</summary>
    public static string? OfParents(SampleIds samples, int[] analysed)
    {
        if (samples.Parents is null)
            return null;
        HashSet<(string?, string?)> present = [.. analysed.Select(row => Key(samples, row, samples.Individuals[row]))];
        Dictionary<(string?, string?), int> children = Children(samples, analysed);
        int related = analysed.Count(row =>
            children.ContainsKey(Key(samples, row, samples.Individuals[row]))
            || ParentsOf(samples, row).Any(parent => present.Contains(parent) || children[parent] > 1)
        );
        return related > 0
            ? $"By the parents in {samples.Source}, {Summary.Count(related, "subject")} have a parent, a child or a sibling in the analysis. {Consequence} Give that pedigree or a kinship (--kinship), or keep one of each family."
            : null;
    }

    /// <summary>Whether groups could be families: they are neither as large as sites, nor each one person's rows.</summary>
    public static bool CouldBeFamilies(int[] groups, Subjects subjects) =>
        !AreSites(groups, subjects)
        && (
            SampleIds.Find(subjects.Data)?.Individuals is not { } ids
            || subjects.Rows.DistinctBy(row => (groups[row], ids[row])).Count()
                > subjects.Rows.DistinctBy(row => groups[row]).Count()
        );

    public static bool AreSites(int[] groups, Subjects subjects) =>
        subjects.Count > SmallestMeanSite * subjects.Rows.DistinctBy(row => groups[row]).Count();

    private static int[]? Sibships(SampleIds samples, int[] analysed) =>
        Children(samples, analysed) is { Count: > 0 } children ? [.. children.Values] : null;

    private static Dictionary<(string?, string?), int> Children(SampleIds samples, int[] analysed) =>
        analysed.SelectMany(row => ParentsOf(samples, row)).CountBy(parent => parent).ToDictionary();

    private static IEnumerable<(string?, string?)> ParentsOf(SampleIds samples, int row) =>
        new[] { samples.Parents![row].Father, samples.Parents[row].Mother }
            .Where(parent => parent is not null && !Pedigree.IsUnknown(parent))
            .Distinct()
            .Select(parent => Key(samples, row, parent));

    /// <summary>An ID within the family of a row, unless that family's ID is only a copy of the row's own.</summary>
    private static (string?, string?) Key(SampleIds samples, int row, string? id) =>
        (samples.Families?[row] is { } family && family != samples.Individuals[row] ? family : null, id);
}
