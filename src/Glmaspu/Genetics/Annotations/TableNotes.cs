using System.Globalization;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>
/// A table with a row for each variant, or each variant and transcript: VEP's, SnpSift's, CADD's, PLINK 2's frequencies,
/// or REGENIE's annotations and frequencies, which have no header.
/// </summary>
internal sealed class TableNotes
{
    private static readonly string[] NameHeadings =
    [
        "uploadedvariation",
        "variant",
        "variantid",
        "id",
        "snp",
        "rsid",
        "markerid",
        "marker",
        "name",
    ];
    private static readonly string[] PredictedHeadings = ["consequence", "anneffect", "ann0effect", "effect"];
    private static readonly string[] LabelHeadings = [.. PredictedHeadings, "annotation", "anno", "category", "class"];
    private static readonly string[] GeneHeadings = ["gene", "geneid", "anngeneid", "ann0geneid", "set"];
    private static readonly string[] SymbolHeadings = ["symbol", "genesymbol", "genename", "anngene", "ann0gene"];

    private readonly string _path;
    private readonly WantedField? _field;

    /// <summary>Null for REGENIE's layouts.</summary>
    private readonly ListRow? _header;
    private readonly int _width,
        _leastWidth;
    private readonly int _name,
        _gene = -1,
        _symbol = -1,
        _label = -1,
        _value = -1,
        _allele = -1,
        _location = -1,
        _extra = -1;

    /// <summary>The columns of the chromosome, the position and the two alleles; null unless all are there.</summary>
    private readonly int[]? _site;
    private readonly bool _isPredicted;

    /// <summary>The alternate alleles in a table that names its variants by ID, as PLINK 2's frequencies do.</summary>
    private readonly int _alternates = -1;

    public TableNotes(string path, ListRow[] start, WantedField? field)
    {
        (_path, _field) = (path, field);
        if (Array.Find(start, IsHeader) is not { } header)
        {
            string[] first = start[0].Cells;
            _width = _leastWidth = first.Length;
            (_gene, _label, _value) = field is null ? RegenieColumns(start) : (-1, -1, NumberColumn(first, field));
            return;
        }

        int Column(params string[] names) => ListFile.ColumnNamed(header.Cells, names);
        (_header, _width, _site) = (header, header.Cells.Length, SiteColumns(header.Cells));
        (_name, _gene, _symbol) = (Column(NameHeadings), Column(GeneHeadings), Column(SymbolHeadings));
        (_allele, _location, _extra) = (
            Column("allele", "annallele", "ann0allele"),
            Column("location"),
            Column("extra")
        );
        (_label, _isPredicted) = (Column(LabelHeadings), Column(PredictedHeadings) >= 0);
        _alternates = _site is null ? Column("alt") : -1;
        _leastWidth = 1 + (_site?.Max() ?? _name);
        if (field is null && (_label < 0 || Math.Max(_gene, _symbol) < 0))
            throw NoteFile.Fault(
                path,
                header.Line,
                $"annotations need a column 'gene', and one such as 'annotation' or 'Consequence'. The header has {Spelling.Few(header.Cells, 12)}."
            );
        _value = field?.In(header.Cells) ?? -1;
        if (field is { Given: null } && _value < 0 && _width == 2)
            _value = 1 - _name;
        if (field is not null && _value < 0 && _extra < 0)
            throw field.Missing(path, header.Cells);
    }

    public IEnumerable<VariantNote> Read(IEnumerable<ListRow> rows)
    {
        foreach (ListRow row in rows.Where(row => row.Line > (_header?.Line ?? 0)))
        {
            // Joining the files of several chromosomes repeats the header.
            if (_header is not null && row.Cells.SequenceEqual(_header.Cells))
                continue;
            if (row.Cells.Length > _width || row.Cells.Length < _leastWidth)
                throw NoteFile.Fault(
                    _path,
                    row.Line,
                    $"expected {_width} fields, but found {row.Cells.Length}: {Spelling.Few(row.Cells)}. Correct or remove the line."
                );
            foreach (VariantNote note in _field is null ? Annotations(row) : Numbers(row))
                yield return note;
        }
    }

    private static int[]? SiteColumns(string[] header)
    {
        int[] columns =
        [
            ListFile.ColumnNamed(header, "chrom", "chr", "chromosome"),
            ListFile.ColumnNamed(header, "pos", "position", "bp"),
            ListFile.ColumnNamed(header, "ref", "reference"),
            ListFile.ColumnNamed(header, "alt", "alternate"),
        ];
        return columns.Contains(-1) ? null : columns;
    }

    private static bool IsHeader(ListRow row) =>
        row.Cells.Length > 1
        && !row.Cells.Any(cell => cell is [>= '0' and <= '9', ..] && NumberText.IsNumber(cell))
        && (ListFile.ColumnNamed(row.Cells, NameHeadings) >= 0 || SiteColumns(row.Cells) is not null);

    private static string? At(ListRow row, int column) =>
        column >= 0 && column < row.Cells.Length ? VariantNote.Present(row.Cells[column]) : null;

