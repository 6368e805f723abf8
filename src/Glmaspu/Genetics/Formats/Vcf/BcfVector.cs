using System.Buffers.Binary;
using System.Text;

namespace Glmaspu.Genetics;

/// <summary>One of BCF's typed vectors: the same number of values for each sample, or for the record.</summary>
internal readonly ref struct BcfVector
{
    public const int MissingInteger = int.MinValue;
    public const int EndOfVector = int.MinValue + 1;

    private const int Int8 = 1,
        Int16 = 2,
        Int32 = 3,
        Float = 5,
        Character = 7;

    /// <summary>In place of a count, this says that the count follows as an integer.</summary>
    private const int LongCount = 15;

    private readonly int _type;

    /// <summary>Reads the type, and the values of some samples.</summary>
    public BcfVector(scoped ref ByteCursor bytes, int samples = 1)
    {
        uint descriptor = bytes.Unsigned(1);
        _type = (int)descriptor & 15;
        Count = descriptor >> 4 == LongCount ? ReadInteger(ref bytes) : (int)descriptor >> 4;
        int size = _type switch
        {
            0 when Count == 0 => 0,
            Int8 or Character => 1,
            Int16 => 2,
            Int32 or Float => 4,
            _ => throw bytes.Damaged("a record has a value of an unknown type"),
        };
        Values = bytes.Take((long)Count * size * samples);
        Width = Count * size;
    }

    /// <summary>The values of one sample.</summary>
    public int Count { get; }

    /// <summary>The bytes of one sample.</summary>
    public int Width { get; }

    public ReadOnlySpan<byte> Values { get; }

    public bool HoldsIntegers => _type is Int8 or Int16 or Int32;

    public bool HoldsFloats => _type == Float;

    public string Text => Encoding.UTF8.GetString(Values.TrimEnd((byte)0));

    /// <summary>A single typed integer that is not negative.</summary>
    public static int ReadInteger(scoped ref ByteCursor bytes)
    {
        int size = bytes.Unsigned(1) switch
        {
            0x10 | Int8 => 1,
            0x10 | Int16 => 2,
            0x10 | Int32 => 4,
            _ => throw bytes.Damaged("a record lacks a number where one must be"),
        };
        uint value = bytes.Unsigned(size);
        return value >> ((8 * size) - 1) == 0 ? (int)value : throw bytes.Damaged("a record has a negative count");
    }

    /// <summary>The lowest two values of each size are <see cref="MissingInteger"/> and <see cref="EndOfVector"/>.</summary>
    public int IntegerAt(int sample, int index)
    {
        if (index >= Count)
            return EndOfVector;
        int at = (sample * Count) + index;
        (int value, int lowest) = _type switch
        {
            Int8 => ((sbyte)Values[at], sbyte.MinValue),
            Int16 => (BinaryPrimitives.ReadInt16LittleEndian(Values[(2 * at)..]), short.MinValue),
            _ => (BinaryPrimitives.ReadInt32LittleEndian(Values[(4 * at)..]), int.MinValue),
        };
        return value <= lowest + 1 ? MissingInteger + (value - lowest) : value;
    }

    /// <summary>NaN where the value is missing, or the sample has fewer.</summary>
    public float FloatAt(int sample, int index) =>
        index < Count ? BinaryPrimitives.ReadSingleLittleEndian(Values[(4 * ((sample * Count) + index))..]) : float.NaN;

    /// <summary>How many samples from this one on have the same bytes, up to a limit.</summary>
    public int RunFrom(int sample, int limit)
    {
        if (Width == 0)
            return limit;
        ReadOnlySpan<byte> within = Values.Slice(sample * Width, limit * Width);
        return 1 + (within.CommonPrefixLength(within[Width..]) / Width);
    }
}
