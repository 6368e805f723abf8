using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>Some of a source's columns, in its order. Nothing is copied or decoded again.</summary>
internal sealed class SelectedColumns(IColumnSource source, int[] columns) : IColumnSource
{
    public IReadOnlyList<string> Names { get; } = Array.ConvertAll(columns, column => source.Names[column]);

    public IReadOnlyList<DroppedVariable> Dropped { get; init; } = source.Dropped;

    public IReadOnlyList<string> Notes => source.Notes;

    public IReadOnlyList<string> Warnings { get; init; } = source.Warnings;

    /// <summary>The loci of all the source's columns, in place of its own.</summary>
    public Locus[]? Loci { get; init; }

    public Locus? LocusOf(int column) => Loci?[columns[column]] ?? source.LocusOf(columns[column]);

    public void Read(int column, Span<double> values) => source.Read(columns[column], values);

    public CompactColumn? Compact(int column) => source.Compact(columns[column]);
}
