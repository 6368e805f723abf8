using System.Buffers.Binary;
using System.Text;

namespace Glmaspu.Genetics;

/// <summary>Reads the rows of an SQLite database's B-trees, after its "Database File Format". Safe for several threads.</summary>
/// <remarks>A value is a long, a string, a byte array or null. That is all that a .bgi index needs, and it spares a native library.</remarks>
internal sealed class SqliteFile
{
    private const int HeaderLength = 100;
    private const int SchemaPage = 1;
    private const int DeepestTree = 24;
    private const byte InteriorIndex = 2,
        InteriorTable = 5,
        LeafIndex = 10,
        LeafTable = 13;

    private readonly ByteSource _bytes;
    private readonly int _pageLength;
    private readonly int _usableLength;

    public SqliteFile(ByteSource bytes)
    {
        _bytes = bytes;
        using Borrowed<byte> header = bytes.Borrow(0, HeaderLength);
        int pageLength = BinaryPrimitives.ReadUInt16BigEndian(header.Span[16..]);
        _pageLength = pageLength == 1 ? 1 << 16 : pageLength;
        _usableLength = _pageLength - header.Span[20];
        if (!header.Span.StartsWith("SQLite format 3\0"u8) || _usableLength < 480)
            throw bytes.Damaged("it does not start as an SQLite database does");
    }

    /// <summary>The first page of a table or an index; null if there is none of that name.</summary>
    public long? RootOf(string name) =>
        Rows(SchemaPage).FirstOrDefault(row => row is [_, string found, _, long, ..] && found == name)?[3] as long?;

    /// <summary>The rows in order, or in an index those from the first that is not before some key.</summary>
    public IEnumerable<object?[]> Rows(long root, Func<object?[], bool>? isBefore = null) =>
        Rows(root, isBefore, depth: 0, seen: []);

    /// <summary>The last row of an index that is before some key.</summary>
    public object?[]? LastBefore(long root, Func<object?[], bool> isBefore)
    {
        object?[]? last = null;
        for (long number = root, depth = 0; depth < DeepestTree; depth++)
        {
            Page page = ReadPage(number);
            int before = CountBefore(page, isBefore);
            last = before > 0 ? RowAt(page, before - 1) : last;
            if (page.IsLeaf)
                return last;
            number = ChildAt(page, before);
        }
        throw Circular();
    }

    private static long Varint(ref ByteCursor bytes)
    {
        long value = 0;
        for (int digits = 0; digits < 8; digits++)
        {
            uint digit = bytes.Unsigned(1);
            value = (value << 7) | (digit & 0x7F);
            if (digit < 0x80)
                return value;
        }
        return (value << 8) | bytes.Unsigned(1);
    }

    private static long BigEndian(ReadOnlySpan<byte> bytes, long sign = 0)
    {
        foreach (byte next in bytes)
            sign = (sign << 8) | next;
        return sign;
    }

    private static object? ReadValue(long type, ref ByteCursor values)
    {
        switch (type)
        {
            case >= 1 and <= 6:
                ReadOnlySpan<int> lengthOfType = [0, 1, 2, 3, 4, 6, 8];
                ReadOnlySpan<byte> integer = values.Take(lengthOfType[(int)type]);
                return BigEndian(integer, sign: (sbyte)integer[0] >> 7);
            case 8 or 9:
                return type - 8;
            case >= 12:
                ReadOnlySpan<byte> bytes = values.Take((type - 12) / 2);
                return type % 2 == 0 ? bytes.ToArray() : Encoding.UTF8.GetString(bytes);
            default:
                // Null, or a float, which nothing here needs.
                values.Take(type == 7 ? 8 : 0);
                return null;
        }
    }

