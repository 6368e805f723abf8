using Glmaspu.Data;

namespace Glmaspu.SetTests;

/// <summary>Some of a source's columns, on some of its subjects.</summary>
internal sealed class PickedColumns(IColumnSource source, int[] columns, Subjects from, Subjects to) : IColumnSource
{
    private readonly int[] _places = [.. to.Rows.Select(row => Array.BinarySearch(from.Rows, row))];

    public IReadOnlyList<string> Names { get; } = [.. columns.Select(column => source.Names[column])];

    public IReadOnlyList<DroppedVariable> Dropped { get; init; } = source.Dropped;

    public IReadOnlyList<string> Notes => source.Notes;

    public IReadOnlyList<string> Warnings { get; init; } = source.Warnings;

    public Locus? LocusOf(int column) => source.LocusOf(columns[column]);

    public void Read(int column, Span<double> values)
    {
        double[] all = new double[from.Count];
        source.Read(columns[column], all);
        for (int i = 0; i < _places.Length; i++)
            values[i] = all[_places[i]];
    }
}
