using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Reads gene locations.</summary>
internal static class GeneFile
{
    private static readonly Layout Magma = new(Name: 0, Chromosome: 1, Start: 2, End: 3, Alias: 5),
        ChromosomeFirst = new(Name: 3, Chromosome: 0, Start: 1, End: 2);

    public static SetCollection Read(string path, int window)
    {
        var file = new InputFile(path);
        if (file.Peek(2) is [0x6C, 0x1B])
            throw new GlmaspuException(
                $"'{path}' holds PLINK genotypes, not gene locations. Give it as the genotypes."
            );
        List<ListRow> rows = ListFile.Read(path, refuseTotals: true);
        bool isBed = file.Extension == ".bed" || rows.Exists(IsBrowserLine);
        rows.RemoveAll(IsBrowserLine);

        // A line above the data is a title or the header. One with a position where the data has one is data, however malformed.
        List<ListRow> above =
        [
            .. rows.TakeWhile(row =>
                row.Cells.Count(cell => Position(cell) is not null)
                < (row.Cells.Length == rows[^1].Cells.Length ? 1 : 2)
            ),
        ];
        rows = rows[above.Count..];
        if (rows.Count == 0)
            throw new GlmaspuException(
                $"'{path}' has no gene locations. Each line needs a name, a chromosome, a start and an end."
            );
        Layout? named = above.Select(row => FromHeader(row.Cells)).LastOrDefault(layout => layout is not null);
        isBed |= above.Exists(row => ListFile.ColumnNamed(row.Cells, "chromstart", "txstart") >= 0);
        Layout layout = named ?? (rows.Count(FitsMagma) * 2 > rows.Count ? Magma : ChromosomeFirst);
        isBed &= layout != Magma;

        List<string> warnings = [];
        if (layout == ChromosomeFirst && !isBed)
            warnings.Add(
                $"'{path}' was read as chromosome, start, end and name, counting from 1 as PLINK does. If it is BED, whose starts count from 0, name it .bed."
            );
        if (named is null && above.Count > 0)
            warnings.Add($"'{path}': what is above line {rows[0].Line} was skipped as a title or header.");
        var genes = rows.Select(row => Parse(row, layout, isBed, path)).GroupBy(gene => gene.Name).ToList();
        if (genes.Where(parts => parts.Count() > 1).Select(parts => parts.Key).ToArray() is [_, ..] repeated)
            warnings.Add(
                $"'{path}': a name on several lines is one set that covers them all: {Spelling.Few(repeated)}."
            );
        return new SetCollection(
            genes.Select(parts => new NamedSet(
                parts.Key,
                [parts.Key],
                [
                    .. parts.Select(part =>
                        part.Region with
                        {
                            Start = Math.Max(1, part.Region.Start - window),
                            End = part.Region.End + window,
                        }
                    ),
                ]
            )
            {
                Alias = parts.First().Alias,
            }),
            [path],
            warnings
        );
    }

    /// <summary>A whole number, also as R (1e+05) and spreadsheets (1,234,567) write it.</summary>
    public static long? Position(string text) =>
        ((char[])['.', ','])
            .Select(mark =>
                NumberText.TryParseFormatted(
                    text.TrimStart('0') is [>= '1' and <= '9', ..] digits ? digits : text,
                    mark,
                    out double value
                )
                    ? value
                    : -1
            )
            .Where(value => value is >= 0 and <= uint.MaxValue && double.IsInteger(value))
            .Max(value => (long?)value);

    private static bool IsBrowserLine(ListRow row) => row.Cells[0].Split(' ')[0] is "track" or "browser";

    /// <summary>Genes can be numbered, so what tells the layouts apart is that the second field is too small to be a position.</summary>
    private static bool FitsMagma(ListRow row) =>
        row.Cells is [_, var chromosome, var start, var end, ..]
        && Position(chromosome) is null or < 100
        && Position(start) is not null
        && Position(end) is not null;

    private static Layout? FromHeader(string[] header)
    {
        int chromosome = ListFile.ColumnNamed(
            header,
            "chr",
            "chrom",
            "chromosome",
            "chromosomename",
            "chromosomescaffoldname",
            "seqnames",
            "seqname"
        );
        int start = ListFile.ColumnNamed(
            header,
            "start",
            "chromstart",
            "txstart",
            "startposition",
            "genestart",
            "genestartbp",
            "startbp"
        );
        int end = ListFile.ColumnNamed(
            header,
            "end",
            "stop",
            "chromend",
            "txend",
            "endposition",
            "geneend",
            "geneendbp",
            "endbp"
        );
        int name = ListFile.ColumnNamed(header, "gene", "name", "genename", "symbol", "hgncsymbol", "geneid", "id");
        if (name < 0)
            name = Enumerable.Range(0, header.Length + 1).Except([chromosome, start, end]).First();
        return chromosome < 0 || start < 0 || end < 0 ? null : new Layout(name, chromosome, start, end);
    }

    private static (string Name, string? Alias, Region Region) Parse(
        ListRow row,
        Layout layout,
        bool isBed,
        string path
    )
    {
        string? Field(int at) => row.Cells.ElementAtOrDefault(at) is { Length: > 0 } cell ? cell : null;
        GlmaspuException Bad(string cause) => new($"'{path}', line {row.Line}: {cause}. Correct or remove the line.");
        long Number(int at, string what) =>
            Position(Field(at) ?? throw Bad($"there is no {what}"))
            ?? throw Bad($"the {what} '{Field(at)}' is not a position");

        string chromosome = Field(layout.Chromosome) ?? throw Bad("there is no chromosome");
        var region = new Region(
            Position(chromosome) is { } number ? Cell.TextOf(number) : Chromosomes.Bare(chromosome),
            Number(layout.Start, "start"),
            Number(layout.End, "end")
        );
        if (region.End < region.Start)
            throw Bad($"the end, {region.End}, is before the start, {region.Start}");
        if (isBed)
            region = region with { Start = region.Start + 1 };
        string name =
            Field(layout.Name) is not (null or ".") and string given ? given
            : isBed ? $"{region.Chromosome}:{region.Start}-{region.End}"
            : throw Bad("there is no name");
        return (name, Field(layout.Alias), region);
    }

    /// <summary>Which field holds what, counted from 0.</summary>
    private sealed record Layout(int Name, int Chromosome, int Start, int End, int Alias = -1);
}