    /// <summary>Variant, gene and annotation. A fourth column is a weight after them, or else a protein domain came third.</summary>
    private (int Gene, int Label, int Value) RegenieColumns(ListRow[] start)
    {
        if (_width < 3)
            throw NoteFile.Fault(
                _path,
                start[0].Line,
                $"annotations have a variant, its gene and its annotation on each line, or a header that names them, but this has {Spelling.Few(start[0].Cells)}."
            );
        bool hasDomain = start.Any(row => At(row, 3) is string fourth && !NumberText.IsNumber(fourth));
        return (1, hasDomain ? 3 : 2, -1);
    }

    private int NumberColumn(string[] first, WantedField field)
    {
        if (field.Given is null && first.Length == 2)
            return 1;
        if (
            int.TryParse(field.Given, CultureInfo.InvariantCulture, out int number)
            && number >= 2
            && number <= first.Length
        )
            return number - 1;
        throw new GlmaspuException(
            $"'{_path}' has no header with a column of variants, so it needs two columns: a variant and its {field.Kind}. With more, give the column's number as the field."
        );
    }

    private string[] NamesOf(ListRow row)
    {
        if (_site is not [_, _, int reference, int alternates])
            return [row.Cells[_name]];
        string start = $"{PlaceOf(row)}:{row.Cells[reference]}";
        return [.. row.Cells[alternates].Split(',').Select(allele => $"{start}:{allele}")];
    }

    /// <summary>As <c>chr:pos</c>. R writes a round position as 1e+05, and pandas can add a decimal point.</summary>
    private string PlaceOf(ListRow row)
    {
        (string chromosome, string text) = (row.Cells[_site![0]], row.Cells[_site[1]]);
        if (VariantNote.Present(text) is null)
            return $"{chromosome}:{text}";
        long position = GeneFile.Position(text)
            ?? throw NoteFile.Fault(_path, row.Line, $"'{text}' is not a position. Correct or remove the line.");
        return FormattableString.Invariant($"{chromosome}:{position}");
    }

    /// <summary>A key's value in VEP's last column, such as <c>SYMBOL=APOB;CADD_PHRED=23</c>.</summary>
    private string? Extra(ListRow row, WantedField key)
    {
        string[][] pairs =
        [
            .. (At(row, _extra) ?? "").Split(';').Select(pair => pair.Split('=', 2)).Where(pair => pair.Length == 2),
        ];
        return key.In([.. pairs.Select(pair => pair[0])]) is int at and >= 0 ? pairs[at][1] : null;
    }

    private string? AlleleOf(ListRow row) =>
        _allele >= 0 && _allele < row.Cells.Length && row.Cells[_allele].Length > 0 ? row.Cells[_allele] : null;

    private IEnumerable<VariantNote> Numbers(ListRow row)
    {
        string? value = _value >= 0 ? At(row, _value) : Extra(row, _field!);
        string[] names = NamesOf(row);
        if (
            At(row, _alternates)?.Split(',') is { } alleles
            && value?.Split(',') is { } each
            && (alleles.Length == 1 || each.Length == alleles.Length)
        )
            return alleles.Select(
                (allele, k) =>
                    new VariantNote(row.Line, names[0])
                    {
                        Allele = allele,
                        Value = alleles.Length == 1 ? value : each[k],
                    }
            );
        if (names is [string only])
            return
            [
                new(row.Line, only)
                {
                    Value = value,
                    Allele = AlleleOf(row),
                    Location = At(row, _location),
                },
            ];
        string[] values = value?.Split(',') ?? [];
        return values.Length == names.Length
            ? names.Zip(values, (name, own) => new VariantNote(row.Line, name) { Value = own })
            : names.Select(name => new VariantNote(row.Line, AlleleOf(row) is null ? null : name)
            {
                Value = value,
                Allele = AlleleOf(row),
            });
    }

    private IEnumerable<VariantNote> Annotations(ListRow row)
    {
        string? symbols = At(row, _symbol) ?? (_extra < 0 ? null : Extra(row, new("SYMBOL", [], "")));
        string? genes = At(row, _gene) ?? symbols;

        // SnpSift can put all of a variant's transcripts on one line, in lists that run side by side.
        int transcripts = _isPredicted ? genes?.Split(',').Length ?? 1 : 1;
        string? Item(string? list, int transcript)
        {
            if (list is null || transcripts == 1)
                return list;
            string[] items = list.Split(',');
            return items.Length == transcripts
                ? items[transcript]
                : throw NoteFile.Fault(
                    _path,
                    row.Line,
                    $"'{list}' does not have one item for each of the genes '{genes}'."
                );
        }

        string[] names = NamesOf(row);
        for (int transcript = 0; transcript < transcripts; transcript++)
        {
            string? allele = Item(AlleleOf(row), transcript);
            // Of several alternate alleles, the finder keeps the one that fits.
            string? name =
                names.Length == 1 ? names[0]
                : allele is null ? null
                : PlaceOf(row);
            yield return new(row.Line, name)
            {
                Allele = allele,
                Location = At(row, _location),
                Gene = VariantNote.Present(Item(genes, transcript)),
                Symbol = VariantNote.Present(Item(symbols, transcript)),
                Label = Item(At(row, _label), transcript),
                IsPredicted = _isPredicted,
            };
        }
    }
}
