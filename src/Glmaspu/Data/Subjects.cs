using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>The rows of a table that an analysis uses, in ascending order.</summary>
internal sealed class Subjects(DataFrame data, int[] rows)
{
    public DataFrame Data { get; } = data;

    public int[] Rows { get; } = rows;

    public int Count => Rows.Length;
}
