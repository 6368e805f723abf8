using System.Collections.Concurrent;

namespace Glmaspu.Plots;

/// <summary>The files of the Scripts folder, which pages hold in their own text.</summary>
internal static class Scripts
{
    private static readonly ConcurrentDictionary<string, string> Texts = [];

    public static string Of(string name) => Texts.GetOrAdd(name, _ =>
        {
            using var reader = new StreamReader(typeof(Scripts).Assembly.GetManifestResourceStream(name)!);
            return reader.ReadToEnd();
        });
}
