namespace Glmaspu.Tests.Support;

/// <summary>A test that is skipped, with the reason, unless one of these programs is on the PATH. CI allows no skips.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class NeedsProgramFactAttribute : FactAttribute
{
    public NeedsProgramFactAttribute(params string[] names) =>
        Skip = Find(names) is null ? $"Needs {names[0]} on the PATH." : null;

    public static string Find(params string[] names) =>
        names
            .SelectMany(name =>
                (Environment.GetEnvironmentVariable("PATH") ?? "")
                    .Split(Path.PathSeparator)
                    .Select(folder => Path.Combine(folder, name))
            )
            .FirstOrDefault(File.Exists);
}
