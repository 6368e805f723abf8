using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>A gene as it is drawn: without its window, and with the exons of all its transcripts.</summary>
/// <param name="Name">Its name in its file.</param>
/// <param name="Span">From its first base to its last.</param>
/// <param name="Strand">'+' or '-'; null if the file does not say.</param>
/// <param name="Exons">Empty if the file has none.</param>
internal sealed record GeneShape(string Name, Region Span, char? Strand, IReadOnlyList<Region> Exons);

/// <summary>The genes of one file.</summary>
/// <param name="Path">The file.</param>
/// <param name="Parts">Its lines.</param>
/// <param name="Window">The base pairs that its sets add on both sides.</param>
/// <param name="Build">If the file reveals it.</param>
internal sealed record GeneMap(string Path, IReadOnlyList<GenePart> Parts, int Window, GenomeBuild? Build)
{
    /// <summary>The genes that overlap a region.</summary>
    public GeneShape[] Within(Region region, Chromosomes naming)
    {
        string wanted = naming.Identify(region.Chromosome).Name;
        GenePart[] near =
        [
            .. Parts.Where(part =>
                part.Region.Start <= region.End
                && part.Region.End >= region.Start
                && naming.Identify(part.Region.Chromosome).Name == wanted
            ),
        ];
        ILookup<string, Region>? annotated = near is [var first, ..]
            ? AnnotatedExons(region with { Chromosome = first.Region.Chromosome })
            : null;
        GeneShape ShapeOf(IGrouping<string, GenePart> same) =>
            new(
                same.Key,
                region with
                {
                    Start = same.Min(part => part.Region.Start),
                    End = same.Max(part => part.Region.End),
                },
                same.First().Strand,
                Region.Joined(
                    same.SelectMany(part => part.Exons?.Of(part.Region) ?? annotated?[part.Id ?? part.Name] ?? [])
                )
            );
        return [.. near.GroupBy(part => part.Name).Select(ShapeOf)];
    }

    /// <summary>A GTF file has millions of exons, which only a plot needs, so it is read again for them. A pipe cannot be.</summary>
    private ILookup<string, Region>? AnnotatedExons(Region region) =>
        new FileInfo(Path) is { Exists: true, Length: > 0 }
        && new InputFile(Path) is var file
        && GeneAnnotation.IsOne(file)
            ? InputFile.Guard(Path, () => GeneAnnotation.Exons(file, region))
            : null;
}

/// <summary>The two cells in which a transcript's line lists its exons, counted from 0.</summary>
/// <param name="First">UCSC's starts, or BED's sizes.</param>
/// <param name="Second">UCSC's ends, or BED's offsets.</param>
/// <param name="IsBed">Which of the two.</param>
internal sealed record ExonCells(string First, string Second, bool IsBed)
{
    public IEnumerable<Region> Of(Region transcript) =>
        Numbers(First)
            .Zip(Numbers(Second), (first, second) =>
                IsBed
                    ? transcript with
                    {
                        Start = transcript.Start + second,
                        End = transcript.Start + second + first - 1,
                    }
                    : transcript with
                    {
                        Start = first + 1,
                        End = second,
                    }
            )
            .Where(exon => exon.Start >= transcript.Start && exon.Start <= exon.End && exon.End <= transcript.End);

    private static IEnumerable<long> Numbers(string cell) =>
        cell.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(GeneFile.Position).OfType<long>();
}
