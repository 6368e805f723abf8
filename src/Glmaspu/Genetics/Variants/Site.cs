namespace Glmaspu.Genetics;

/// <summary>A record as its file describes it.</summary>
/// <param name="Chromosome">In the file's spelling.</param>
/// <param name="Position">Counted from 1.</param>
/// <param name="Id">Empty or a dot if it has none.</param>
/// <param name="Reference">The reference allele.</param>
/// <param name="Alternates">Separated by commas.</param>
/// <param name="Place">Where its calls are.</param>
internal sealed record Site(
    string Chromosome,
    uint Position,
    string Id,
    string Reference,
    string Alternates,
    RecordPlace Place
);

/// <summary>Where a record's calls are in its file.</summary>
/// <param name="Offset">Their first byte, or in a format that finds records by number, that number from 0.</param>
/// <param name="Length">Their bytes.</param>
/// <param name="Line">The line in a text file, for messages; 0 if it is not known.</param>
internal readonly record struct RecordPlace(long Offset, int Length = 0, int Line = 0);
