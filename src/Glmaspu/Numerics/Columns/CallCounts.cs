using System.Numerics;
using System.Runtime.CompilerServices;

namespace Glmaspu.Numerics;

/// <summary>How many subjects have each two-bit call.</summary>
internal readonly record struct CallCounts(int Zeros, int Ones, int Twos, int Missing)
{
    /// <summary>The low bit of each call in a word.</summary>
    public const ulong LowBits = 0x5555555555555555;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CallCounts Of(ReadOnlySpan<ulong> calls, int length)
    {
        int low = 0;
        int any = 0;
        int both = 0;
        foreach (ulong word in calls)
        {
            low += BitOperations.PopCount(word & LowBits);
            any += BitOperations.PopCount(word);
            both += BitOperations.PopCount(word & (word >> 1) & LowBits);
        }
        int ones = low - both;
        int twos = any - low - both;
        return new(length - ones - twos - both, ones, twos, both);
    }
}
