using Glmaspu.Numerics;

namespace Glmaspu.Data;

/// <summary>The variables of a set on the analysed subjects, read a column at a time so that a large set need not fit in memory.</summary>
internal interface IColumnSource
{
    /// <summary>One distinct name per variable.</summary>
    IReadOnlyList<string> Names { get; }

    /// <summary>Variables that were asked for and are not among <see cref="Names"/>.</summary>
    IReadOnlyList<DroppedVariable> Dropped => [];

    /// <summary>Facts that belong beside the result, such as how many samples matched.</summary>
    IReadOnlyList<string> Notes => [];

    IReadOnlyList<string> Warnings => [];

    /// <summary>Where a variable lies and which allele is counted; null unless it is a variant.</summary>
    Locus? LocusOf(int column) => null;

    /// <summary>Fills one value per subject, NaN where missing. Safe to call from several threads.</summary>
    void Read(int column, Span<double> values);

    /// <summary>The variable in its compact form, if the source holds it so; null if it must be read.</summary>
    CompactColumn? Compact(int column) => null;
}
