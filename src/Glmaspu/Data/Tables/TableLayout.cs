namespace Glmaspu.Data;

/// <summary>What the first rows of a table show: where its header is, its column names and its decimal mark.</summary>
internal sealed class TableLayout
{
    private const int SampleRows = 200,
        SampleCells = 100_000;

    private readonly List<SampleRow> _sample = [];

    public TableLayout(RowReader rows, InputFile file, TableOptions options, bool spaced)
    {
        for (
            int cells = 0;
            _sample.Count < SampleRows && (cells < SampleCells || _sample.Count < 5) && rows.MoveNext();

        )
        {
            if (
                rows.Extent == 0
                || rows.Line < options.HeaderLine
                || (rows.Line != options.HeaderLine && rows[0].StartsWith("##"))
            )
                continue;
            _sample.Add(new SampleRow(rows.Line, rows.ToArray(), rows.Extent));
            cells += rows.Count;
        }
        if (_sample.Count == 0)
            throw new GlmaspuException(
                $"'{file.Path}' is empty. A table needs a line of column names and a row per sample."
            );
        if (options.HeaderLine > 0 && _sample[0].Line != options.HeaderLine)
            throw new GlmaspuException(
                $"'{file.Path}', line {options.HeaderLine}: the line is blank, so it cannot be the header."
            );

        IsPedigree = file.Extension is ".fam" or ".psam" && !options.Transpose;
        bool isOxford = _sample is [var names, var below, ..] && AreOxfordTypes(names, below, file.Extension);
        TitleLines = options.HeaderLine is null && !isOxford ? FindHeader() : 0;
        _sample.RemoveRange(0, TitleLines);
        SampleRow first = _sample[0];
        if (IsPedigree && options.HeaderLine is null or 0 && !SampleIds.IsIdName(first.Cells[0]))
        {
            (Names, FirstLine) = (PlinkCodes.NamesOfFam(first.Extent), first.Line);
            return;
        }
        if (options.HeaderLine == 0 || (options is { HeaderLine: null, Transpose: false } && LooksLikeData()))
        {
            string? prefix = file.Extension switch
            {
                ".phe" or ".pheno" => "PHENO",
                ".cov" or ".covar" => "COVAR",
                ".eigenvec" => "PC",
                _ => null,
            };
            if (options.HeaderLine is null && (TitleLines > 0 || first.Extent < 3 || (prefix is null && !spaced)))
            {
                throw new GlmaspuException(
                    $"'{file.Path}', line {first.Line}: {Spelling.Few(first.Cells, 4)} look like values, not column names. Add a header with a name for each column, or give the header line (0 for none)."
                );
            }
            prefix ??= options.HeaderLine is null ? "PHENO" : null;
            Names = prefix is null
                ? Numbered("V", first.Cells.Length)
                : ["FID", "IID", .. Numbered(prefix, first.Cells.Length - 2)];
            (FirstLine, HasHeader) = (first.Line, false);
            return;
        }

        _sample.RemoveAt(0);
        (FirstLine, HasHeader) = (first.Line + 1, true);
        Names = [.. first.Cells.Select(name => Cell.Compose(name))];
        if (Names[0].StartsWith('#') && SampleIds.IsIdName(Names[0]))
            Names[0] = Names[0][1..].Trim();
        if (_sample is [var types, ..] && AreOxfordTypes(first, types, file.Extension))
        {
            (OxfordTypes, FirstLine) = (types.Cells, types.Line + 1);
            _sample.RemoveAt(0);
            bool hasTwoIds =
                types.Cells is [_, "0", ..] && !Names[1].Equals("missing", StringComparison.OrdinalIgnoreCase);
            Names = hasTwoIds ? ["FID", "IID", .. Names[2..]] : ["IID", .. Names[1..]];
        }
        HasShortHeader =
            _sample.Count > 0
            && _sample.Count(row => row.Cells.Length == Names.Length + 1) * 2 > _sample.Count
            && _sample.Count(row => row.Extent > Names.Length) * 2 > _sample.Count;
        if (HasShortHeader)
            Names = ["", .. Names];
    }

    /// <summary>One name per field; empty where the header gives none.</summary>
    public string[] Names { get; }

    /// <summary>The first line that can hold data.</summary>
    public int FirstLine { get; }

