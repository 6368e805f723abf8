using System.Globalization;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Reads gene locations.</summary>
internal static class GeneFile
{
    private static readonly Layout Magma = new(Name: 0, Chromosome: 1, Start: 2, End: 3, Alias: 5);
    private static readonly Layout ChromosomeFirst = new(Name: 3, Chromosome: 0, Start: 1, End: 2);

    /// <summary>UCSC's tables of transcripts: refFlat, and refGene with its leading bin.</summary>
    private static readonly Layout[] Ucsc =
    [
        new(Name: 12, Chromosome: 2, Start: 4, End: 5) { ListsTranscripts = true },
        new(Name: 0, Chromosome: 2, Start: 4, End: 5) { ListsTranscripts = true },
    ];

    private static readonly string[] NameHeadings =
    [
        "gene",
        "name",
        "genename",
        "externalgenename",
        "symbol",
        "genesymbol",
        "hgncsymbol",
        "geneid",
        "id",
    ];

    public static SetCollection Read(string path, int window)
    {
        var file = new InputFile(path);
        if (file.Peek(2) is [0x6C, 0x1B])
            throw new GlmaspuException(
                $"'{path}' holds PLINK genotypes, not gene locations. Give it as the genotypes."
            );
        return InputFile.Guard(path, () =>
            GeneAnnotation.IsOne(file) ? GeneAnnotation.Read(file, window) : ReadTable(file, window)
        );
    }

    /// <summary>The place in a line of MAGMA's .genes.annot, which has a gene, <c>chr:start:end</c> and its variants.</summary>
    public static string[]? MagmaPlace(string[] cells) =>
        cells is [_, var place, ..]
        && place.Split(':') is [_, var start, var end] parts
        && Position(start) is not null
        && Position(end) is not null
            ? parts
            : null;

    private static SetCollection ReadTable(InputFile file, int window)
    {
        string path = file.Path;
        List<string> warnings = [];
        List<string> comments = [];
        List<ListRow> rows = ListFile.Read(file, refuseTotals: true, comments: comments);
        if (rows.TrueForAll(row => MagmaPlace(row.Cells) is not null))
        {
            rows = rows.ConvertAll(row => row with { Cells = [row.Cells[0], .. MagmaPlace(row.Cells)!] });
            warnings.Add(
                $"'{path}': the genes' places were used, not their lists of variants. For those, give it as the sets."
            );
        }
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
        isBed |= above.Exists(row => ListFile.ColumnNamed(row.Cells, "chromstart") >= 0);
        Layout layout = named ?? Unnamed(rows);
        isBed = (isBed && layout != Magma) || layout.ListsTranscripts;

        if (layout == ChromosomeFirst && !isBed)
            warnings.Add(
                $"'{path}' was read as chromosome, start, end and name, counting from 1 as PLINK does. If it is BED, whose starts count from 0, name it .bed."
            );
        if (named is null && above.Count > 0)
            warnings.Add($"'{path}': what is above line {rows[0].Line} was skipped as a title or header.");
        List<GenePart> parts = rows.ConvertAll(row => Parse(row, layout, isBed, path));
        string[] repeated =
        [
            .. parts
                .DistinctBy(part => (part.Name, part.Id, part.Alias, part.Region))
                .CountBy(part => (part.Name, part.Id))
                .Where(same => same.Value > 1)
                .Select(same => same.Key.Name),
        ];
        if (repeated.Length > 0 && !layout.ListsTranscripts)
            warnings.Add(
                $"'{path}': a name on several lines is one set that covers them all: {Spelling.Few(repeated)}."
            );
        return GenePart.Collect(parts, window, path, comments, warnings);
    }

    private static Layout Unnamed(List<ListRow> rows)
    {
        bool Most(Func<ListRow, bool> fits) => rows.Count(fits) * 2 > rows.Count;
        if (Most(row => row.Cells is [_, _, _, "+" or "-", _, _, _, _, _, _, _, ..]))
            return Ucsc.First(layout => layout.Name < rows[^1].Cells.Length);
        return Most(FitsMagma) ? Magma : ChromosomeFirst;
    }

    /// <summary>A whole number, also as R (1e+05) and spreadsheets (1,234,567) write it.</summary>
    public static long? Position(string text) =>
        uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out uint plain)
            ? plain
            : FormattedPosition(text);

    private static long? FormattedPosition(string text) =>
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
        if (chromosome < 0 || start < 0 || end < 0)
            return null;

        // In UCSC's tables, "name" is the transcript's.
        bool listsTranscripts = ListFile.ColumnNamed(header, "txstart") == start;
        int id = ListFile.ColumnNamed(header, "genestableid", "ensemblgeneid", "genestableidversion");
        int name = ListFile.ColumnNamed(
            header,
            [.. listsTranscripts ? ["genename", "name2"] : Array.Empty<string>(), .. NameHeadings]
        );
        if (name < 0)
            name = id >= 0 ? id : Enumerable.Range(0, header.Length + 1).Except([chromosome, start, end]).First();
        int alias = ListFile.ColumnNamed(header, "geneid", "entrezgeneid", "ncbigeneformerlyentrezgeneid");
        return new Layout(name, chromosome, start, end, alias) { Id = id, ListsTranscripts = listsTranscripts };
    }

    private static GenePart Parse(ListRow row, Layout layout, bool isBed, string path)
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
        string? name = Field(layout.Name) is not (null or ".") and string given ? given : null;

        // BioMart leaves the name of a new gene empty, and R then writes NA.
        if (Field(layout.Id) is { } id && (name is null || Cell.IsMissing(name)))
            name = id;
        name ??= isBed ? $"{region.Chromosome}:{region.Start}-{region.End}" : throw Bad("there is no name");
        return new GenePart(name, region)
        {
            Id = Field(layout.Id),
            Alias = Field(layout.Alias),
            Strand = Array.Find(row.Cells, cell => cell is "+" or "-")?[0],
            Exons =
                layout.ListsTranscripts
                && Field(layout.Start + 5) is string starts
                && Field(layout.Start + 6) is string ends
                    ? new(starts, ends, IsBed: false)
                : isBed && Field(10) is string sizes && Field(11) is string offsets ? new(sizes, offsets, IsBed: true)
                : null,
        };
    }

    /// <summary>Which field holds what, counted from 0.</summary>
    private sealed record Layout(int Name, int Chromosome, int Start, int End, int Alias = -1)
    {
        public int Id { get; init; } = -1;

        /// <summary>Whether it is one of UCSC's tables, which have a line for each transcript and count starts from 0.</summary>
        public bool ListsTranscripts { get; init; }
    }
}
