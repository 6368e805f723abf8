using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace Glmaspu.Data;

/// <summary>Rows whose cells are separated by one character, with quoting as in RFC 4180.</summary>
internal sealed class DelimitedRows(TextReader text, char separator, string path) : RowReader
{
    private SepReader? _reader;
    private int _breaksInRow;

    public override ReadOnlySpan<char> this[int cell] => Cell.Clean(_reader!.Current[cell].Span);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int ParseNumbers(int first, char mark, Span<double> numbers)
    {
        SepReader.Row row = _reader!.Current;
        while (first < numbers.Length && NumberText.TryParse(Cell.Clean(row[first].Span), mark, out numbers[first]))
            first++;
        return first;
    }

    public override bool MoveNext()
    {
        try
        {
            _reader ??= new SepReaderOptions(new Sep(separator))
            {
                HasHeader = false,
                DisableColCountCheck = true,
            }.From(text);
            if (!_reader.MoveNext())
                return false;
        }
        catch (NotSupportedException error)
        {
            throw new GlmaspuException(
                $"'{path}', line {Line + 1}: the row is longer than 16 million characters. Close its open quote, or save the table transposed or as Parquet.",
                error
            );
        }
        SepReader.Row row = _reader.Current;

        // Sep's own line number is one too high for the first row of a file without a header.
        (Line, Count, _breaksInRow) = (Line + _breaksInRow + 1, row.ColCount, 0);
        if (row.Span.ContainsAny('\n', '\r'))
        {
            RequireClosedQuotes(row);
            _breaksInRow = row.Span.Count('\n') + row.Span.Count('\r') - row.Span.Count("\r\n");
        }
        return true;
    }

    public override void Dispose()
    {
        _reader?.Dispose();
        text.Dispose();
    }

    /// <summary>A stray quote, as in <c>5" tall</c>, would swallow the rows up to the next one.</summary>
    private void RequireClosedQuotes(SepReader.Row row)
    {
        for (int i = 0; i < row.ColCount; i++)
        {
            ReadOnlySpan<char> cell = row[i].Span;
            if (
                cell.ContainsAny('\n', '\r')
                && (cell.Trim() is not ['"', .. var inner, '"'] || inner.Count('"') != 2 * inner.Count("\"\""))
            )
                throw new GlmaspuException(
                    $"'{path}', line {Line}: the quote (\") in field {i + 1} is not closed. Remove it, or double it and quote the whole field."
                );
        }
    }
}
