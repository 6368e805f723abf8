using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>Reads one file into a DataFrame.</summary>
internal sealed class TableReader
{
    private readonly string _path;
    private readonly TableOptions _options;
    private readonly Func<RowReader> _open;
    private readonly TableLayout _layout;
    private readonly ColumnBuilder _builder;
    private readonly char _mark;
    private readonly List<(string Column, string Cause)> _unread = [];
    private readonly List<string> _notes = [],
        _warnings = [];

    private TableReader(InputFile file, TableOptions options)
    {
        (_path, _options) = (file.Path, options);
        char? separator = null;
        switch (file.Peek(4))
        {
            case var _ when Workbook.IsWorkbook(file):
                List<string[]> sheet = Workbook.ReadSheet(file, options.Sheet, _notes);
                _open = () => new StoredRows(sheet);
                break;
            case var _ when options.Sheet is not null:
                throw new GlmaspuException(
                    $"'{_path}' is not a workbook, so it has no sheet '{options.Sheet}'. Leave the sheet out."
                );
            case [(byte)'P', (byte)'A', (byte)'R', (byte)'1']
                when file.Peek(5) is not [.., >= (byte)' ' or (byte)'\t' or (byte)'\n' or (byte)'\r']:
                IEnumerable<string[]> stored = ParquetTable.Read(file, _unread);
                _open = () => new StoredRows(stored);
                options = options with { HeaderLine = 1 };
                break;
            default:
                separator = options.Separator ?? Separators.Detect(file);
                _open = () => Separators.Open(file, separator.Value);
                break;
        }

        using (RowReader rows = _open())
            _layout = new TableLayout(rows, file, options, spaced: separator == ' ');

        // A workbook's typed numbers arrive with points, and a semicolon is the separator of those who write decimal commas.
        char[] marks =
            options.DecimalMark is { } given ? [given]
            : separator is null ? ['.']
            : _layout.MarksInUse();
        _mark = marks.FirstOrDefault('.');
        if (
            marks.Length == 0
            && separator == ';'
            && Enumerable.Range(0, _layout.Names.Length).SelectMany(_layout.SampleOf).Any(NumberText.HasDecimalComma)
        )
            marks = [_mark = ','];
        bool plinkStyle = SampleIds.IsPlinkName(_layout.Names[0]);
        _builder = new ColumnBuilder(
            _path,
            marks,
            options.DecimalMark is not null,
            options.MinusNineIsMissing ?? (plinkStyle ? true : null)
        );
    }

    public static LoadedTable Read(string path, TableOptions options)
    {
        if (options.DecimalMark is not (null or '.' or ','))
            throw new GlmaspuException($"The decimal mark is a point or a comma, not '{options.DecimalMark}'.");
        if (options.HeaderLine < 0)
            throw new GlmaspuException(
                $"The header line counts from 1, with 0 for none, so it cannot be {options.HeaderLine}."
            );
        var file = new InputFile(path, options.Encoding);
        LoadedTable table = InputFile.Guard(path, () => new TableReader(file, options).Load());
        return file.HasLegacyText
            ? table with
            {
                Warnings =
                [
                    .. table.Warnings,
                    $"'{path}' is not all UTF-8, and the rest was read as Windows-1252. If names look wrong, give its encoding.",
                ],
            }
            : table;
    }

    private LoadedTable Load()
    {
        if (_layout.TitleLines > 0)
            _notes.Add(
                $"'{_path}': the column names were taken from line {_layout.FirstLine - 1}, and the lines above were skipped."
            );
        if (!_layout.HasHeader && !_layout.IsPedigree && _options.HeaderLine is null)
            _warnings.Add(
                $"'{_path}' has no header, so its columns were named as in PLINK: {Spelling.Few(_layout.Names)}."
            );
        List<DataFrameColumn> columns = _options.Transpose ? ColumnsFromRows() : Columns();
        if (
            columns.GroupBy(column => column.Name).Where(same => same.Count() > 1).Select(same => same.Key).ToArray()
            is [_, ..] repeated
        )
            throw new GlmaspuException(
                $"'{_path}' has more than one {(_options.Transpose ? "row" : "column")} named {Spelling.Few(repeated)}. Rename or remove the duplicates."
            );
        _builder.Report(_notes, _warnings);
        if (_layout.IsPedigree)
            PlinkCodes.ApplyToPedigree(columns, _path, _notes, _warnings);
        else if (_layout.OxfordTypes is not null)
            PlinkCodes.ApplyToOxford(columns, _path, _notes);
        else
            _warnings.AddRange(PlinkCodes.Doubts(columns, _path));
        if (_layout.OxfordTypes is { } types)
            WarnOfNumberedCategories(columns, types);
        _warnings.AddRange(_unread.Select(column => column.Cause));
        return new LoadedTable(new DataFrame(columns), _notes, _warnings) { Unread = _unread };
    }

    /// <summary>With two values, numbers and categories give the same fit.</summary>
    private void WarnOfNumberedCategories(List<DataFrameColumn> columns, string[] types)
    {
        string[] discrete = [.. _layout.Names.Where((_, j) => types[j] == "D")];
        foreach (
            DataFrameColumn column in columns.Where(column =>
                discrete.Contains(column.Name) && column.IsNumericColumn()
            )
        )
        {
            if (ColumnValues.Texts(column).OfType<string>().Distinct().Count() > 2)
                _warnings.Add(
                    $"'{_path}' marks '{column.Name}' as discrete, and its values are numbers. As a covariate, write factor({column.Name})."
                );
        }
    }

    private bool IsId(string name) =>
        SampleIds.IsIdName(name) || name.Equals(_options.IdColumn?.Trim(), StringComparison.OrdinalIgnoreCase);

