using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>The rows of a table that an analysis uses, in ascending order.</summary>
internal sealed class Subjects(DataFrame data, int[] rows)
{
    public DataFrame Data { get; } = data;

    public int[] Rows { get; } = rows;

    public int Count => Rows.Length;

    public static Subjects All(DataFrame data) => new(data, [.. Enumerable.Range(0, (int)data.Rows.Count)]);

    /// <summary>For values that are paired with the table by position.</summary>
    public void RequireSameRows(long rows, string kind)
    {
        if (rows != Data.Rows.Count)
            throw new GlmaspuException(
                $"The set's {kind} has {rows} rows and the model's table has {Data.Rows.Count}. It needs the same rows in the same order; Table.Join matches tables by sample ID."
            );
    }
}
