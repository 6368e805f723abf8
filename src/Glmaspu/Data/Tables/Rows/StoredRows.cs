namespace Glmaspu.Data;

/// <summary>Rows that a workbook or a Parquet file has already split into cells.</summary>
internal sealed class StoredRows(IEnumerable<string[]> rows) : RowReader
{
    private readonly IEnumerator<string[]> _rows = rows.GetEnumerator();

    public override ReadOnlySpan<char> this[int cell] => Cell.Clean(_rows.Current[cell]);

    public override bool MoveNext()
    {
        if (!_rows.MoveNext())
            return false;
        (Line, Count) = (Line + 1, _rows.Current.Length);
        return true;
    }

    public override void Dispose() => _rows.Dispose();
}