    private CellGrid Scan(IEnumerable<int> textColumns)
    {
        using RowReader rows = _open();
        var grid = new CellGrid(rows, _layout, _path, _mark, textColumns, keepWordyRows: _options.Transpose);
        if (grid.Numbers.Count == 0)
            throw new GlmaspuException($"'{_path}' has column names but no rows. Check that it was saved whole.");
        return grid;
    }

    private List<DataFrameColumn> Columns()
    {
        string[] names = _layout.Names;
        CellGrid grid = Scan(
            Enumerable
                .Range(0, names.Length)
                .Where(j =>
                    names[j].Length == 0
                    || IsId(names[j])
                    || _layout.SampleOf(j).Any(cell => !NumberText.TryParse(cell, _mark, out _))
                )
        );
        if (grid.WordyColumns.Count > 0)
            grid = Scan([.. grid.ColumnText.Keys, .. grid.WordyColumns]);
        if (_layout.HasShortHeader)
            RequireRowNames(grid);

        byte[][] buffers = ByColumn(grid.Numbers, names.Length);
        List<DataFrameColumn> columns = [];
        for (int j = 0; j < names.Length; j++)
        {
            List<string?>? text = grid.ColumnText.GetValueOrDefault(j);
            if (names[j].Length == 0 && text!.All(cell => cell is null))
                continue;
            string name =
                names[j].Length > 0 ? names[j]
                : columns.Count == 0 ? SampleIds.RowNames
                : $"V{j + 1}";
            columns.Add(
                text is null ? _builder.FromNumbers(name, buffers[j])
                : IsId(name) ? new StringDataFrameColumn(name, text)
                : _builder.FromText(name, text, row => grid.Lines[row])
            );
        }
        return columns;
    }

    /// <summary>A header can also be one field short by mistake, which would put every name over the wrong column.</summary>
    private void RequireRowNames(CellGrid grid)
    {
        string[] names = _layout.Names;
        List<string?> first = grid.ColumnText[0];
        bool areTheIds =
            IsId(names[1])
            && !first.SequenceEqual(grid.ColumnText[1])
            && !first.TrueForAll(name => int.TryParse(name, out _));
        if (areTheIds || first.Distinct().Count() < first.Count)
        {
            throw new GlmaspuException(
                $"'{_path}', line {grid.Lines[0]}: the row has {names.Length} fields, but the header has {names.Length - 1}, and the first column does not look like row names. Add the missing name, or quote values that hold the separator."
            );
        }
        _notes.Add($"'{_path}': the header is one field short, so the first column was read as row names, as in R.");
    }

    private List<DataFrameColumn> ColumnsFromRows()
    {
        string[] names = _layout.Names;
        int label = Enumerable.Range(0, names.Length).FirstOrDefault(j => _layout.SampleOf(j).Any());

        // Columns of words after the variables' names, such as a GCT file's Description, are not samples.
        int[] annotations =
        [
            .. Enumerable
                .Range(label + 1, names.Length - label - 1)
                .TakeWhile(j => _layout.SampleOf(j).Any() && !_layout.SampleOf(j).Any(NumberText.IsNumber)),
        ];
        if (label + 1 + annotations.Length == names.Length)
            annotations = [];
        if (annotations.Length > 0)
            _warnings.Add(
                $"'{_path}': {Spelling.Few(annotations.Select(j => names[j]))} held no numbers, and did not become samples."
            );

        CellGrid grid = Scan([label, .. annotations]);
        int[] samples =
        [
            .. Enumerable
                .Range(0, names.Length)
                .Skip(label + 1 + annotations.Length)
                .Where(j => names[j].Length > 0 || grid.Numbers.Any(row => !double.IsNaN(row[j]))),
        ];
        List<DataFrameColumn> columns =
        [
            new StringDataFrameColumn(
                IsId(names[label]) && names[label] is not "FID" ? names[label] : "id",
                samples.Select(j => names[j].Length > 0 ? names[j] : null)
            ),
        ];
        for (int i = 0; i < grid.Numbers.Count; i++)
        {
            int line = grid.Lines[i];
            string name = grid.ColumnText[label][i]
                ?? throw new GlmaspuException($"'{_path}', line {line}: the row has no name. Name it or remove it.");
            if (grid.RowText.TryGetValue(i, out string?[]? row))
            {
                string?[] text = Array.ConvertAll(samples, j => row[j]);
                columns.Add(
                    IsId(name) ? new StringDataFrameColumn(name, text) : _builder.FromText(name, text, _ => line)
                );
                continue;
            }
            double[] numbers = grid.Numbers[i];
            columns.Add(
                _builder.FromNumbers(
                    name,
                    MemoryMarshal.AsBytes(Array.ConvertAll(samples, j => numbers[j]).AsSpan()).ToArray()
                )
            );
        }
        return columns;
    }

    /// <summary>Turns rows into columns a few at a time, so that both sides stay in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[][] ByColumn(List<double[]> rows, int width)
    {
        const int Tile = 256;
        byte[][] buffers = new byte[width][];
        for (int j = 0; j < width; j++)
            buffers[j] = GC.AllocateUninitializedArray<byte>(checked(rows.Count * sizeof(double)), pinned: true);
        for (int first = 0; first < rows.Count; first += Tile)
        {
            ReadOnlySpan<double[]> tile = CollectionsMarshal
                .AsSpan(rows)
                .Slice(first, Math.Min(Tile, rows.Count - first));
            for (int j = 0; j < width; j++)
            {
                Span<double> column = MemoryMarshal.Cast<byte, double>(buffers[j].AsSpan()).Slice(first, tile.Length);
                for (int i = 0; i < tile.Length; i++)
                    column[i] = tile[i][j];
            }
        }
        return buffers;
    }
}
