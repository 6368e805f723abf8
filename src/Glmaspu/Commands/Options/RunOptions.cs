using System.Globalization;

namespace Glmaspu.Commands;

/// <summary>The options that every command takes.</summary>
internal static class RunOptions
{
    public static readonly CommandOption<long?> Seed = new(
        "--seed",
        "S",
        "The seed of all random numbers. Default: 1.",
        text =>
            long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long seed)
                ? seed
                : throw new FormatException("a whole number.")
    );

    public static readonly CommandOption<int?> Threads = new(
        "--threads",
        "T",
        "The most threads to use; results do not depend on it. Default: every processor.",
        text =>
            CommandOption.ParseWhole(text) is int threads and >= 1 ? threads : throw new FormatException("1 or more.")
    );

    public static TestOptions Read(Invocation invocation) =>
        new() { Seed = invocation.Get(Seed) ?? new TestOptions().Seed, Threads = invocation.Get(Threads) };
}
