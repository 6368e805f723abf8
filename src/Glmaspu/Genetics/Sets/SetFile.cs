using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Reads sets that list their members: GMT, MAGMA's sets and annotations, REGENIE's set lists, SAIGE's groups, pairs of set and member, and plain lists.</summary>
internal static class SetFile
{
    /// <summary>How many lines can be a title or the header.</summary>
    private const int HeaderSearch = 5;

    private static readonly string[] SetHeadings =
    [
        "set",
        "setid",
        "setname",
        "pathway",
        "geneset",
        "gsname",
        "term",
        "group",
        "gene",
        "geneid",
        "genename",
    ];
    private static readonly string[] VariantHeadings = ["variant", "variantid", "snp", "snpid", "rsid", "marker"];
    private static readonly string[] MemberHeadings =
    [
        .. VariantHeadings,
        "member",
        "variable",
        "column",
        "probe",
        "feature",
        "genesymbol",
        "symbol",
        "gene",
        "geneid",
        "genename",
        "id",
        "name",
    ];

    /// <param name="path">The file.</param>
    /// <param name="expectPathways">Whether the members are genes.</param>
    /// <param name="isGene">Tells a gene from a description, if the genes are known.</param>
    public static SetCollection Read(string path, bool expectPathways, Func<string, bool>? isGene = null)
    {
        var file = new InputFile(path);
        List<ListRow> rows = ListFile.Read(file);
        bool isGmt = file.Extension == ".gmt";

        // The commas between a REGENIE list's variants are not what separates its fields.
        if (!isGmt && rows.Exists(IsCutAtCommas))
            rows = ListFile.Read(file, ' ');
        if (isGmt && rows.TrueForAll(row => row.Cells.Length == 1))
            throw new GlmaspuException(
                $"'{path}' is not GMT, which has a name, a description and genes on each line, separated by tabs."
            );
        List<string> warnings = [];
        IEnumerable<NamedSet> sets = isGmt
            ? Lines(rows, path, FromGmt)
            : ByLayout(rows, path, expectPathways, isGene, warnings);
        return new SetCollection(sets, [path], warnings) is { Count: > 0 } read
            ? read
            : throw new GlmaspuException($"'{path}' has a header but no sets. Check that it was saved whole.");
    }

    /// <summary>The names in a file that has one on each line.</summary>
    public static HashSet<string> ReadNames(string path)
    {
        List<ListRow> rows = ListFile.Read(path);
        int header = rows.FindIndex(0, Math.Min(rows.Count, HeaderSearch), row => VariantColumn(row) >= 0);
        int column = header < 0 ? 0 : VariantColumn(rows[header]);
        rows = rows[(header + 1)..];
        if (rows.Find(row => header < 0 ? Words(row).Length > 1 : row.Cells.Length <= column) is { } odd)
            throw new GlmaspuException(
                $"'{path}', line {odd.Line}: expected one variant, but found {Spelling.Few(odd.Cells)}. With more columns, add a header that has 'variant' or 'ID'."
            );
        return [.. rows.Select(row => header < 0 ? Words(row)[0] : row.Cells[column])];
    }

