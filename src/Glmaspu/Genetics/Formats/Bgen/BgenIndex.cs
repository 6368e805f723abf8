namespace Glmaspu.Genetics;

/// <summary>bgenix's .bgi index: an SQLite table of the variants' offsets, sorted by chromosome and position.</summary>
internal sealed class BgenIndex
{
    private readonly ByteSource _bytes;
    private readonly SqliteFile _database;
    private readonly long _root;

    public BgenIndex(ByteSource bytes)
    {
        (_bytes, _database) = (bytes, new SqliteFile(bytes));

        // A table with row numbers keeps its primary key apart, with the same leading columns.
        _root = _database.RootOf("sqlite_autoindex_Variant_1")
            ?? _database.RootOf("Variant")
            ?? throw bytes.Damaged("it has no table of variants");
    }

    /// <summary>Whether the file has the length and the first bytes that the index noted, if it noted any.</summary>
    public bool IsOf(ByteSource genotypes)
    {
        object?[]? metadata = _database.RootOf("Metadata") is { } root ? _database.Rows(root).FirstOrDefault() : null;
        if (metadata is not [_, long length, _, byte[] noted, ..])
            return true;
        using Borrowed<byte> start = genotypes.Borrow(0, Math.Min(noted.Length, genotypes.Length));
        return length == genotypes.Length && start.Span.SequenceEqual(noted);
    }

    /// <summary>Each chromosome with the offsets of its first and its last variant, if the file is sorted.</summary>
    public IEnumerable<(string Name, long First, long Last)> Chromosomes()
    {
        for (Entry? first = From("", 0).FirstOrDefault(); first is not null; )
        {
            string name = first.Chromosome;
            Entry last = Before(name, long.MaxValue) ?? throw Unsorted();
            yield return (name, OffsetsAt(first).Min(), OffsetsAt(last).Max());
            first = From(name, long.MaxValue).FirstOrDefault();
            if (first is not null && string.CompareOrdinal(first.Chromosome, name) <= 0)
                throw Unsorted();
        }
    }

    public IEnumerable<long> OffsetsWithin(Region region) =>
        From(region.Chromosome, region.Start)
            .TakeWhile(entry => entry.Chromosome == region.Chromosome && entry.Position <= region.End)
            .Select(entry => entry.Offset);

    /// <summary>The offset of the last variant of the chromosome before a region, if there is one.</summary>
    public long? OffsetBefore(Region region) => Before(region.Chromosome, region.Start)?.Offset;

    private IEnumerable<long> OffsetsAt(Entry entry) =>
        OffsetsWithin(new Region(entry.Chromosome, entry.Position, entry.Position)).Append(entry.Offset);

    private IEnumerable<Entry> From(string chromosome, long position) =>
        _database.Rows(_root, row => IsBefore(row, chromosome, position)).Select(EntryOf);

    private Entry? Before(string chromosome, long position)
    {
        object?[]? row = _database.LastBefore(_root, row => IsBefore(row, chromosome, position));
        return row is not null && EntryOf(row) is { } entry && entry.Chromosome == chromosome ? entry : null;
    }

    private bool IsBefore(object?[] row, string chromosome, long position)
    {
        Entry entry = EntryOf(row);
        int order = string.CompareOrdinal(entry.Chromosome, chromosome);
        return order < 0 || (order == 0 && entry.Position < position);
    }

    /// <summary>The key is the chromosome, the position, the ID, two alleles and the offset.</summary>
    private Entry EntryOf(object?[] row) =>
        row is [string chromosome, long position, _, _, _, long offset and >= 0, ..]
            ? new Entry(chromosome, position, offset)
            : throw _bytes.Damaged("its table of variants has other columns than bgenix writes");

    private GlmaspuException Unsorted() => _bytes.Damaged("its variants are out of order");

    private sealed record Entry(string Chromosome, long Position, long Offset);
}
