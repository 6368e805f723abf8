namespace Glmaspu.Tests.Support;

/// <summary>Finds files of the checkout that the tests were built in.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    private static string FindRoot()
    {
        var directory = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(directory.FullName, "Glmaspu.sln")))
            directory = directory.Parent
                ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        return directory.FullName;
    }
}
