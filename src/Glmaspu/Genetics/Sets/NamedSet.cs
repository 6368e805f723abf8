using Glmaspu.Genetics;

namespace Glmaspu;

/// <summary>A gene, a pathway, a chromosome or a list: something that names variants or table columns.</summary>
public sealed class NamedSet
{
    internal NamedSet(string name, IEnumerable<string> members, IReadOnlyList<Region>? regions = null)
    {
        (Name, Members, Regions) = (name, [.. members.Distinct()], regions);
        if (regions is [var first, ..] && regions.All(region => region.Chromosome == first.Chromosome))
            (Chromosome, Start, End) = (
                first.Chromosome,
                regions.Min(region => region.Start),
                regions.Max(region => region.End)
            );
    }

    /// <summary>The set's name in its file.</summary>
    public string Name { get; }

    /// <summary>The distinct genes, variants or columns that the set lists. A gene lists itself.</summary>
    internal IReadOnlyList<string> Members { get; }

    /// <summary>Where its variants lie; null if <see cref="Members"/> names them.</summary>
    internal IReadOnlyList<Region>? Regions { get; }

    /// <summary>Other names, such as the symbol of a gene that is listed by number.</summary>
    internal IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>A pathway's genes, those without a location with no regions; null for other sets.</summary>
    internal IReadOnlyList<NamedSet>? Genes { get; init; }

    /// <summary>The build of its <see cref="Regions"/>, if their file reveals it.</summary>
    internal GenomeBuild? Build { get; init; }

    /// <summary>Given by its collection; null for a region or a list of variants.</summary>
    internal SetOrigin? Origin { get; set; }

    /// <summary>Null unless the set lies on one chromosome.</summary>
    internal string? Chromosome { get; init; }

    /// <summary>The first position, counted from 1, a gene's window included.</summary>
    internal long? Start { get; init; }

    internal long? End { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
