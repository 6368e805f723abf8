using System.Diagnostics;

namespace Glmaspu.Tests.Tables;

/// <summary>Damages a file in seeded ways.</summary>
internal static class Mutations
{
    /// <summary>The files are under 100 KB. A damaged length that was believed would pass these by far.</summary>
    private const long MostBytes = 256 << 20;
    private static readonly TimeSpan LongestTime = TimeSpan.FromSeconds(30);

    /// <summary>Set GLMASPU_MUTATIONS for a longer search.</summary>
    private static readonly int Count = int.TryParse(
        Environment.GetEnvironmentVariable("GLMASPU_MUTATIONS"),
        out int count
    )
        ? count
        : 150;

    /// <summary>What <paramref name="read"/> throws, other than our own exception, for damaged copies written to <paramref name="path"/>, and where it takes too much memory or time.</summary>
    public static List<string> Escapes(byte[] original, string path, Action read)
    {
        List<string> escapes = [];
        for (int seed = 0; seed < Count; seed++)
        {
            File.WriteAllBytes(path, Mutate(original, new Random(seed)));
            (long start, long allocated) = (Stopwatch.GetTimestamp(), GC.GetAllocatedBytesForCurrentThread());
            if (Record.Exception(read) is { } error and not GlmaspuException)
                escapes.Add($"seed {seed}: {error}");
            allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
            if (allocated > MostBytes || Stopwatch.GetElapsedTime(start) > LongestTime)
                escapes.Add($"seed {seed}: {allocated} bytes in {Stopwatch.GetElapsedTime(start)}");
        }
        return escapes;
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        byte[] bytes = [.. original];

        // Half of the damage falls near the start, where the sizes are.
        int at = random.Next(random.Next(2) == 0 ? Math.Min(80, bytes.Length) : bytes.Length),
            end = Math.Min(bytes.Length, at + random.Next(1, 5));
        switch (random.Next(6))
        {
            case 0:
                return bytes[..at];
            case 1:
                return [.. bytes[..at], .. bytes[end..]];
            case 2:
                return [.. bytes[..at], .. random.GetItems("\t\n\",;# .:/0"u8, end - at), .. bytes[at..]];
            case 3:
                bytes.AsSpan(at..end).Fill(random.Next(2) == 0 ? byte.MaxValue : byte.MinValue);
                return bytes;
            default:
                bytes[at] ^= (byte)(1 << random.Next(8));
                return bytes;
        }
    }
}
