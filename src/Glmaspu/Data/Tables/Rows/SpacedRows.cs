namespace Glmaspu.Data;

/// <summary>Rows whose cells are separated by any run of spaces and tabs, as PLINK and R's <c>write.table</c> write them.</summary>
internal sealed class SpacedRows(TextReader text) : RowReader
{
    private readonly List<Range> _cells = [];
    private string _line = "";

    public override ReadOnlySpan<char> this[int cell] => Cell.Clean(_line.AsSpan(_cells[cell]));

    public override bool MoveNext()
    {
        if (text.ReadLine() is not { } line)
            return false;
        _line = line;
        _cells.Clear();
        for (int at = 0; at < line.Length; at++)
        {
            if (char.IsWhiteSpace(line[at]))
                continue;
            int start = at;
            if (line[at] == '"')
                at = Math.Max(at, ClosingQuote(line, at));
            while (at < line.Length && !char.IsWhiteSpace(line[at]))
                at++;
            _cells.Add(start..at);
        }
        (Line, Count) = (Line + 1, _cells.Count);
        return true;
    }

    public override void Dispose() => text.Dispose();

    private static int ClosingQuote(string line, int opening)
    {
        int at = line.IndexOf('"', opening + 1);
        while (at >= 0 && at + 1 < line.Length && line[at + 1] == '"')
            at = line.IndexOf('"', at + 2);
        return at;
    }
}
