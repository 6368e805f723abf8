using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Reads sets that list their members: GMT, REGENIE set lists, pairs of set and member, and plain lists.</summary>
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
    private static readonly string[] MemberHeadings =
    [
        "variant",
        "variantid",
        "snp",
        "snpid",
        "rsid",
        "marker",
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

    public static SetCollection Read(string path, bool expectPathways)
    {
        List<ListRow> rows = ListFile.Read(path);
        bool isGmt = new InputFile(path).Extension == ".gmt";

        // The commas between a REGENIE list's variants are not what separates its fields.
        if (
            !isGmt
            && rows.Exists(row =>
                row.Cells[0].Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, _, var position, _]
                && GeneFile.Position(position) is not null
            )
        )
            rows = ListFile.Read(path, ' ');
        if (isGmt && rows.TrueForAll(row => row.Cells.Length == 1))
            throw new GlmaspuException(
                $"'{path}' is not GMT, which has a name, a description and genes on each line, separated by tabs."
            );

        bool Most(Func<string[], bool> fits) => rows.Count(row => fits(row.Cells)) * 2 > rows.Count;
        IEnumerable<NamedSet> sets;
        if (isGmt)
            sets = Lines(rows, path, FromGmt);
        else if (rows.TrueForAll(row => row.Cells.Length == 1))
            sets =
            [
                new NamedSet(
                    Path.GetFileNameWithoutExtension(path),
                    rows.Select(row => row.Cells[0]).Skip(ListFile.ColumnNamed(rows[0].Cells, MemberHeadings) + 1)
                ),
            ];
        else if (
            !expectPathways
            && Most(cells =>
                cells is [_, _, var position, var members]
                && GeneFile.Position(position) is not null
                && GeneFile.Position(members) is null
            )
        )
            sets = Lines(rows[(ListFile.ColumnNamed(rows[0].Cells, "pos", "position") == 2 ? 1 : 0)..], path, row =>
                FromRegenie(row, path)
            );
        else if (Most(cells => cells.Length <= 2) || rows.Take(HeaderSearch).Any(row => PairColumns(row) is not null))
            sets = FromPairs(rows, path);
        else if (expectPathways || rows.DistinctBy(row => row.Cells.Length).Count() > 2)
            sets = Lines(rows, path, FromGmt);
        else
            throw new GlmaspuException(
                $"'{path}' is not a list of set and member, nor a REGENIE set list. If it is GMT, name it .gmt; if it holds locations, give it as the genes."
            );
        return new SetCollection(sets, [path]) is { Count: > 0 } read
            ? read
            : throw new GlmaspuException($"'{path}' has a header but no sets. Check that it was saved whole.");
    }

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