    private IEnumerable<object?[]> Rows(long number, Func<object?[], bool>? isBefore, int depth, HashSet<long> seen)
    {
        if (depth > DeepestTree || !seen.Add(number))
            throw Circular();
        Page page = ReadPage(number);
        for (int cell = isBefore is null ? 0 : CountBefore(page, isBefore); cell <= page.Cells; cell++)
        {
            foreach (object?[] row in page.IsLeaf ? [] : Rows(ChildAt(page, cell), isBefore, depth + 1, seen))
                yield return row;
            if (cell < page.Cells && page.Kind != InteriorTable)
                yield return RowAt(page, cell);
        }
    }

    private int CountBefore(Page page, Func<object?[], bool> isBefore)
    {
        (int low, int high) = (0, page.Cells);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = isBefore(RowAt(page, middle)) ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    private byte[] BytesOfPage(long number)
    {
        using Borrowed<byte> page = _bytes.Borrow((number - 1) * _pageLength, _usableLength);
        return page.Span.ToArray();
    }

    private Page ReadPage(long number)
    {
        byte[] bytes = BytesOfPage(number);
        int start = number == SchemaPage ? HeaderLength : 0;
        var page = new Page(bytes, start, bytes[start], (int)BigEndian(bytes.AsSpan(start + 3, 2)));
        bool isKnown = page.Kind is InteriorIndex or InteriorTable or LeafIndex or LeafTable;
        return isKnown && page.PointerOf(page.Cells) <= bytes.Length
            ? page
            : throw _bytes.Damaged($"page {number} is not part of a table");
    }

    private ByteCursor CellAt(Page page, int cell)
    {
        var bytes = new ByteCursor(page.Bytes, _bytes);
        bytes.Take(BigEndian(page.Bytes.AsSpan(page.PointerOf(cell), 2)));
        return bytes;
    }

    /// <summary>The page of the rows before a cell. The page's header has the one for those after the last.</summary>
    private long ChildAt(Page page, int cell) =>
        BigEndian(cell < page.Cells ? CellAt(page, cell).Take(4) : page.Bytes.AsSpan(page.Start + 8, 4));

    private object?[] RowAt(Page page, int cell)
    {
        byte[] payload = PayloadAt(page, cell);
        var types = new ByteCursor(payload, _bytes);
        ByteCursor values = types;
        values.Take(Varint(ref types));
        int valuesLength = values.Rest.Length;
        List<object?> row = [];
        while (types.Rest.Length > valuesLength)
            row.Add(ReadValue(Varint(ref types), ref values));
        return [.. row];
    }

    private byte[] PayloadAt(Page page, int cell)
    {
        ByteCursor bytes = CellAt(page, cell);
        bytes.Take(page.IsLeaf ? 0 : 4);
        long length = Varint(ref bytes);
        if (page.Kind == LeafTable)
            Varint(ref bytes);
        if (length < 0 || length > Math.Min(_bytes.Length, 1 << 26))
            throw _bytes.Damaged("a row is longer than it can be");

        // The format's rule for how much of a long row stays on its page.
        int most = page.Kind == LeafTable ? _usableLength - 35 : ((_usableLength - 12) * 64 / 255) - 23;
        if (length <= most)
            return bytes.Take(length).ToArray();
        int least = ((_usableLength - 12) * 32 / 255) - 23;
        long local = least + ((length - least) % (_usableLength - 4));
        List<byte> payload = [.. bytes.Take(local <= most ? local : least)];
        for (long next = BigEndian(bytes.Take(4)); payload.Count < length; )
        {
            byte[] overflow = BytesOfPage(next);
            next = BigEndian(overflow.AsSpan(0, 4));
            payload.AddRange(overflow.AsSpan(4, (int)Math.Min(overflow.Length - 4, length - payload.Count)));
        }
        return [.. payload];
    }

    private GlmaspuException Circular() => _bytes.Damaged("its pages refer to each other in a circle");

    private sealed record Page(byte[] Bytes, int Start, byte Kind, int Cells)
    {
        public bool IsLeaf => Kind is LeafIndex or LeafTable;

        /// <summary>Where the page says where a cell is.</summary>
        public int PointerOf(int cell) => Start + (IsLeaf ? 8 : 12) + (2 * cell);
    }
}
