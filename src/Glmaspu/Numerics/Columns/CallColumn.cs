using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Glmaspu.Numerics;

/// <summary>A common variant's hard calls, at two bits each.</summary>
internal sealed class CallColumn : CompactColumn
{
    public const int SubjectsPerWord = 32;

    private readonly ulong[] _calls;

    /// <param name="calls">As <see cref="CompactColumn.OfCalls"/> takes them.</param>
    /// <param name="length">The number of subjects.</param>
    public CallColumn(ulong[] calls, int length)
        : base(length)
    {
        _calls = calls;
        (int zeros, int ones, int twos, int missing) = Counts = CallCounts.Of(calls, length);
        (Sum, Present) = (ones + (2.0 * twos), length - missing);
        Background = zeros >= twos ? 0 : 2;
        Carriers = length - Math.Max(zeros, twos);
        Range = (
            zeros > 0 ? 0
            : ones > 0 ? 1
            : 2,
            twos > 0 ? 2
            : ones > 0 ? 1
            : 0
        );
        double mean = Mean;
        SquaredDeviations = (zeros * mean * mean) + (ones * (1 - mean) * (1 - mean)) + (twos * (2 - mean) * (2 - mean));
    }

    public CallCounts Counts { get; }

    public ReadOnlySpan<ulong> Words => _calls;

    public override long Bytes => 8L * _calls.Length;

    public static int WordsFor(int subjects) => (subjects + SubjectsPerWord - 1) / SubjectsPerWord;

    /// <summary>Null unless every value is 0, 1, 2 or missing.</summary>
    public static CallColumn? TryFrom(ReadOnlySpan<double> values)
    {
        var calls = new ulong[WordsFor(values.Length)];
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            if (value is not (0 or 1 or 2 or double.NaN))
                return null;
            calls[i / SubjectsPerWord] |= (double.IsNaN(value) ? 3 : (ulong)value) << (2 * (i % SubjectsPerWord));
        }
        return new(calls, values.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Read(int first, Span<double> values, double missing, double shift)
    {
        ReadOnlySpan<double> valueOfCall = [-shift, 1 - shift, 2 - shift, missing - shift];
        Span<Vector128<double>> pairs = stackalloc Vector128<double>[16];
        for (int pair = 0; pair < pairs.Length; pair++)
            pairs[pair] = Vector128.Create(valueOfCall[pair & 3], valueOfCall[pair >> 2]);

        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(_calls.AsSpan())[(first / 4)..];
        Span<Vector128<double>> target = MemoryMarshal.Cast<double, Vector128<double>>(values);
        int whole = values.Length / 4;
        for (int at = 0; at < whole; at++)
        {
            int four = bytes[at];
            target[2 * at] = pairs[four & 15];
            target[(2 * at) + 1] = pairs[four >> 4];
        }
        for (int i = 4 * whole; i < values.Length; i++)
            values[i] = valueOfCall[(bytes[whole] >> (2 * (i % 4))) & 3];
    }

    public override CompactColumn Reflected()
    {
        var calls = new ulong[_calls.Length];
        // 0 and 2 differ in the high bit, and are the calls whose low bit is clear.
        for (int word = 0; word < calls.Length; word++)
            calls[word] = _calls[word] ^ ((~_calls[word] & CallCounts.LowBits) << 1);
        if (Length % SubjectsPerWord != 0)
            calls[^1] &= (1UL << (2 * (Length % SubjectsPerWord))) - 1;
        return new CallColumn(calls, Length);
    }
}
