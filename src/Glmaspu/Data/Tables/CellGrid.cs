namespace Glmaspu.Data;

/// <summary>The data rows of a table, parsed as numbers in one pass, with the text of the cells that need it.</summary>
internal sealed class CellGrid
{
    /// <summary>Stands for a cell that is neither a plain number nor missing (NaN). No cell parses to it.</summary>
    private const double Word = double.PositiveInfinity;

    /// <param name="rows">The file, from its start.</param>
    /// <param name="layout">Its header.</param>
    /// <param name="path">Its name, for messages.</param>
    /// <param name="mark">The decimal mark.</param>
    /// <param name="textColumns">The columns whose text to keep.</param>
    /// <param name="keepWordyRows">Whether to keep the text of any row that has a word in another column.</param>
    public CellGrid(
        RowReader rows,
        TableLayout layout,
        string path,
        char mark,
        IEnumerable<int> textColumns,
        bool keepWordyRows
    )
    {
        int width = layout.Names.Length,
            named = Array.FindLastIndex(layout.Names, name => name.Length > 0) + 1;
        ColumnText = textColumns.Distinct().ToDictionary(column => column, _ => new List<string?>());
        var summaries = new SummaryRows(path);
        while (rows.MoveNext())
        {
            if (rows.Line < layout.FirstLine || rows.Extent == 0)
                continue;
            if (rows.Count < named || rows.Extent > width)
            {
                if (rows[0].StartsWith('#') && rows[0].Length > 1 && rows[0][1] is ' ' or '#' || rows[0] is "#")
                    continue;
                throw new GlmaspuException(
                    $"'{path}', line {rows.Line}: the row has {rows.Count} field{(rows.Count == 1 ? "" : "s")}, but there are {width} columns. Write NA for a missing value, quote text that holds the separator, and remove any notes below the table."
                );
            }

            double[] numbers = GC.AllocateUninitializedArray<double>(width);
            int count = Math.Min(rows.Count, width);
            bool wordy = false;
            numbers.AsSpan(count).Fill(double.NaN);
            for (int j = 0; (j = rows.ParseNumbers(j, mark, numbers.AsSpan(0, count))) < count; j++)
            {
                numbers[j] = Cell.IsMissing(rows[j]) ? double.NaN : Word;
                if (numbers[j] == Word && !ColumnText.ContainsKey(j))
                {
                    wordy = true;
                    WordyColumns.Add(j);
                }
            }

            foreach ((int column, List<string?> text) in ColumnText)
                text.Add(double.IsNaN(numbers[column]) ? null : Cell.Compose(rows[column]));
            if (keepWordyRows && (wordy || SampleIds.IsIdName(rows[0].ToString())))
                RowText[Numbers.Count] =
                [
                    .. numbers.Select((number, j) => double.IsNaN(number) ? null : Cell.Compose(rows[j])),
                ];
            Numbers.Add(numbers);
            Lines.Add(rows.Line);
            summaries.See(rows);
        }
        summaries.RequireNone();
    }

    public List<double[]> Numbers { get; } = [];

    /// <summary>Each row's line in the file.</summary>
    public List<int> Lines { get; } = [];

    public Dictionary<int, List<string?>> ColumnText { get; }

    public Dictionary<int, string?[]> RowText { get; } = [];

    /// <summary>Columns that have words, and whose text was not kept.</summary>
    public HashSet<int> WordyColumns { get; } = [];
}