    /// <summary>A line's fields where any white space separates them, as it does for MAGMA and SAIGE.</summary>
    public static string[] Words(ListRow row) =>
        [.. row.Cells.SelectMany(cell => cell.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))];

    private static int VariantColumn(ListRow row) =>
        ListFile.ColumnNamed(row.Cells, [.. VariantHeadings, "markername", "id", "name"]);

    private static bool IsCutAtCommas(ListRow row) =>
        row.Cells[0].Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, _, var position, _]
        && GeneFile.Position(position) is not null;

    private static IEnumerable<NamedSet> ByLayout(
        List<ListRow> rows,
        string path,
        bool expectPathways,
        Func<string, bool>? isGene,
        List<string> warnings
    )
    {
        bool Most(Func<string[], bool> fits) => rows.Count(row => fits(row.Cells)) * 2 > rows.Count;
        if (rows.TrueForAll(row => row.Cells.Length == 1))
        {
            int header = ListFile.ColumnNamed(rows[0].Cells, MemberHeadings) + 1;
            return
            [
                new NamedSet(Path.GetFileNameWithoutExtension(path), rows.Skip(header).Select(row => row.Cells[0])),
            ];
        }
        if (SaigeGroups.IsOne(rows))
            return Lines(SaigeGroups.VariantLines(rows, path, warnings), path, FromMembers);
        if (Most(cells => GeneFile.MagmaPlace(cells) is not null))
            return Lines(rows, path, row => FromMagmaAnnotation(row, path));
        if (!expectPathways && Most(IsRegenie))
        {
            int header = ListFile.ColumnNamed(rows[0].Cells, "pos", "position") == 2 ? 1 : 0;
            return Lines(rows[header..], path, row => FromRegenie(row, path));
        }

        // MAGMA's sets can have a tab after the name, and spaces between the genes.
        bool listsInOneCell =
            isGene is not null && Most(cells => cells is [_, var list] && list.Contains(' ') && !isGene(list));
        if (
            !listsInOneCell
            && (Most(cells => cells.Length <= 2) || rows.Take(HeaderSearch).Any(row => PairColumns(row) is not null))
        )
            return FromPairs(rows, path);
        if (!listsInOneCell && HasDescriptions(rows, isGene))
            return expectPathways || IsRagged(rows) ? Lines(rows, path, FromGmt) : throw Unknown(path);
        bool listsVariants = Most(cells => cells.Skip(1).All(cell => VariantName.Parse(cell).Chromosome is not null));
        bool holdsLocations = Most(cells =>
            cells is [_, _, var start, var end, ..] && GeneFile.Position(start) <= GeneFile.Position(end)
        );
        if (rows.Find(row => row.Cells.Length == 1) is { } lone)
            warnings.Add(
                $"'{path}', line {lone.Line}: '{lone.Cells[0]}' was read as a set without members. If it is a title, remove it."
            );
        return expectPathways || listsVariants || (IsRagged(rows) && !holdsLocations)
            ? Lines(rows, path, FromMembers)
            : throw Unknown(path);
    }

    private static GlmaspuException Unknown(string path) =>
        new(
            $"'{path}' is not a list of set and member, nor a set file of MAGMA, REGENIE or SAIGE. If it is GMT, name it .gmt; if it holds locations, give it as the genes."
        );

    private static bool IsRagged(List<ListRow> rows) => rows.Exists(row => row.Cells.Length != rows[0].Cells.Length);

    private static bool IsRegenie(string[] cells) =>
        cells is [_, _, var position, var members]
        && GeneFile.Position(position) is not null
        && GeneFile.Position(members) is null;

    /// <summary>
    /// Whether the second field is GMT's description, where MAGMA has the first member. In doubt it is a member: a
    /// description that is taken for one is reported as not found, but a member taken for a description is lost unseen.
    /// </summary>
    private static bool HasDescriptions(List<ListRow> rows, Func<string, bool>? isGene)
    {
        string[][] lines = [.. rows.Select(row => row.Cells).Where(cells => cells.Length > 1)];
        bool Describes(string[] cells) =>
            Cell.IsMissing(cells[1].ToUpperInvariant())
            || cells[1] == cells[0]
            || cells[1].Contains(' ')
            || cells[1].Contains("://", StringComparison.Ordinal);
        return lines.Count(Describes) * 2 > lines.Length
            && (isGene is null || !lines.Any(cells => cells[1] != cells[0] && cells[1].Split(' ').All(isGene)));
    }

    private static NamedSet FromMembers(ListRow row) => new(row.Cells[0], Words(row with { Cells = row.Cells[1..] }));

    /// <summary>MAGMA writes NA for a gene without variants.</summary>
    private static NamedSet FromMagmaAnnotation(ListRow row, string path) =>
        GeneFile.MagmaPlace(row.Cells) is [var chromosome, var start, var end]
            ? new NamedSet(row.Cells[0], Words(row with { Cells = row.Cells[2..] }).Where(variant => variant != "NA"))
            {
                Chromosome = Chromosomes.Bare(chromosome),
                Start = GeneFile.Position(start),
                End = GeneFile.Position(end),
            }
            : throw new GlmaspuException(
                $"'{path}', line {row.Line}: in MAGMA's annotation, a gene's name is followed by chromosome:start:end."
            );

    /// <summary>A set from each line.</summary>
    private static IEnumerable<NamedSet> Lines(List<ListRow> rows, string path, Func<ListRow, NamedSet> parse)
    {
        Dictionary<string, int> seen = [];
        foreach (ListRow row in rows.Where(row => !row.Cells[0].StartsWith('#')))
        {
            if (row.Cells[0].Length == 0)
                throw new GlmaspuException(
                    $"'{path}', line {row.Line}: the set has no name. Name it or remove the line."
                );
            if (!seen.TryAdd(row.Cells[0], row.Line))
                throw new GlmaspuException(
                    $"'{path}', line {row.Line}: the set '{row.Cells[0]}' is already on line {seen[row.Cells[0]]}. Rename or remove one."
                );
            yield return parse(row);
        }
    }

    private static NamedSet FromGmt(ListRow row) => new(row.Cells[0], row.Cells.Skip(2).Where(gene => gene.Length > 0));

    private static NamedSet FromRegenie(ListRow row, string path) =>
        row.Cells is [var name, var chromosome, var at, var members] && GeneFile.Position(at) is { } position
            ? new NamedSet(
                name,
                members.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            )
            {
                Chromosome = Chromosomes.Bare(chromosome),
                Start = position,
                End = position,
            }
            : throw new GlmaspuException(
                $"'{path}', line {row.Line}: a REGENIE set needs a name, a chromosome, a position, and variants separated by commas without spaces."
            );

    /// <summary>Where a header puts the set and the member; null if the row is not such a header.</summary>
    private static (int Set, int Member)? PairColumns(ListRow row)
    {
        int set = ListFile.ColumnNamed(row.Cells, SetHeadings),
            member = ListFile.ColumnNamed([.. row.Cells.Select((cell, at) => at == set ? "" : cell)], MemberHeadings);
        return set >= 0 && member >= 0 ? (set, member) : null;
    }

    private static IEnumerable<NamedSet> FromPairs(List<ListRow> rows, string path)
    {
        int header = rows.FindIndex(0, Math.Min(rows.Count, HeaderSearch), row => PairColumns(row) is not null);
        ((int set, int member), int width) =
            header < 0 ? ((0, 1), 2) : (PairColumns(rows[header])!.Value, rows[header].Cells.Length);
        rows = [.. rows.Skip(header + 1).Where(row => !row.Cells[0].StartsWith('#'))];
        if (
            rows.Find(row =>
                row.Cells.Length > width
                || row.Cells.Length <= Math.Max(set, member)
                || row.Cells[set].Length == 0
                || row.Cells[member].Length == 0
            ) is
            { } odd
        )
            throw new GlmaspuException(
                $"'{path}', line {odd.Line}: expected a set and one member, but found {Spelling.Few(odd.Cells)}. Correct or remove the line."
            );
        return rows.GroupBy(
            row => row.Cells[set],
            row => row.Cells[member],
            (name, members) => new NamedSet(name, members)
        );
    }
}
