namespace Glmaspu.Genetics;

/// <summary>
/// Tells a stored scan which bytes of which genotype files its work reads. It follows the work across threads, and not
/// the file, since several scans can share one open file.
/// </summary>
internal static class ReadWatch
{
    private static readonly AsyncLocal<Listener?> Current = new();

    public delegate void Listener(string path, long offset, long count);

    public static T During<T>(Listener listener, Func<T> work)
    {
        Listener? outer = Current.Value;
        Current.Value = listener;
        try
        {
            return work();
        }
        finally
        {
            Current.Value = outer;
        }
    }

    /// <summary>Call before using bytes of a file as it is on disk, also when they come from a cache.</summary>
    public static void Note(string path, long offset, long count) => Current.Value?.Invoke(path, offset, count);
}