    public int TitleLines { get; }

    public bool HasHeader { get; }

    /// <summary>Whether it is PLINK's .fam or .psam.</summary>
    public bool IsPedigree { get; }

    /// <summary>The second line of an Oxford .sample file, which gives each column's type; null in other files.</summary>
    public string[]? OxfordTypes { get; }

    /// <summary>Whether the header is one field short, which is how R writes row names.</summary>
    public bool HasShortHeader { get; }

    /// <summary>The decimal marks that numbers in the first rows prove to be in use, the commoner first.</summary>
    public char[] MarksInUse() =>
        [
            .. _sample
                .SelectMany(row =>
                    row.Cells.Where(
                            (cell, j) =>
                                j < Names.Length && cell.AsSpan().ContainsAny('.', ',') && !SampleIds.IsIdName(Names[j])
                        )
                        .Take(500)
                )
                .Select(NumberText.MarkShownBy)
                .OfType<char>()
                .CountBy(mark => mark)
                .OrderByDescending(count => count.Value)
                .Select(count => count.Key),
        ];

    /// <summary>A column's values in the first rows.</summary>
    public IEnumerable<string> SampleOf(int column) =>
        _sample
            .Where(row => column < row.Cells.Length && !Cell.IsMissing(row.Cells[column]))
            .Select(row => row.Cells[column]);

    private static bool AreOxfordTypes(SampleRow names, SampleRow types, string extension) =>
        (extension == ".sample" || names.Cells[0] == "ID_1")
        && types.Cells is ["0", ..]
        && types.Cells.Length == names.Cells.Length
        && types.Cells.All(type => type is "0" or "D" or "C" or "P" or "B");

    private static string[] Numbered(string prefix, int count) =>
        [.. Enumerable.Range(1, Math.Max(count, 0)).Select(number => prefix + number)];

    /// <summary>The first row that is about as wide as the data, unless the row below it makes a better header.</summary>
    private int FindHeader()
    {
        int width = _sample
            .Skip(_sample.Count / 2)
            .Select(row => row.Extent)
            .Order()
            .ElementAt((_sample.Count - _sample.Count / 2 - 1) / 2);
        int margin = _sample.Min(row => Array.FindIndex(row.Cells, cell => cell.Length > 0));
        bool IsWide(SampleRow row) =>
            row.Extent >= width - 1 && row.Cells.Count(cell => cell.Length > 0) * 2 >= width - margin;

        for (int i = 0; i + 1 < _sample.Count; i++)
        {
            SampleRow row = _sample[i],
                next = _sample[i + 1];
            bool namesFollow =
                _sample.Skip(i + 1).TakeWhile(below => !below.HasValues).Take(10).Any(IsWide)
                && _sample.Skip(i + 2).Any(below => below.HasValues);
            bool isRemark = row.Cells[0].StartsWith('#') && !SampleIds.IsIdName(row.Cells[0]);
            bool isOdd =
                row.Extent != width
                || isRemark
                || next.Line > row.Line + 1
                || row.Cells.Take(row.Extent).Skip(margin + 1).Contains("")
                || SampleIds.IsIdName(next.Cells[0]);
            if (IsWide(row) && (!(namesFollow && isOdd) || (SampleIds.IsIdName(row.Cells[0]) && row.Extent >= width)))
                return i;
        }
        return 0;
    }

    /// <summary>Whether the would-be header has numbers wherever the row below has.</summary>
    private bool LooksLikeData()
    {
        if (
            _sample is not [var first, var second, ..]
            || first.Cells[0].Length == 0
            || SampleIds.IsIdName(first.Cells[0])
            || first.Cells.Length != second.Cells.Length
        )
            return false;
        IEnumerable<string> aboveNumbers = first.Cells.Where(
            (cell, j) => !Cell.IsMissing(cell) && NumberText.IsNumber(second.Cells[j])
        );
        return aboveNumbers.Any() && aboveNumbers.All(NumberText.IsNumber);
    }

    private sealed record SampleRow(int Line, string[] Cells, int Extent)
    {
        public bool HasValues =>
            Cells.Take(1000).Any(cell => cell.Length > 0 && (Cell.IsMissing(cell) || NumberText.IsNumber(cell)));
    }
}
