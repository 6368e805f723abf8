using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>The rows of a table that an analysis uses, in ascending order.</summary>
internal sealed class Subjects(DataFrame data, int[] rows)
{
    private readonly Lazy<string?[]?> _ids = new(() => SampleIds.Find(data)?.Individuals);

    public DataFrame Data { get; } = data;

    public int[] Rows { get; } = rows;

    public int Count => Rows.Length;

    /// <summary>For each grouping of a mixed model, each table row's group.</summary>
    public IReadOnlyList<int[]> Groupings { get; init; } = [];

    /// <summary>Whether their model allows for relatives among them.</summary>
    public bool MayBeRelated { get; init; }

    public static Subjects All(DataFrame data) => new(data, [.. Enumerable.Range(0, (int)data.Rows.Count)]);

    /// <summary>Other rows of the table, under the same model.</summary>
    public Subjects With(int[] rows) => new(Data, rows) { Groupings = Groupings, MayBeRelated = MayBeRelated };

    /// <summary>Some of the subjects, by ID, or by row if the table has no IDs.</summary>
    public string Describe(IReadOnlyList<int> subjects)
    {
        const int MostShown = 5;
        string?[]? ids = _ids.Value;
        IEnumerable<string> names = subjects
            .Take(MostShown)
            .Select(i => ids?[Rows[i]] is { } id ? $"'{id}'" : $"row {Rows[i] + 1}");
        return string.Join(", ", names) + (subjects.Count > MostShown ? $" and {subjects.Count - MostShown} more" : "");
    }

    /// <summary>For values that are paired with the table by position.</summary>
    public void RequireSameRows(long rows, string kind)
    {
        if (rows != Data.Rows.Count)
            throw new GlmaspuException(
                $"The set's {kind} has {rows} rows and the model's table has {Data.Rows.Count}. It needs the same rows in the same order; Table.Join matches tables by sample ID."
            );
    }
}
