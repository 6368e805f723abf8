using System.Diagnostics;

namespace Glmaspu.Benchmarks;

/// <summary>Some rows of the benchmark table. Derive from it, and the command knows it.</summary>
internal abstract class Suite
{
    public const string AloneFlag = "--alone";

    public abstract string Name { get; }

    public abstract void Run();

    /// <summary>Does a piece of work in a process of its own.</summary>
    public virtual void RunAlone(string work) => throw new ArgumentOutOfRangeException(nameof(work));

    /// <summary>The median seconds of a few runs, after the JIT has had time to optimise. Work of over two seconds is timed once more, and the lesser time counts.</summary>
    protected static double Time(Action work, int repeats = 3)
    {
        double first = Once(work);
        if (first > 2)
            return Math.Min(first, Once(work));
        for (var warming = Stopwatch.StartNew(); warming.Elapsed.TotalSeconds < 1; )
            work();
        return Enumerable.Range(0, repeats).Select(_ => Once(work)).Order().ElementAt(repeats / 2);
    }

    protected static double Once(Action work)
    {
        GC.Collect();
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>A row for "at least this many times as fast". <paramref name="theirs"/> is null if the peer is not installed.</summary>
    protected static void Faster(string work, double ours, string against, double? theirs, double target) =>
        Row(
            work,
            Seconds(ours),
            against,
            theirs is double seconds ? Seconds(seconds) : "not installed",
            theirs is null ? "" : $"{theirs / ours:0.##}× as fast",
            $"≥ {target}",
            theirs is null ? null : theirs / ours >= target
        );

    /// <summary>A row for "at most this many times as long".</summary>
    protected static void AtMost(string work, double ours, string against, double theirs, double target) =>
        Row(
            work,
            Seconds(ours),
            against,
            Seconds(theirs),
            $"{ours / theirs:0.##}× as long",
            $"≤ {target}",
            ours / theirs <= target
        );

    /// <summary>The time and peak memory of <see cref="RunAlone"/>.</summary>
    protected (double Seconds, double Megabytes) Alone(string work)
    {
        string[] figures = Peer.Output(
                    Path.Combine(AppContext.BaseDirectory, AppDomain.CurrentDomain.FriendlyName),
                    [AloneFlag, Name, work]
                )!
            .Split(' ');
        return (double.Parse(figures[0]), long.Parse(figures[1]) / 1e6);
    }

    protected static void Memory(string work, double megabytes, int target) =>
        Row(work, $"{megabytes:0} MB", "", "", "", $"≤ {target} MB", megabytes <= target);

    private static string Seconds(double seconds) =>
        seconds < 1 ? $"{Math.Min(seconds * 1000, 999):g3} ms" : $"{seconds:0.0#} s";

    private static void Row(
        string work,
        string ours,
        string against,
        string theirs,
        string ratio,
        string target,
        bool? met
    ) =>
        Console.WriteLine(
            $"| {work} | {ours} | {against} | {theirs} | {ratio} | {target}{(met == false ? " **missed**" : "")} |"
        );
}
