namespace Glmaspu.Data;

/// <summary>Watches for a spreadsheet's totals below the data, which would pass for one more, very extreme, sample.</summary>
internal sealed class SummaryRows(string path)
{
    private static readonly string[] Labels = ["total", "totals", "grand total", "sum", "mean", "average"];

    private (int Line, string Label)? _first;

    /// <summary>A label with data below it is an ordinary value, such as a level called Average.</summary>
    private bool _labelsAreData;

    public void See(RowReader row)
    {
        string label = row[0].TrimEnd(':').ToString();
        if (Labels.Contains(label, StringComparer.OrdinalIgnoreCase))
            _first ??= (row.Line, label);
        else
            _labelsAreData |= _first is not null;
    }

    public void RequireNone()
    {
        if (_first is (int line, string label) && !_labelsAreData)
            throw new GlmaspuException(
                $"'{path}', line {line}: '{label}' looks like a summary of the rows above it. Remove the row, or rename it if it is data."
            );
    }
}
