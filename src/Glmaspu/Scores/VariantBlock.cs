using System.Buffers;
using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Scores;

/// <summary>A set's variables, read once and held in compact form, with their summary under each model that asks.</summary>
internal sealed class VariantBlock : IColumnSource
{
    /// <summary>For columns that their source does not hold. Past this, they are read again when they are needed.</summary>
    private const long MostBytesKept = 64 << 20;

    private readonly IColumnSource _source;
    private readonly CompactColumn?[] _kept;
    private readonly Dictionary<ScoreModel, SetSummary> _summaries = [];
    private (VariantBlock Whole, int[] Places)? _selection;
    private long _keptBytes;

    private VariantBlock(IColumnSource source, int subjects) =>
        (_source, Subjects, _kept) = (source, subjects, new CompactColumn?[source.Names.Count]);

    public int Subjects { get; }

    public IReadOnlyList<string> Names => _source.Names;

    public IReadOnlyList<DroppedVariable> Dropped => _source.Dropped;

    public IReadOnlyList<string> Notes => _source.Notes;

    public IReadOnlyList<string> Warnings => _source.Warnings;

    /// <summary>The source itself if it is a block already, so that several tests of it share their work.</summary>
    public static VariantBlock Of(IColumnSource source, int subjects) =>
        source as VariantBlock ?? new(source, subjects);

    /// <summary>A block of some of these variables, whose summaries are taken from this one's.</summary>
    /// <param name="source">Names and describes them.</param>
    /// <param name="places">Their places here.</param>
    public VariantBlock Select(IColumnSource source, int[] places) =>
        new(source, Subjects) { _selection = (this, places) };

    public Locus? LocusOf(int column) => _source.LocusOf(column);

    public void Read(int column, Span<double> values)
    {
        if (_kept[column] is { } kept)
            kept.Read(values);
        else
            _source.Read(column, values);
    }

    public CompactColumn Compact(int column) => _kept[column] ?? _source.Compact(column) ?? Load(column);

    public SetSummary SummaryUnder(ScoreModel model, Workers workers)
    {
        lock (_summaries)
        {
            if (_summaries.TryGetValue(model, out SetSummary? known))
                return known;
            return _summaries[model] = _selection is var (whole, places)
                ? new(this, whole.SummaryUnder(model, workers), places)
                : new(this, model, workers);
        }
    }

    private CompactColumn Load(int column)
    {
        double[] values = ArrayPool<double>.Shared.Rent(Subjects);
        _source.Read(column, values.AsSpan(0, Subjects));
        CompactColumn compact = CompactColumn.Of(values.AsSpan(0, Subjects));
        ArrayPool<double>.Shared.Return(values);
        if (Interlocked.Add(ref _keptBytes, compact.Bytes) <= MostBytesKept)
            _kept[column] = compact;
        return compact;
    }
}
