using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>A table, with what the user should know about how it was read.</summary>
internal sealed record LoadedTable(DataFrame Data, IReadOnlyList<string> Notes, IReadOnlyList<string> Warnings)
{
    /// <summary>The file's columns that are not in the table, each with a sentence that says why.</summary>
    public IReadOnlyList<(string Column, string Cause)> Unread { get; init; } = [];

    /// <summary>How its rows were chosen or recoded, as sentences for a methods paragraph.</summary>
    public IReadOnlyList<string> Steps { get; init; } = [];
}
