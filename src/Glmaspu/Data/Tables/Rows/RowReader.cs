namespace Glmaspu.Data;

/// <summary>The rows of a file as cells of text, one row at a time.</summary>
internal abstract class RowReader : IDisposable
{
    /// <summary>The current row's line in the file, counted from 1.</summary>
    public int Line { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Extent
    {
        get
        {
            int extent = Count;
            while (extent > 0 && this[extent - 1].IsEmpty)
                extent--;
            return extent;
        }
    }

    /// <summary>A cell without its padding and quotes, valid until the next row.</summary>
    public abstract ReadOnlySpan<char> this[int cell] { get; }

    /// <summary>Parses the cells from <paramref name="first"/> on while they are plain numbers, and gives the place where it stopped.</summary>
    public virtual int ParseNumbers(int first, char mark, Span<double> numbers)
    {
        while (first < numbers.Length && NumberText.TryParse(this[first], mark, out numbers[first]))
            first++;
        return first;
    }

    public abstract bool MoveNext();

    public abstract void Dispose();

    public string[] ToArray(int limit = int.MaxValue)
    {
        string[] cells = new string[Math.Min(Count, limit)];
        for (int i = 0; i < cells.Length; i++)
            cells[i] = this[i].ToString();
        return cells;
    }
}
